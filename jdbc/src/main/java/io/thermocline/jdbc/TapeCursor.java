package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.spill.RowTape;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Rows in the database's work memory, or past that in its temporary files. Its connection may close it from any thread. */
final class TapeCursor extends ScrollCursor {
    private final RowTape tape;
    private final RowTape.Reader reader;
    private final Consumer<TapeCursor> onClose;

    TapeCursor(RowTape tape, Consumer<TapeCursor> onClose) {
        this.tape = tape;
        this.reader = tape.reader();
        this.onClose = onClose;
    }

    synchronized void add(@Nullable Object[] row) {
        try {
            tape.add(row);
        } catch (StoreException e) {
            throw new SqlException(e);
        }
    }

    /** Takes all the rows of the source, and closes that. */
    TapeCursor fill(StreamCursor source) {
        try {
            while (source.next()) {
                add(source.row());
            }
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        } finally {
            source.close();
        }
    }

    @Override
    synchronized long size() {
        return tape.size();
    }

    @Override
    synchronized @Nullable Object[] rowAt(long index) {
        if (index >= tape.size()) {
            throw new SqlException(SqlState.CLOSED, "the connection is closed");
        }
        try {
            return reader.get(index);
        } catch (StoreException e) {
            throw new SqlException(e);
        }
    }

    @Override
    public synchronized void close() {
        tape.close();
        onClose.accept(this);
    }
}
