package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.hot.RowCursor;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/** One statement's view of a key range, in as many stores as it likes. It keeps its snapshot until closed. */
public final class Scan implements AutoCloseable {
    private final Txn transaction;
    final Snapshot view;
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
            transaction.closeScan(this);
        }
    }

    /** A cursor over one store. It returns arrays that belong to the caller. */
    public final class Rows {
        private final Store store;
        private final RowCursor cursor;
        private final ValueBuffer row = new ValueBuffer();
        /** The cursor stands at a row that a failure kept from being returned. */
        private boolean pending;

        private Rows(Store store, RowCursor cursor) {
            this.store = store;
            this.cursor = cursor;
        }

        /** Moves to the next row and returns its key, or null at the end. After a failure it may be called again. */
        public byte @Nullable [] nextKey() {
            requireOpen();
            while (pending || cursor.next()) {
                pending = true;
                cursor.readRow(row);
                boolean exists = VersionReader.rewind(transaction, row, view, statement);
                pending = false;
                if (exists) {
                    return cursor.key();
                }
            }
            transaction.requireLivePin();
            return null;
        }

        /** The value of the current row. A large one is not read until this asks for it. */
        public byte[] value() {
            requireOpen();
            return VersionReader.body(transaction, store, row);
        }
    }
}
