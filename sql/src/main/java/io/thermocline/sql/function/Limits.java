package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Texts;

/** The sizes that no result may pass. Each check comes before the memory is taken. */
public final class Limits {
    /** Small enough that an array of this many boxed values fits a modest heap. */
    static final int MAX_ELEMENTS = 1 << 22;

    private Limits() {}

    /** Checks the length of a text or bytea. */
    static int length(long length) {
        Texts.checkLength(length);
        return (int) length;
    }

    static StringBuilder append(StringBuilder out, String text) {
        return append(out, text, 0, text.length());
    }

    static StringBuilder append(StringBuilder out, String text, int from, int to) {
        length((long) out.length() + to - from);
        return out.append(text, from, to);
    }

    /** Checks the size of an array. */
    public static int elements(long count) {
        if (count > MAX_ELEMENTS) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "array size exceeds the maximum allowed (" + MAX_ELEMENTS + ")");
        }
        return (int) count;
    }
}
