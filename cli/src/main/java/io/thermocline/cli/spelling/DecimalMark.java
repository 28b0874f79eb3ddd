package io.thermocline.cli.spelling;

/** What comes before a number's fraction. The other of the two may then separate thousands. */
public enum DecimalMark {
    POINT('.'),
    COMMA(',');

    final char symbol;

    DecimalMark(char symbol) {
        this.symbol = symbol;
    }
}
