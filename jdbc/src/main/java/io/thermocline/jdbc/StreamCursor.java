package io.thermocline.jdbc;

import io.thermocline.sql.session.Result;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Rows as their query makes them. It reads ahead only when it is asked whether there are more. */
final class StreamCursor implements Cursor {
    private final Result result;
    private final long limit;
    private long position;
    private boolean ended;

    /** The current row, while the result is one beyond it. */
    private @Nullable Object @Nullable [] held;

    private boolean more;

    StreamCursor(Result result, long limit) {
        this.result = result;
        this.limit = limit;
    }

    @Override
    public boolean next() {
        if (ended) {
            return false;
        }
        boolean peeked = held != null;
        held = null;
        // If the fetch fails, there is no current row.
        ended = true;
        ended = !(peeked ? more : fetch());
        position++;
        return !ended;
    }

    private boolean fetch() {
        if (position == limit) {
            result.close();
            return false;
        }
        return result.next();
    }

    @Override
    public boolean hasNext() {
        if (!ended && held == null) {
            held = position == 0 ? new Object[0] : row();
            // If the fetch fails, there are no more.
            more = false;
            more = fetch();
        }
        return !ended && more;
    }

    /** A copy of the current row. */
    @Nullable
    Object[] row() {
        @Nullable Object[] row = new Object[result.columns().size()];
        Arrays.setAll(row, this::get);
        return row;
    }

    @Override
    public boolean isOnRow() {
        return position > 0 && !ended;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public @Nullable Object get(int index) {
        return held != null ? held[index] : result.get(index);
    }

    @Override
    public void close() {
        result.close();
    }
}
