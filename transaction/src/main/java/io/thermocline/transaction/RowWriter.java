package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One change to one row: waits for the row's lock, and writes the new version, its undo and its redo. */
final class RowWriter implements Runnable {
    private enum Change {
        /** To the version in the slot's {@code newRow}. */
        PUT,
        DELETE,
        LOCK
    }

    private final Txn transaction;
    private final TransactionManager manager;
    private final Slot slot;
    private final Store store;
    private final byte[] key;

    private RowLocks.@Nullable Waiter waiter;
    private boolean written;

    RowWriter(Txn transaction, Store store, byte[] key) {
        Txn.requireValidKey(key);
        this.transaction = transaction;
        this.manager = transaction.manager;
        this.slot = transaction.slot;
        this.store = store;
        this.key = key;
        transaction.prepareToWrite();
    }

    /** Locks the key, leaves its version in the slot's {@code newRow}, and returns whether that is a row. */
    boolean lock() {
        return write(Change.LOCK);
    }

    void putInline(byte[] value) {
        RowVersion.setInline(slot.newRow, transaction.id, value);
        write(Change.PUT);
        if (store.kind.isLogged()) {
            slot.redo.put(store.id, key, value);
        }
    }

    /** Takes several steps, which the caller rolls back if one fails. */
    void putLarge(byte[] value) {
        // First the lock: replay relies on a key's log records being in the order of its commits.
        write(Change.LOCK);
        LargeValues.Ref ref = new LargeValues.Ref(manager.newValueId(), value.length);
        RowVersion.setLarge(slot.newRow, transaction.id, ref);
        slot.record.set(UndoRecord.CREATES_VALUE, store.id, transaction.statement, key, slot.newRow);
        slot.undo.prepare(slot.record, slot.leaf, manager.snapshots);
        int ticket = manager.gate.enter();
        slot.undo.append();
        manager.gate.leave(ticket);
        for (int part = 0; part < ref.parts(); part++) {
            int start = part * LargeValues.PART_BYTES;
            byte[] bytes = Arrays.copyOfRange(value, start, Math.min(value.length, start + LargeValues.PART_BYTES));
            store.largeValues.putPart(slot.leaf, ref.id(), part, bytes);
            if (store.kind.isLogged()) {
                slot.redo.part(store.id, key, ref.id(), part, bytes, 0, bytes.length);
                transaction.prepareToWrite();
            }
        }
        write(Change.PUT);
        if (store.kind.isLogged()) {
            slot.redo.putLarge(store.id, key, ref.id(), ref.length());
        }
    }

    boolean delete() {
        RowVersion.setDeleted(slot.newRow, transaction.id);
        boolean existed = write(Change.DELETE);
        if (existed && store.kind.isLogged()) {
            slot.redo.delete(store.id, key);
        }
        return existed;
    }

    /** Returns whether the key had a row. */
    private boolean write(Change change) {
        try {
            for (int attempt = 0; ; attempt++) {
                // Both before the row: a writer that had finished by now has not been rolled back since.
                long partialRollbacks = manager.locks.partialRollbacks();
                Snapshot now = manager.snapshots.current();
                ValueBuffer current = store.rows.locate(slot.access, key) ? slot.access.row() : null;
                long writer = current == null ? RowVersion.NO_WRITER : RowVersion.writer(current);
                boolean own = writer == transaction.id;
                if (!own && (!now.sees(writer) || (waiter == null && manager.locks.isPromised(store, key)))) {
                    await(writer, partialRollbacks);
                    continue;
                }
                if (!own) {
                    requireNoConflict(current);
                }
                if (!own && change != Change.PUT) {
                    transaction.dependOn(writer, now);
                }
                boolean exists = current != null && !RowVersion.isDeleted(current);
                if (change == Change.LOCK) {
                    RowVersion.setLocked(slot.newRow, transaction.id, current);
                }
                boolean needless = change == Change.LOCK ? own : change == Change.DELETE && !exists;
                if (needless || tryWrite(change, current, attempt)) {
                    return exists;
                }
            }
        } finally {
            if (waiter != null) {
                manager.locks.leave(waiter, written);
                waiter = null;
            }
        }
    }

    private void await(long holder, long partialRollbacks) {
        RowLocks locks = manager.locks;
        boolean again = waiter != null;
        if (waiter == null) {
            if (locks.spinFor(holder) && !locks.isPromised(store, key)) {
                return;
            }
            waiter = locks.join(transaction.id, store, key, transaction.settings.lockTimeout());
        }
        locks.await(waiter, holder, partialRollbacks, again);
    }

    private void requireNoConflict(@Nullable ValueBuffer current) {
        Snapshot snapshot = transaction.snapshot;
        if (snapshot == null) {
            return;
        }
        if (current != null && VersionReader.changedSince(transaction, current, snapshot)) {
            throw new RefusedException(
                    SqlState.SERIALIZATION_FAILURE,
                    "another transaction changed the row after this one began; run this one again");
        }
        transaction.requireLivePin();
    }

    private boolean tryWrite(Change change, @Nullable ValueBuffer current, int attempt) {
        LargeValues.Ref orphan = change != Change.LOCK && current != null && RowVersion.isLarge(current)
                ? RowVersion.largeValue(current)
                : null;
        int flags = (orphan == null ? 0 : UndoRecord.ORPHANS_VALUE)
                | (RowVersion.isDeleted(slot.newRow) ? UndoRecord.LEAVES_TOMBSTONE : 0);
        slot.record.set(flags, store.id, transaction.statement, key, current);
        RowVersion.setUndoPointer(slot.newRow, slot.undo.prepare(slot.record, slot.leaf, manager.snapshots));
        written = store.rows.tryPut(slot.access, key, slot.newRow, attempt, this);
        if (written && flags != 0) {
            slot.garbageMade++;
        }
        if (written && orphan != null) {
            slot.undo.countOrphan(orphan);
            slot.garbageMade += orphan.parts();
        }
        return written;
    }

    /** What happens in the same pass through the gate as the row's change. */
    @Override
    public void run() {
        slot.undo.append();
    }
}
