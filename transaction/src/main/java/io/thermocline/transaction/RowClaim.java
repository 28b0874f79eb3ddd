package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The compare-and-set at the heart of a write: {@link #locate} waits until nobody else holds the key, and
 * {@link #tryInstall} puts a new version and its undo in place of the one found.
 *
 * <p>A sharer declares its lock and then reads the row; a writer changes the row and then looks for sharers. So of two
 * who cross, at least one sees the other. The writer then takes its version back before it waits, since the sharer may
 * yet want to write the row itself. It also looks beforehand, which makes that rare.
 */
final class RowClaim implements AutoCloseable, Runnable {
    private final Txn transaction;
    private final TransactionManager manager;
    private final Slot slot;
    private final Store store;
    private final byte[] key;

    private @Nullable ValueBuffer current;
    private LockWaits.@Nullable Waiter waiter;
    private RowLocks.@Nullable Queue queue;

    /** The sharers who kept the last version from being installed. */
    private SharedLocks.@Nullable Conflict sharers;

    private int attempt;
    private boolean installed;

    RowClaim(Txn transaction, Store store, byte[] key) {
        this.transaction = transaction;
        this.manager = transaction.manager;
        this.slot = transaction.slot;
        this.store = store;
        this.key = key;
    }

    /** The newest version, as it was located. */
    @Nullable
    ValueBuffer current() {
        return current;
    }

    boolean exists() {
        return current != null && !RowVersion.isDeleted(current);
    }

    boolean isOwn() {
        return writer() == transaction.id;
    }

    private long writer() {
        return current == null ? RowVersion.NO_WRITER : RowVersion.writer(current);
    }

    /** Notes that the caller will learn of the located version. */
    void disclose() {
        if (!isOwn()) {
            transaction.dependOn(writer(), manager.snapshots.current());
        }
    }

    /** Finds the newest version once no other transaction holds it. Returns false only to skip the row. */
    boolean locate(WhenLocked whenLocked) {
        return locate(whenLocked, false);
    }

    /** The same for an insert, which need not wait for a row that is merely locked: that exists however its holder ends. */
    void locateForInsert() {
        locate(WhenLocked.WAIT, true);
    }

    /** The same for a key whose versions no snapshot needs, so that those in the cold tier may be overlooked. */
    void locateUnused() {
        if (sharers != null || store.rows.locateBlindly(slot.access, key)) {
            locate(WhenLocked.WAIT);
        } else {
            current = null;
        }
    }

    private boolean locate(WhenLocked whenLocked, boolean inserting) {
        if (sharers != null && !awaitSharers(sharers, whenLocked)) {
            return false;
        }
        while (true) {
            // Both before the row: a writer that had finished by now has not been rolled back since.
            long partialRollbacks = manager.locks.partialRollbacks();
            Snapshot now = manager.snapshots.current();
            current = store.rows.locate(slot.access, key) ? slot.access.row() : null;
            long holder = writer();
            boolean free = now.sees(holder);
            boolean settled = inserting && exists() && (free || RowVersion.isLockOnly(requireNonNull(current)));
            if (isOwn() || settled || (free && (queue != null || !manager.locks.isPromised(store, key)))) {
                return true;
            }
            if (queue == null && manager.locks.spinFor(holder) && !manager.locks.isPromised(store, key)) {
                continue;
            }
            if (!whenLocked.allowsWait(LockWaits.ROW)) {
                return false;
            }
            boolean again = queue != null;
            queue = queue != null ? queue : manager.locks.join(transaction, store, key);
            manager.locks.await(waiter(), queue, holder, partialRollbacks, again);
        }
    }

    private boolean awaitSharers(SharedLocks.Conflict conflict, WhenLocked whenLocked) {
        leaveQueue();
        sharers = null;
        if (conflict.isGoneFor(transaction)) {
            return true;
        }
        boolean waits = whenLocked.allowsWait(LockWaits.ROW);
        if (waits) {
            manager.waits.await(waiter(), conflict);
        }
        return waits;
    }

    private LockWaits.Waiter waiter() {
        if (waiter == null) {
            waiter = manager.waits.newWaiter(transaction, LockWaits.ROW);
        }
        return waiter;
    }

    /** Locks the located version, and leaves a copy in the slot's {@code newRow}. If not, the caller starts over. */
    boolean tryLock() {
        RowVersion.setLocked(slot.newRow, transaction.id, current);
        return isOwn() || tryInstall();
    }

    /** Makes the slot's {@code newRow} the newest version. If not, that buffer is lost and the caller starts over. */
    boolean tryInstall() {
        boolean deleting = RowVersion.isDeleted(slot.newRow);
        boolean mayBeShared = exists() && (deleting || !isOwn());
        if (mayBeShared && meetsSharers(deleting)) {
            return false;
        }
        LargeValues.Ref orphan = current != null && RowVersion.isLarge(current) && !RowVersion.isLockOnly(slot.newRow)
                ? RowVersion.largeValue(current)
                : null;
        int flags = (orphan == null ? 0 : UndoRecord.ORPHANS_VALUE) | (deleting ? UndoRecord.LEAVES_TOMBSTONE : 0);
        slot.record.set(flags, store.id, key, current);
        long undoPointer = slot.undo.prepare(slot.record, slot.leaf, manager.snapshots);
        RowVersion.setUndoPointer(slot.newRow, undoPointer);
        if (!store.rows.tryPut(slot.access, key, slot.newRow, attempt++, this)) {
            return false;
        }
        if (mayBeShared && meetsSharers(deleting)) {
            transaction.undoTo(UndoLog.offsetOf(undoPointer));
            return false;
        }
        slot.garbageMade += flags == 0 ? 0 : 1;
        if (orphan != null) {
            slot.undo.countOrphan(orphan);
            slot.garbageMade += orphan.parts();
        }
        installed = true;
        return true;
    }

    private boolean meetsSharers(boolean deleting) {
        sharers = SharedLocks.conflict(transaction, store, key, deleting);
        return sharers != null;
    }

    /** What happens in the same pass through the gate as the row's change. */
    @Override
    public void run() {
        slot.undo.append();
    }

    private void leaveQueue() {
        if (queue != null) {
            manager.locks.leave(transaction, queue, installed);
            queue = null;
        }
    }

    @Override
    public void close() {
        leaveQueue();
    }
}
