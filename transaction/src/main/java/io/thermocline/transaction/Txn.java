package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.BTree;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One transaction, used by one thread at a time and not after it has ended. It is tied to no thread, so work that must
 * commit on its own is simply done in a second one. A call that fails has changed nothing.
 */
public final class Txn {
    public static final int MAX_KEY_BYTES = BTree.MAX_KEY_BYTES;
    public static final int MAX_VALUE_BYTES = 256 << 20;

    /** A point to roll back to. */
    public record Savepoint(long undoOffset, long redoMark) {}

    final TransactionManager manager;
    final Slot slot;
    final TransactionSettings settings;

    /** Given at the first attempt to write. */
    long id = RowVersion.NO_WRITER;

    /** Counts scans. A scan sees the transaction's own changes only if they carry a lower number than its own. */
    int statement;

    /** The log position that must be synced before what was read is shown. */
    private long unconfirmedPosition;

    /** Under snapshot isolation, the one snapshot. */
    final @Nullable Snapshot snapshot;

    /** Oldest first; null until there is one. */
    private @Nullable Set<Scan> openScans;

    private @Nullable ReadObserver observer;
    private boolean rollbackIncomplete;
    private boolean ended;

    Txn(TransactionManager manager, Slot slot, TransactionSettings settings) {
        this.manager = manager;
        this.slot = slot;
        this.settings = settings;
        this.snapshot = settings.isolation() != IsolationLevel.READ_COMMITTED ? manager.snapshots.pin(slot) : null;
    }

    public static void requireValidKey(byte[] key) {
        if (key.length > MAX_KEY_BYTES) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a key of " + key.length + " bytes is longer than the limit of " + MAX_KEY_BYTES);
        }
    }

    public void observeReads(ReadObserver observer) {
        this.observer = observer;
    }

    public boolean hasEnded() {
        return ended;
    }

    /** Creates a store, which exists after a restart if this transaction commits. */
    public Store createStore(int space, StoreKind kind) {
        prepareToWrite();
        return manager.stores.create(space, kind, slot.redo);
    }

    public byte @Nullable [] get(Store store, byte[] key) {
        requireUsable();
        if (observer != null) {
            observer.readKey(store, key);
        }
        Snapshot view = pin();
        try {
            if (!store.rows.read(slot.access, key)) {
                requireLivePin();
                return null;
            }
            ValueBuffer row = slot.access.row();
            return VersionReader.rewind(this, row, view, Integer.MAX_VALUE)
                    ? VersionReader.body(this, store, row)
                    : null;
        } finally {
            unpin();
        }
    }

    /** Locks the key, whether or not it has a row, and returns its newest value. */
    public byte @Nullable [] getForUpdate(Store store, byte[] key) {
        RowWriter writer = new RowWriter(this, store, key);
        return writer.lock() ? VersionReader.body(this, store, slot.newRow) : null;
    }

    public void put(Store store, byte[] key, byte[] value) {
        if (value.length > MAX_VALUE_BYTES) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a value of " + value.length + " bytes is longer than the limit of "
                            + Sizes.format(MAX_VALUE_BYTES));
        }
        RowWriter writer = new RowWriter(this, store, key);
        if (RowVersion.fitsInline(key, value)) {
            writer.putInline(value);
            return;
        }
        Savepoint start = savepoint();
        try {
            writer.putLarge(value);
        } catch (RuntimeException e) {
            rollbackTo(start);
            throw e;
        }
    }

    /** Deletes the key's row, and returns whether it had one. */
    public boolean delete(Store store, byte[] key) {
        return new RowWriter(this, store, key).delete();
    }

    /** Opens one view of several stores, which this transaction's later changes do not enter. */
    public Scan scan(byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        requireUsable();
        Scan scan = new Scan(this, pin(), ++statement, from, to, descending);
        if (openScans == null) {
            openScans = new LinkedHashSet<>();
        }
        openScans.add(scan);
        return scan;
    }

    void noteRange(Store store, byte @Nullable [] from, byte @Nullable [] to) {
        if (observer != null) {
            observer.readRange(store, from, to);
        }
    }

    void closeScan(Scan scan) {
        Set<Scan> open = requireNonNull(openScans);
        open.remove(scan);
        if (!ended && snapshot == null) {
            slot.movePin(open.isEmpty() ? null : open.iterator().next().view);
        }
    }

    private Snapshot pin() {
        return snapshot != null ? snapshot : manager.snapshots.pin(slot);
    }

    private void unpin() {
        if (snapshot == null && (openScans == null || openScans.isEmpty())) {
            slot.pin = null;
        }
    }

    /** Notes that the caller may learn of a change by {@code writer}, which {@code view} sees. */
    void dependOn(long writer, Snapshot view) {
        if (writer != RowVersion.NO_WRITER
                && settings.sync()
                && !manager.snapshots.confirmed().sees(writer)) {
            unconfirmedPosition = Math.max(unconfirmedPosition, view.syncPosition());
        }
    }

    /** Waits until no crash can take back what this transaction has read. To be called before a client sees it. */
    public void confirmReads() {
        if (unconfirmedPosition > 0) {
            manager.log().awaitConfirmed(unconfirmedPosition);
            unconfirmedPosition = 0;
        }
    }

    /** Does all the I/O that logging a change may need, so that no change is made and then not logged. */
    void prepareToWrite() {
        requireUsable();
        if (id == RowVersion.NO_WRITER) {
            id = manager.snapshots.newTransactionId();
        }
        if (slot.garbageMade >= Purger.GARBAGE_PER_HELP) {
            slot.garbageMade = 0;
            if (manager.purger.isBehind()) {
                manager.purger.step();
            }
        }
        if (slot.redo.isFull()) {
            manager.commits().appendChunk(slot, id);
        }
    }

    public Savepoint savepoint() {
        requireUsable();
        return new Savepoint(slot.undo.lastRecord(), slot.redo.mark());
    }

    /** Undoes what followed the savepoint, and releases the row locks taken since. */
    public void rollbackTo(Savepoint savepoint) {
        requireUsable();
        rollbackIncomplete = true;
        manager.rollback.to(slot, savepoint.undoOffset(), false);
        slot.redo.rollbackTo(savepoint.redoMark());
        rollbackIncomplete = false;
        if (id != RowVersion.NO_WRITER) {
            manager.locks.release(id, true);
        }
    }

    /** Ends the transaction, even if this fails. */
    public void commit() {
        Snapshot committed;
        try {
            requireUsable();
            committed = id == RowVersion.NO_WRITER ? null : manager.commits().commit(slot, id, settings.sync());
        } catch (RuntimeException e) {
            rollback();
            throw e;
        }
        ended = true;
        manager.release(slot, id);
        if (committed != null && settings.sync()) {
            manager.log().awaitConfirmed(committed.syncPosition());
            manager.snapshots.confirm(committed);
        }
    }

    /** Ends the transaction, if it is open. Should the disk fail, the rest is undone in the background. */
    public void rollback() {
        if (!ended) {
            ended = true;
            manager.abort(slot, id);
        }
    }

    public void requireUsable() {
        if (ended || rollbackIncomplete) {
            throw new RefusedException(
                    SqlState.INVALID_TRANSACTION_STATE,
                    ended
                            ? "the transaction has ended; begin another"
                            : "a rollback to a savepoint failed, so the transaction can only be rolled back");
        }
    }

    /** To be called after reading: whatever was read may have been purged, if the pin was not honoured throughout. */
    void requireLivePin() {
        if (slot.pin != null && slot.livePin() == null) {
            throw new RefusedException(
                    SqlState.SNAPSHOT_TOO_OLD,
                    "snapshot too old: it held more than the undo limit of " + Sizes.format(manager.undoLimitBytes)
                            + "; run the transaction again, or raise the limit");
        }
    }
}
