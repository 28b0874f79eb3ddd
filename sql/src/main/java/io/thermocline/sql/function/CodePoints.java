package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.TypeKind;

/** Positions in a text as SQL counts them: in code points, from 1, and harmlessly out of range. */
final class CodePoints {
    private CodePoints() {}

    static long length(String text) {
        return text.codePointCount(0, text.length());
    }

    /** The index of the char that lies {@code count} code points after {@code from}, or the end if that is sooner. */
    static int offset(String text, int from, long count) {
        int at = from;
        for (long left = count; left > 0 && at < text.length(); left--) {
            at += Character.isHighSurrogate(text.charAt(at)) ? 2 : 1;
        }
        return at;
    }

    static String from(String text, long start) {
        return text.substring(offset(text, 0, start - 1));
    }

    /** Positions before the first count towards the length. */
    static String substring(String text, long start, long length) {
        if (length < 0) {
            throw negativeLength();
        }
        int from = offset(text, 0, start - 1);
        return text.substring(from, offset(text, from, start + length - Math.max(start, 1)));
    }

    /** The first characters, or if {@code count} is negative all but the last. */
    static String left(String text, long count) {
        return text.substring(0, offset(text, 0, count < 0 ? length(text) + count : count));
    }

    static String right(String text, long count) {
        return text.substring(offset(text, 0, count < 0 ? -count : length(text) - count));
    }

    /** Zero if it is not found. */
    static long position(String text, String sought) {
        int index = text.indexOf(sought);
        return index < 0 ? 0 : text.codePointCount(0, index) + 1L;
    }

    static String overlay(String text, String replacement, long start, long length) {
        if (start < 1) {
            throw negativeLength();
        }
        long end = Numbers.checkRange(start + length, TypeKind.INTEGER);
        return TextOperators.concat(TextOperators.concat(left(text, start - 1), replacement), from(text, end));
    }

    private static SqlException negativeLength() {
        return new SqlException(SqlState.SUBSTRING_ERROR, "negative substring length not allowed");
    }
}
