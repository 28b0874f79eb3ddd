package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.BTree;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.DiskException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One transaction, used by one thread at a time and not after it has ended. It is tied to no thread, so work that must
 * commit on its own is simply done in a second one. A call that fails has changed nothing, and no call keeps an array
 * that it is given.
 */
public final class Txn {
    public static final int MAX_KEY_BYTES = BTree.MAX_KEY_BYTES;
    public static final int MAX_VALUE_BYTES = 256 << 20;

    /** A point to roll back to: the lengths of all that a transaction accumulates. */
    public record Savepoint(long undoEnd, long lastUndoRecord, long redoMark, int tableLocks, int sharedLocks) {}

    final TransactionManager manager;
    final Slot slot;

    /** Given at the first attempt to write. */
    long id = RowVersion.NO_WRITER;

    long owner;
    IsolationLevel isolation;
    boolean sync;
    Duration lockTimeout;

    @Nullable
    Runnable poll;

    /** What a serializable transaction has read and written since it took its snapshot. */
    @Nullable
    Trail trail;

    /** The log position that must be synced before what was read is shown. */
    private long unconfirmedPosition;

    /** What is to follow the commit, by the length of the undo log when it was asked for; null for nothing. */
    private @Nullable NavigableMap<Long, Runnable> sequels;

    /** Whether it has written to the catalog. */
    boolean defines;

    boolean keyUnused;

    private boolean written;
    private boolean rollbackIncomplete;
    private boolean ended;
    private boolean tookEffect;

    Txn(TransactionManager manager, Slot slot, TransactionSettings settings) {
        this.manager = manager;
        this.slot = slot;
        this.isolation = settings.isolation();
        this.sync = settings.sync();
        this.lockTimeout = settings.lockTimeout();
    }

    public static void requireValidKey(byte[] key) {
        if (key.length > MAX_KEY_BYTES) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a key of " + key.length + " bytes is longer than the limit of " + MAX_KEY_BYTES);
        }
    }

    /** The transaction's id, which this assigns if need be. */
    public long id() {
        if (id == RowVersion.NO_WRITER) {
            requireUsable();
            id = manager.snapshots.newTransactionId();
        }
        return id;
    }

    /** Whether it has read or opened a {@link #view}. */
    public boolean hasSnapshot() {
        return !ended && slot.views.hasSnapshot();
    }

    /** Whether it has tried to write, or to lock a row for an update. */
    public boolean hasWritten() {
        return written;
    }

    public boolean hasEnded() {
        return ended;
    }

    /** Changes the level, which is refused once the transaction has read or written. */
    public void setIsolation(IsolationLevel level) {
        if (level != isolation && (hasSnapshot() || written)) {
            throw new RefusedException(
                    SqlState.ACTIVE_TRANSACTION, "the isolation level must be set before the first read or write");
        }
        isolation = level;
    }

    /** Labels it, for those who look at {@link TransactionManager#activities}. */
    public void setOwner(long owner) {
        this.owner = owner;
    }

    public void setLockTimeout(Duration timeout) {
        lockTimeout = timeout;
    }

    public boolean isSync() {
        return sync;
    }

    public void setSync(boolean sync) {
        this.sync = sync;
    }

    /** Sets what is run every 10 ms of a wait for a lock. What that throws ends the wait. */
    public void whileWaiting(Runnable poll) {
        this.poll = poll;
    }

    /** Counts the rows that lookups and scans served from memory. Only differences mean anything. */
    public long hotReads() {
        return slot.access.lookups() + slot.scannedRows - coldReads();
    }

    /** Counts the rows that they read from disk. */
    public long coldReads() {
        return slot.access.lookupsFromDisk() + slot.scannedRowsFromDisk;
    }

    /**
     * Opens one statement's view. Under read committed it has a snapshot of its own; otherwise the first view takes the
     * one that all share.
     */
    public View view() {
        requireUsable();
        return slot.views.open(this);
    }

    /** Opens a view of what is committed now, at any level. Serializable isolation takes no note of what it reads. */
    public View latest() {
        requireUsable();
        return slot.views.openLatest(this);
    }

    /** Reads one row through a view of its own. */
    public byte @Nullable [] get(Store store, byte[] key) {
        try (View view = view()) {
            return view.find(store, key) ? Versions.value(this, store, slot.access.row()) : null;
        }
    }

    /** Locks the key, whether or not it has a row, and returns its newest value. Conflicts as {@link #put} does. */
    public byte @Nullable [] getForUpdate(Store store, byte[] key) {
        return new RowWriter(this, store, key).getForUpdate();
    }

    /** Inserts or replaces a row. Above read committed, a change that the snapshot does not show is a conflict. */
    public void put(Store store, byte[] key, byte[] value) {
        new RowWriter(this, store, key).put(value, slot.views.sharedSnapshot(this));
    }

    /** Deletes the key's row, and returns whether it had one. Conflicts as {@link #put} does. */
    public boolean delete(Store store, byte[] key) {
        return new RowWriter(this, store, key).delete();
    }

    /**
     * Inserts a row, unless the key has one once any open writer of it has ended. Then this locks nothing, copies the
     * value to {@code existing} and returns false, whether or not the snapshot shows it. Only a serializable transaction
     * that has read the key as absent fails instead.
     */
    public boolean putIfAbsent(Store store, byte[] key, byte[] value, ValueBuffer existing) {
        return new RowWriter(this, store, key).putIfAbsent(value, existing);
    }

    /** Whether the last {@link #putIfAbsent} found no version of its key at all, not even a deleted one. */
    public boolean wasKeyUnused() {
        return keyUnused;
    }

    /**
     * Inserts a row without reading the cold tier. The caller knows that no snapshot shows a version of the key, and that
     * nobody else writes it: as with an index entry that ends in a primary key which {@linkplain #wasKeyUnused was unused}.
     */
    public void putUnused(Store store, byte[] key, byte[] value) {
        new RowWriter(this, store, key).putUnused(value);
    }

    /** Replaces a row that {@code view} shows. {@code newest} is filled only for {@link Outcome#CHANGED}. */
    public Outcome replace(View view, Store store, byte[] key, byte[] value, ValueBuffer newest) {
        return new RowWriter(this, store, key).replace(view, value, newest);
    }

    /** Deletes a row that {@code view} shows. {@code moved} says that it lives on under another key. */
    public Outcome remove(View view, Store store, byte[] key, boolean moved, ValueBuffer newest) {
        return new RowWriter(this, store, key).remove(view, moved, newest);
    }

    /** Locks a row that {@code view} shows. To {@link RowLock#KEY_SHARE}, a new value is no change. */
    public Outcome lock(View view, Store store, byte[] key, RowLock mode, WhenLocked whenLocked, ValueBuffer newest) {
        return mode == RowLock.UPDATE
                ? new RowWriter(this, store, key).lock(view, whenLocked, newest)
                : new RowSharer(this, store, key, mode).lock(view, whenLocked, newest);
    }

    /** Inserts or replaces a row, whatever its newest version is: for index entries, and rows that are locked. */
    public void overwrite(Store store, byte[] key, byte[] value) {
        new RowWriter(this, store, key).put(value, null);
    }

    /** Replaces the key's row, if it has one, as blindly as {@link #overwrite} writes. */
    public void overwriteIfPresent(Store store, byte[] key, byte[] value) {
        new RowWriter(this, store, key).putIfPresent(value);
    }

    /** Deletes the key's row, if it has one, as blindly as {@link #overwrite} writes. */
    public void erase(Store store, byte[] key, boolean moved) {
        new RowWriter(this, store, key).erase(moved, null);
    }

    /** Has serializable isolation count the key as written, though nothing is written or locked. */
    public void noteWrite(Store store, byte[] key) {
        requireUsable();
        if (isolation == IsolationLevel.SERIALIZABLE) {
            prepareToWrite();
            requireNonNull(trail).wroteKey(store, key);
        }
    }

    /**
     * A foreign key's check: whether the key has a row now, which is then held with {@link RowLock#KEY_SHARE}. Above read
     * committed the snapshot must show the row too, and its deletion since then is a conflict.
     */
    public boolean shareKey(Store store, byte[] key) {
        return new RowSharer(this, store, key, RowLock.KEY_SHARE).shareKey();
    }

    /** Locks whatever the caller means by {@code object}. Returns false only for {@link WhenLocked#SKIP}. */
    public boolean lockTable(long object, TableLock mode, WhenLocked whenLocked) {
        requireUsable();
        return manager.tableLocks.lock(this, object, mode, whenLocked);
    }

    /**
     * Waits for those who are in the way of a lock right now by holding one of the modes {@code held}. It takes nothing
     * and joins no queue, so it holds up nobody.
     */
    public void awaitHolders(long object, TableLock wanted, Set<TableLock> held) {
        requireUsable();
        manager.tableLocks.awaitHolders(this, object, wanted, held);
    }

    /** Creates a store. Others may write to it once this transaction has committed; a rollback drops it. */
    public Store createStore(int space, StoreKind kind) {
        prepareToWrite();
        return manager.stores.create(this, space, kind);
    }

    /** Drops a store that nobody else uses, if this commits. Its pages are freed once every snapshot sees that. */
    public void dropStore(Store store) {
        prepareToWrite();
        manager.stores.dropAtCommit(this, store);
    }

    /**
     * Runs {@code sequel} once the transaction has committed, while it still holds its table locks. A rollback of the
     * write that this call follows takes it back. It must not fail.
     */
    public void afterCommit(Runnable sequel) {
        requireUsable();
        if (sequels == null) {
            sequels = new TreeMap<>();
        }
        if (sequels.putIfAbsent(slot.undo.end(), sequel) != null) {
            throw new IllegalStateException("each sequel must follow a write of its own");
        }
    }

    public Savepoint savepoint() {
        requireUsable();
        return new Savepoint(
                slot.undo.end(), slot.undo.lastRecord(), slot.redo.mark(), slot.tables.count(), slot.shares.count());
    }

    /**
     * Undoes what followed the savepoint, releases the locks taken since, and closes the views that showed any of it.
     * Later savepoints must not be used again.
     */
    public void rollbackTo(Savepoint savepoint) {
        requireUsable();
        slot.views.closeThoseShowing(savepoint.undoEnd());
        if (trail != null && slot.undo.lastRecord() != savepoint.lastUndoRecord()) {
            trail.unlocked(manager.snapshots.current());
        }
        undoTo(savepoint.undoEnd());
        if (slot.undo.lastRecord() != savepoint.lastUndoRecord()) {
            // Its mark may lie in the middle of a logged change by now, and a commit would then ruin the log.
            rollbackIncomplete = true;
            throw new IllegalStateException("the savepoint was itself rolled back");
        }
        slot.redo.rollbackTo(savepoint.redoMark());
        if (sequels != null) {
            sequels.tailMap(savepoint.undoEnd(), false).clear();
        }
        manager.releaseSharedLocks(slot, savepoint.sharedLocks());
        manager.tableLocks.releaseTo(slot, savepoint.tableLocks());
    }

    /** Takes back the changes since the undo log had this length, and wakes those who wait for their rows. */
    void undoTo(long undoEnd) {
        if (slot.undo.lastRecord() >= undoEnd) {
            rollbackIncomplete = true;
            manager.rollback.to(slot, undoEnd, false);
            rollbackIncomplete = false;
            manager.locks.release(id, true);
        }
    }

    /** Ends the transaction, even if this fails. */
    public void commit() {
        Snapshot committed;
        try {
            requireUsable();
            if (!slot.redo.isEmpty()) {
                manager.room.admitToLog(sync);
            }
            committed = trail == null ? publish() : manager.certifier.commit(this, trail);
        } catch (RuntimeException e) {
            rollback();
            throw e;
        }
        ended = true;
        tookEffect = true;
        try {
            if (sequels != null) {
                sequels.values().forEach(Runnable::run);
            }
        } finally {
            manager.release(slot, id);
        }
        if (committed != null && sync) {
            awaitSync(committed);
        }
    }

    /** Whether others see its changes. They do even after a commit that has failed only in its sync. */
    public boolean hasTakenEffect() {
        return tookEffect;
    }

    private void awaitSync(Snapshot committed) {
        try {
            manager.log().awaitConfirmed(committed.syncPosition());
        } catch (DiskException e) {
            throw e.isDiskFull() ? inDoubt(e) : e;
        }
        manager.snapshots.confirm(committed);
    }

    /** The disk has refused even the room that was reserved. Its own code would say that nothing has happened. */
    private DiskException inDoubt(DiskException full) {
        if (defines) {
            // Whoever keeps definitions in memory takes the commit for failed, so nothing may be built on it.
            manager.log().stop(full);
        }
        return new DiskException(
                SqlState.IO_ERROR,
                "the commit has taken effect, but a crash before the disk has room would undo it: " + full.getMessage(),
                full);
    }

    /** Makes the changes visible, and returns the first snapshot that shows them. A mere reader has none. */
    @Nullable
    Snapshot publish() {
        return id == RowVersion.NO_WRITER ? null : manager.commits().commit(slot, id, sync);
    }

    /** Ends the transaction, if it is open. Should the disk fail, the rest is undone in the background. */
    public void rollback() {
        if (!ended) {
            ended = true;
            manager.abort(slot, id);
        }
    }

    /** Notes that the caller may learn of a change by {@code writer}, which {@code snapshot} sees. */
    void dependOn(long writer, Snapshot snapshot) {
        if (writer != RowVersion.NO_WRITER
                && sync
                && !manager.snapshots.confirmed().sees(writer)) {
            unconfirmedPosition = Math.max(unconfirmedPosition, snapshot.syncPosition());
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
        if (!written) {
            written = true;
            id();
            if (isolation == IsolationLevel.SERIALIZABLE) {
                slot.views.sharedSnapshot(this); // Which starts the trail.
            }
        }
        manager.purger.helpIfDue(slot);
        if (slot.redo.isFull()) {
            manager.room.admitToLog(false);
            manager.commits().appendChunk(slot, id);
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
                    "snapshot too old: it held more than the undo limit of " + Sizes.format(manager.undoLimitBytes())
                            + "; run the transaction again, or raise the limit");
        }
    }
}
