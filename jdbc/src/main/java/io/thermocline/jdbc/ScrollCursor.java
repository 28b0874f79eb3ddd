package io.thermocline.jdbc;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Rows that are all known, and can be visited in any order. */
abstract sealed class ScrollCursor implements Cursor permits ListCursor, TapeCursor {
    private long position;
    private @Nullable Object @Nullable [] row;

    abstract long size();

    abstract @Nullable Object[] rowAt(long index);

    /** Stops before the first row or after the last, if the position lies beyond. */
    final boolean moveTo(long wanted) {
        position = Math.clamp(wanted, 0, size() + 1);
        row = null;
        if (position > 0 && position <= size()) {
            row = rowAt(position - 1);
        }
        return isOnRow();
    }

    @Override
    public final boolean next() {
        return moveTo(position + 1);
    }

    @Override
    public final boolean hasNext() {
        return position < size();
    }

    @Override
    public final boolean isOnRow() {
        return row != null;
    }

    @Override
    public final long position() {
        return position;
    }

    @Override
    public final @Nullable Object get(int index) {
        return requireNonNull(row)[index];
    }
}
