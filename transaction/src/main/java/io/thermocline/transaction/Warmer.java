package io.thermocline.transaction;

import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.hot.RowCursor;
import io.thermocline.io.Job;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Runs through some cursors once, for the sake of the pages that this loads. */
final class Warmer implements Job {
    private static final int ROWS_PER_STEP = 1000;

    private final BufferPool pool;
    private final Iterator<RowCursor> cursors;
    private @Nullable RowCursor cursor;

    Warmer(BufferPool pool, Iterator<RowCursor> cursors) {
        this.pool = pool;
        this.cursors = cursors;
    }

    @Override
    public boolean step() {
        if (pool.resident(Residency.PINNED) > pool.frames().capacity() * 0.85) {
            return false;
        }
        for (int row = 0; row < ROWS_PER_STEP; row++) {
            if (cursor == null || !cursor.next()) {
                cursor = cursors.hasNext() ? cursors.next() : null;
                return cursor != null;
            }
        }
        return true;
    }
}
