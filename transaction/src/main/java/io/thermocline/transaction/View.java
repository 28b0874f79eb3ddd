package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/**
 * What one statement sees: the commits of a snapshot, and the changes that its own transaction made before it was
 * opened. Old versions are kept for it until it is closed, or its transaction ends.
 */
public final class View implements AutoCloseable {
    final Txn transaction;
    final Snapshot snapshot;

    /** The length of the transaction's undo log at opening. It only grows, so it orders the transaction's changes. */
    final long undoEnd;

    /** Where reads are noted, if they are. */
    final @Nullable Trail trail;

    boolean closed;

    View(Txn transaction, Snapshot snapshot, @Nullable Trail trail) {
        this.transaction = transaction;
        this.snapshot = snapshot;
        this.undoEnd = transaction.slot.undo.end();
        this.trail = trail;
    }

    /** Copies the key's value, if it has one. This counts towards the row's heat. */
    public boolean read(Store store, byte[] key, ValueBuffer into) {
        boolean found = find(store, key);
        if (found) {
            Versions.readValue(transaction, store, transaction.slot.access.row(), into);
        }
        return found;
    }

    /** Leaves the key's version, if it has one, in the slot's row. */
    boolean find(Store store, byte[] key) {
        requireOpen();
        store.requireLive();
        if (trail != null) {
            trail.readKey(store, key);
        }
        RowAccess access = transaction.slot.access;
        boolean found = store.rows.read(access, key);
        store.requireLive(); // Again: trees that were given up meanwhile look empty.
        if (!found) {
            transaction.requireLivePin();
            return false;
        }
        return Versions.rewind(transaction, access.row(), snapshot, undoEnd);
    }

    /** The rows from {@code from} up to but not including {@code to}; null leaves that end open. Reads nothing yet. */
    public RangeCursor scan(Store store, byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        requireOpen();
        store.requireLive();
        return new RangeCursor(
                this,
                store,
                from == null ? Footprint.LOWEST_KEY : from.clone(),
                to == null ? null : to.clone(),
                descending);
    }

    /** Counts a store's rows for an onlooker: its heat stays, and serializable isolation takes no note. */
    public long count(Store store) {
        requireOpen();
        RowAccess access = transaction.slot.access;
        ValueBuffer row = new ValueBuffer();
        long rows = 0;
        for (RowCursor cursor = store.rows.scan(access, null, null, false); cursor.next(); ) {
            cursor.readRow(row);
            rows += Versions.rewind(transaction, row, snapshot, undoEnd) ? 1 : 0;
        }
        transaction.requireLivePin();
        store.requireLive();
        return rows;
    }

    /** Tells serializable isolation that what this view reads is now written in other stores, so any write may concern it. */
    public void noteBlindSpot() {
        if (trail != null) {
            trail.blind();
        }
    }

    /** Whether that is another transaction, whose commit this view does not see. */
    public boolean predates(long transactionId) {
        return transactionId != transaction.id && !snapshot.sees(transactionId);
    }

    public void requireOpen() {
        transaction.requireUsable();
        if (closed) {
            throw new RefusedException(SqlState.INVALID_CURSOR_STATE, "the cursor is closed");
        }
    }

    /** Does nothing if the view is closed, or its transaction has ended. */
    @Override
    public void close() {
        if (!closed) {
            transaction.slot.views.close(this);
        }
    }
}
