package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Cuts a text at a delimiter. */
final class Splitting {
    private Splitting() {}

    /**
     * The fields of a text, none if it is empty.
     *
     * @param delimiter null to cut between all characters, empty to cut nowhere
     * @param forNull the field that stands for null, if any
     */
    static Iterator<@Nullable String> fields(String text, @Nullable String delimiter, @Nullable String forNull) {
        return new Iterator<@Nullable String>() {
            private int start = text.isEmpty() ? -1 : 0;

            @Override
            public boolean hasNext() {
                return start >= 0;
            }

            @Override
            public @Nullable String next() {
                int end = end();
                String field = text.substring(start, end);
                start = end == text.length() ? -1 : end + (delimiter == null ? 0 : delimiter.length());
                return field.equals(forNull) ? null : field;
            }

            private int end() {
                if (delimiter == null) {
                    return text.offsetByCodePoints(start, 1);
                }
                int found = delimiter.isEmpty() ? -1 : text.indexOf(delimiter, start);
                return found < 0 ? text.length() : found;
            }
        };
    }

    /** Counts from 1, or from the end if negative; empty if there is no such field. */
    static String part(String text, String delimiter, long position) {
        if (position == 0) {
            throw Errors.invalid("field position must not be zero");
        }
        long skip = position > 0 ? position - 1 : position + 1 + occurrences(text, delimiter);
        Iterator<@Nullable String> fields = fields(text, delimiter, null);
        for (; skip > 0 && fields.hasNext(); skip--) {
            fields.next();
        }
        return skip == 0 && fields.hasNext() ? requireNonNull(fields.next()) : "";
    }

    /** How often a delimiter occurs without overlap; an empty one never does. */
    static long occurrences(String text, String delimiter) {
        long count = 0;
        int at = delimiter.isEmpty() ? -1 : text.indexOf(delimiter);
        for (; at >= 0; at = text.indexOf(delimiter, at + delimiter.length())) {
            count++;
        }
        return count;
    }
}
