package io.thermocline.transaction;

import io.thermocline.hot.RowCursor;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/** One statement's view of a key range, in as many stores as it likes. It keeps its snapshot until closed. */
public final class Scan implements AutoCloseable {
    private final Txn transaction;
    private final Snapshot view;
    private final int statement;
    private final byte @Nullable [] from;
    private final byte @Nullable [] to;
    private final boolean descending;
    private boolean closed;

    Scan(
            Txn transaction,
            Snapshot view,
            int statement,
            byte @Nullable [] from,
            byte @Nullable [] to,
            boolean descending) {
        this.transaction = transaction;
        this.view = view;
        this.statement = statement;
        this.from = from;
        this.to = to;
        this.descending = descending;
    }

    /** The range's rows in one store. Nothing is read until they are asked for. */
    public Rows rowsOf(Store store) {
        transaction.noteRange(store, from, to);
        return new Rows(store, store.rows.scan(transaction.slot.access, from, to, descending));
    }

    public void requireOpen() {
        transaction.requireUsable();
        if (closed) {
            throw new RefusedException(SqlState.INVALID_CURSOR_STATE, "the cursor is closed");
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            transaction.closeScan();
        }
    }

    /** A row, in arrays that belong to the caller. */
    public record Row(byte[] key, byte[] value) {}

    /** A cursor over one store. */
    public final class Rows {
        private final Store store;
        private final RowCursor cursor;
        /** The cursor stands at a row that a failure kept from being returned. */
        private boolean pending;

        private Rows(Store store, RowCursor cursor) {
            this.store = store;
            this.cursor = cursor;
        }

        /** The next row, or null at the end. */
        public @Nullable Row next() {
            requireOpen();
            while (pending || cursor.next()) {
                pending = true;
                cursor.readRow(transaction.slot.access.row());
                byte[] value = VersionReader.value(transaction, store, view, statement, true);
                pending = false;
                if (value != null) {
                    return new Row(cursor.key(), value);
                }
            }
            transaction.requireLivePin();
            return null;
        }
    }
}
