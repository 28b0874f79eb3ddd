package io.thermocline.sql.syntax;

/** The classes of characters in SQL text. Each method also takes {@link #END}. */
final class Characters {
    static final int END = -1;

    private Characters() {}

    static int at(String text, int index) {
        return index < text.length() ? text.charAt(index) : END;
    }

    static boolean isSpace(int c) {
        return c == ' ' || c == '\t' || c == '\f' || isLineEnd(c);
    }

    static boolean isLineEnd(int c) {
        return c == '\n' || c == '\r';
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    static boolean startsWord(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= 0x80;
    }

    static boolean continuesWord(int c) {
        return continuesTag(c) || c == '$';
    }

    /** The tag of a dollar quote is a word without dollar signs. */
    static boolean continuesTag(int c) {
        return startsWord(c) || isDigit(c);
    }
}
