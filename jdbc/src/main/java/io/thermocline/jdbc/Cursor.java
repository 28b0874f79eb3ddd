package io.thermocline.jdbc;

import org.jspecify.annotations.Nullable;

/** A place among rows. Its methods fail with a {@code SqlException}. */
sealed interface Cursor permits StreamCursor, ScrollCursor {
    boolean next();

    /** Whether {@link #next} would find a row. */
    boolean hasNext();

    boolean isOnRow();

    /** The number of the current row, from 1; 0 before the first, and one more than there are after the last. */
    long position();

    /** A value of the current row. */
    @Nullable
    Object get(int index);

    void close();
}
