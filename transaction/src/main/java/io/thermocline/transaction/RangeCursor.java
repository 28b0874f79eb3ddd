package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.hot.RowCursor;
import org.jspecify.annotations.Nullable;

/** The rows that a view shows in a range of one store. It holds nothing, so it may be abandoned at any point. */
public final class RangeCursor {
    private final View view;
    private final Store store;
    private final byte[] from;
    private final byte @Nullable [] to;
    private final boolean descending;
    private final RowCursor cursor;
    private final ValueBuffer row = new ValueBuffer();

    /** The cursor stands at a row that a failure kept from being returned. */
    private boolean pending;

    RangeCursor(View view, Store store, byte[] from, byte @Nullable [] to, boolean descending) {
        this.view = view;
        this.store = store;
        this.from = from;
        this.to = to;
        this.descending = descending;
        this.cursor = store.rows.scan(view.transaction.slot.access, from, to, descending);
    }

    /** Moves to the next row, if there is one. After a failure it may be called again. */
    public boolean next() {
        view.requireOpen();
        while (pending || cursor.next()) {
            pending = true;
            store.requireLive(); // Without its hot tree, a store would show stale rows.
            cursor.readRow(row);
            boolean exists = Versions.rewind(view.transaction, row, view.snapshot, view.undoEnd);
            pending = false;
            if (exists) {
                noteRow();
                return true;
            }
        }
        view.transaction.requireLivePin();
        store.requireLive();
        if (view.trail != null) {
            view.trail.readRange(store, from, to);
        }
        return false;
    }

    private void noteRow() {
        Slot slot = view.transaction.slot;
        slot.scannedRows++;
        store.heat().countRead(slot.access);
        slot.scannedRowsFromDisk += cursor.isFromDisk() ? 1 : 0;
        if (view.trail != null) {
            byte[] key = cursor.key();
            view.trail.readRange(store, descending ? key : from, descending ? to : Footprint.after(key));
        }
    }

    /** The current row's key, in an array that belongs to the caller. */
    public byte[] key() {
        return cursor.key();
    }

    /** Copies the current row's value. A large one is not read until this asks for it. */
    public void value(ValueBuffer into) {
        view.requireOpen();
        Versions.readValue(view.transaction, store, row, into);
    }

    /** The same, in an array that belongs to the caller. */
    public byte[] value() {
        view.requireOpen();
        return Versions.value(view.transaction, store, row);
    }
}
