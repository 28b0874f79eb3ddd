package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** What a text may hold, and how texts compare. */
public final class Texts {
    /** The most {@code char}s in a text, and the most bytes in a bytea. */
    public static final int MAX_LENGTH = 64 << 20;

    private Texts() {}

    /** Returns a text from outside if UTF-8 can hold it and it has no NUL; 22021 if not. */
    public static String requireValid(String text) {
        checkLength(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            if (c == 0) {
                throw invalidBytes("0x00");
            }
            if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
                throw invalidBytes("0xed 0x%02x 0x%02x".formatted(0x80 | ((c >> 6) & 0x3F), 0x80 | (c & 0x3F)));
            }
            i += Character.charCount(c);
        }
        return text;
    }

    private static SqlException invalidBytes(String bytes) {
        return new SqlException(SqlState.INVALID_CHARACTER, "invalid byte sequence for encoding \"UTF8\": " + bytes);
    }

    /** Refuses, with 54000, to make a text or bytea of more than {@link #MAX_LENGTH}. */
    public static void checkLength(long length) {
        if (length > MAX_LENGTH) {
            throw new SqlException(SqlState.LIMIT_EXCEEDED, "requested length too large")
                    .withDetail("A value holds at most " + MAX_LENGTH + " characters or bytes.");
        }
    }

    public static int utf8Length(String text) {
        int bytes = text.length();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                bytes += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
            }
        }
        return bytes;
    }

    /** Drops the trailing spaces, which mean nothing in a CHAR. */
    public static String trimBlanks(String text) {
        return text.substring(0, lengthWithoutBlanks(text));
    }

    static int lengthWithoutBlanks(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return end;
    }

    /** Compares by code point, which is the order of the UTF-8 bytes and not that of {@link String#compareTo}. */
    public static int compare(String a, String b) {
        return compare(a, a.length(), b, b.length());
    }

    static int compareWithoutBlanks(String a, String b) {
        return compare(a, lengthWithoutBlanks(a), b, lengthWithoutBlanks(b));
    }

    private static int compare(String a, int aLength, String b, int bLength) {
        int shared = Math.min(aLength, bLength);
        for (int i = 0; i < shared; i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return a.codePointAt(i) - b.codePointAt(i);
            }
        }
        return aLength - bLength;
    }

    /** The white space that may surround a literal: ASCII's alone. */
    static boolean isSpace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    static String trimSpace(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }
}
