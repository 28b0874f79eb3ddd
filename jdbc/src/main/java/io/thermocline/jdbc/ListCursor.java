package io.thermocline.jdbc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that the driver has made itself. */
final class ListCursor extends ScrollCursor {
    private final List<@Nullable Object[]> rows;

    ListCursor(List<@Nullable Object[]> rows) {
        this.rows = rows;
    }

    @Override
    long size() {
        return rows.size();
    }

    @Override
    @Nullable
    Object[] rowAt(long index) {
        return rows.get((int) index);
    }

    @Override
    public void close() {}
}
