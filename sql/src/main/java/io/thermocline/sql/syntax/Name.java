package io.thermocline.sql.syntax;

/** An identifier, folded to lower case unless it was quoted, and where it stands in the statement's text. */
public record Name(String text, int position) {
    @Override
    public String toString() {
        return text;
    }
}
