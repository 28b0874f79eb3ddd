package io.thermocline.sql.session;

import org.jspecify.annotations.Nullable;

/** Where a result gets its rows. */
interface RowSource {
    /** Moves to the next row, if there is one. */
    boolean next();

    void copyRow(@Nullable Object[] into, int offset);
}
