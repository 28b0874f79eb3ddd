package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** How long an array may be. */
public final class ArrayLimit {
    /** Small enough that an array of this many boxed values fits a modest heap. */
    private static final int MAX_ELEMENTS = 1 << 22;

    private ArrayLimit() {}

    /** Refuses, with 54000, to make an array of so many elements if they are too many. */
    public static void check(long count) {
        if (count > MAX_ELEMENTS) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "array size exceeds the maximum allowed (" + MAX_ELEMENTS + ")");
        }
    }
}
