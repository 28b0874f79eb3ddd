package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Walks from a row's newest version to older ones. A reader is given as a snapshot and a length of its own undo log: it
 * is shown the commits of the one, and those of its own changes whose records lie within the other.
 */
final class Versions {
    /** The length of undo that shows a transaction all of its own changes. */
    static final long ALL_OWN = Long.MAX_VALUE;

    private Versions() {}

    /** Turns {@code row} into the version that is shown, and returns whether the row existed then. */
    static boolean rewind(Txn transaction, ValueBuffer row, Snapshot snapshot, long undoEnd) {
        boolean exists = true;
        while (exists && !isShown(transaction, row, snapshot, undoEnd)) {
            exists = readBefore(transaction, row, row);
        }
        transaction.requireLivePin();
        return exists && !RowVersion.isDeleted(row);
    }

    static boolean isShown(Txn transaction, ValueBuffer row, Snapshot snapshot, long undoEnd) {
        long writer = RowVersion.writer(row);
        if (snapshot.sees(writer)) {
            transaction.dependOn(writer, snapshot);
            return true;
        }
        // A lock copies the newest value, which may be later than the snapshot.
        return writer == transaction.id
                && !RowVersion.isLockOnly(row)
                && UndoLog.offsetOf(RowVersion.undoPointer(row)) < undoEnd;
    }

    /**
     * What happened to a row between the version that is shown and {@code newest}, which no other open transaction has
     * changed: {@link Outcome#DONE} for nothing. A row that was deleted stays so, even if its key has another by now.
     */
    static Outcome changeSince(Txn transaction, @Nullable ValueBuffer newest, Snapshot snapshot, long undoEnd) {
        Outcome change = Outcome.DONE;
        ValueBuffer older = transaction.slot.oldRow;
        for (ValueBuffer row = newest;
                row != null && !isShown(transaction, row, snapshot, undoEnd);
                row = readBefore(transaction, row, older) ? older : null) {
            if (RowVersion.isLockOnly(row)) {
                continue;
            }
            if (RowVersion.writer(row) == transaction.id) {
                return Outcome.OWN;
            }
            if (RowVersion.isDeleted(row)) {
                change = RowVersion.isMoved(row) ? Outcome.MOVED : Outcome.DELETED;
            } else if (change == Outcome.DONE) {
                change = Outcome.CHANGED;
            }
        }
        transaction.requireLivePin();
        return change;
    }

    /** The outcome that a change leads to, for a row that a view was thought to show. Throws if it is a conflict. */
    static Outcome judge(Txn transaction, Outcome change, boolean exists) {
        if (change == Outcome.DONE) {
            return exists ? change : Outcome.DELETED;
        }
        if (change != Outcome.OWN && transaction.isolation != IsolationLevel.READ_COMMITTED) {
            throw new RefusedException(
                    SqlState.SERIALIZATION_FAILURE,
                    "could not serialize access due to concurrent " + (change == Outcome.DELETED ? "delete" : "update")
                            + "; run the transaction again");
        }
        return change;
    }

    /** Copies the version before {@code row}, if there was one. The two buffers may be the same. */
    static boolean readBefore(Txn transaction, ValueBuffer row, ValueBuffer before) {
        Slot slot = transaction.slot;
        if (!transaction.manager.slots.readUndo(RowVersion.undoPointer(row), slot.leaf, slot.record)) {
            transaction.requireLivePin();
            throw new DamageException("the undo of transaction " + RowVersion.writer(row) + " is missing");
        }
        return slot.record.readBefore(before);
    }

    /** Copies the value of a version that is not deleted. */
    static void readValue(Txn transaction, Store store, ValueBuffer row, ValueBuffer into) {
        if (RowVersion.isLarge(row)) {
            readLarge(transaction, store, row, into::reset);
        } else {
            RowVersion.readInline(row, into);
        }
    }

    static byte[] value(Txn transaction, Store store, ValueBuffer row) {
        return RowVersion.isLarge(row) ? readLarge(transaction, store, row, byte[]::new) : RowVersion.inlineValue(row);
    }

    private static byte[] readLarge(Txn transaction, Store store, ValueBuffer row, IntFunction<byte[]> space) {
        LargeValues.Ref ref = RowVersion.largeValue(row);
        byte[] value = store.largeValues.read(transaction.slot.leaf, ref, space);
        if (value == null) {
            transaction.requireLivePin();
            store.requireLive();
            throw new DamageException("a part of large value " + ref.id() + " of store " + store.id + " is missing");
        }
        return value;
    }
}
