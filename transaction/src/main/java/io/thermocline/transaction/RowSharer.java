package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes one shared lock on one row: declares it, and keeps it if the row then proves to be free of writers. */
final class RowSharer {
    /** The end of a writer's hold on a row, as far as can be told without looking at the row again. */
    private record Writer(TransactionManager manager, long id, long partialRollbacks) implements LockWaits.Obstacle {
        @Override
        public boolean isGoneFor(Txn waiter) {
            return manager.snapshots.current().sees(id) || manager.locks.partialRollbacks() != partialRollbacks;
        }

        @Override
        public boolean isDueTo(Txn waiter, Txn other) {
            return other.id == id && !isGoneFor(waiter);
        }
    }

    private final Txn transaction;
    private final TransactionManager manager;
    private final Slot slot;
    private final Store store;
    private final byte[] key;
    private final RowLock mode;

    /** The row's newest version that is committed or the transaction's own. */
    private @Nullable ValueBuffer row;
    /** The transaction has the row's write lock, which is older than this one and so cannot be released first. */
    private boolean ownsRow;

    RowSharer(Txn transaction, Store store, byte[] key, RowLock mode) {
        transaction.requireUsable();
        store.requireLive();
        Txn.requireValidKey(key);
        this.transaction = transaction;
        this.manager = transaction.manager;
        this.slot = transaction.slot;
        this.store = store;
        this.key = key;
        this.mode = mode;
    }

    Outcome lock(View view, WhenLocked whenLocked, ValueBuffer newest) {
        view.requireOpen();
        return share(whenLocked, () -> {
            Outcome outcome = Versions.judge(transaction, changeSince(view.snapshot, view.undoEnd), exists());
            if (outcome == Outcome.CHANGED) {
                Versions.readValue(transaction, store, requireNonNull(row), newest);
            }
            return outcome;
        });
    }

    boolean shareKey() {
        Snapshot snapshot = slot.views.sharedSnapshot(transaction);
        if (transaction.trail != null) {
            transaction.trail.readKey(store, key);
        }
        return share(WhenLocked.WAIT, () -> judgeKey(snapshot)) == Outcome.DONE;
    }

    private Outcome judgeKey(@Nullable Snapshot snapshot) {
        if (snapshot == null || row == null) {
            return exists() ? Outcome.DONE : Outcome.DELETED;
        }
        Outcome change = changeSince(snapshot, Versions.ALL_OWN);
        return Versions.rewind(transaction, row, snapshot, Versions.ALL_OWN)
                ? Versions.judge(transaction, change, true)
                : Outcome.DELETED;
    }

    private Outcome changeSince(Snapshot snapshot, long undoEnd) {
        Outcome change = Versions.changeSince(transaction, row, snapshot, undoEnd);
        return change == Outcome.CHANGED && mode == RowLock.KEY_SHARE ? Outcome.DONE : change;
    }

    private boolean exists() {
        return row != null && !RowVersion.isDeleted(row);
    }

    /** Asks for the verdict once no writer is in the way, and keeps the lock if that says the row is there. */
    private Outcome share(WhenLocked whenLocked, Supplier<Outcome> verdict) {
        LockWaits.Waiter waiter = null;
        while (true) {
            slot.shares.add(store, key, mode);
            long partialRollbacks = manager.locks.partialRollbacks();
            Outcome outcome = Outcome.SKIPPED;
            long holder;
            try (View now = transaction.latest()) {
                holder = findHolder(now);
                if (holder == RowVersion.NO_WRITER) {
                    outcome = verdict.get();
                    return outcome;
                }
            } finally {
                boolean needed = (outcome == Outcome.DONE || outcome == Outcome.CHANGED) && !ownsRow;
                if (!needed && slot.shares.withdraw()) {
                    manager.waits.wake();
                }
            }
            if (!manager.locks.spinFor(holder)) {
                if (!whenLocked.allowsWait(LockWaits.ROW)) {
                    return Outcome.SKIPPED;
                }
                waiter = waiter != null ? waiter : manager.waits.newWaiter(transaction, LockWaits.ROW);
                manager.waits.await(waiter, new Writer(manager, holder, partialRollbacks));
            }
        }
    }

    /** Finds the {@link #row}, and returns the open transaction, if any, whose later version rules out this lock. */
    private long findHolder(View now) {
        row = store.rows.read(slot.access, key) ? slot.access.row() : null;
        store.requireLive();
        ownsRow = row != null && transaction.id != RowVersion.NO_WRITER && RowVersion.writer(row) == transaction.id;
        long holder = RowVersion.NO_WRITER;
        while (row != null && !Versions.isShown(transaction, row, now.snapshot, Versions.ALL_OWN)) {
            long writer = RowVersion.writer(row);
            // A delete counts even under a new row of the same writer, who may yet roll back to a point between them.
            boolean deletes = RowVersion.isDeleted(row) && !RowVersion.isLockOnly(row);
            if (writer != transaction.id && (deletes || mode == RowLock.SHARE)) {
                holder = writer;
            }
            row = Versions.readBefore(transaction, row, row) ? row : null;
        }
        transaction.requireLivePin();
        return exists() ? holder : RowVersion.NO_WRITER;
    }
}
