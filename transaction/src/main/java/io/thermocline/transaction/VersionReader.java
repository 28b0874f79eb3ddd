package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.DamageException;

/** Finds the version of a row that a snapshot shows, starting from the newest. */
final class VersionReader {
    private VersionReader() {}

    /**
     * Turns {@code row} into the version as of {@code view} and the transaction's own statements below
     * {@code statement}, and returns whether the row existed then.
     */
    static boolean rewind(Txn transaction, ValueBuffer row, Snapshot view, int statement) {
        boolean exists = followUndo(transaction, row, view, statement) && !RowVersion.isDeleted(row);
        transaction.requireLivePin();
        return exists;
    }

    private static boolean followUndo(Txn transaction, ValueBuffer row, Snapshot view, int statement) {
        UndoRecord record = transaction.slot.record;
        while (true) {
            long writer = RowVersion.writer(row);
            if (view.sees(writer)) {
                transaction.dependOn(writer, view);
                return true;
            }
            boolean own = writer == transaction.id;
            if (own && statement > transaction.statement) {
                return true;
            }
            readUndo(transaction, row);
            if (own && record.statement() < statement) {
                return true;
            }
            if (!record.readBefore(row)) {
                return false;
            }
        }
    }

    /** Whether a transaction that {@code view} does not see has changed the row, rather than only locked it. */
    static boolean changedSince(Txn transaction, ValueBuffer newest, Snapshot view) {
        ValueBuffer row = newest;
        while (!view.sees(RowVersion.writer(row))) {
            if (!RowVersion.isLockOnly(row)) {
                return true;
            }
            readUndo(transaction, row);
            row = new ValueBuffer();
            if (!transaction.slot.record.readBefore(row)) {
                return false;
            }
        }
        return false;
    }

    private static void readUndo(Txn transaction, ValueBuffer row) {
        Slot slot = transaction.slot;
        if (!transaction.manager.slots.readUndo(RowVersion.undoPointer(row), slot.leaf, slot.record)) {
            transaction.requireLivePin();
            throw new DamageException("the undo of transaction " + RowVersion.writer(row) + " is missing");
        }
    }

    /** The value of a version that is not deleted. */
    static byte[] body(Txn transaction, Store store, ValueBuffer row) {
        if (!RowVersion.isLarge(row)) {
            return RowVersion.inlineValue(row);
        }
        LargeValues.Ref ref = RowVersion.largeValue(row);
        byte[] value = store.largeValues.read(transaction.slot.leaf, ref);
        if (value == null) {
            transaction.requireLivePin();
            throw new DamageException("a part of large value " + ref.id() + " of store " + store.id + " is missing");
        }
        return value;
    }
}
