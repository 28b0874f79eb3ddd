package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One write to one row: decides from its newest version what is to be done, does that, and logs it. */
final class RowWriter {
    private enum Change {
        PUT,
        DELETE,
        MOVE,
        LOCK
    }

    private static final byte[] NO_VALUE = {};

    private final Txn transaction;
    private final Slot slot;
    private final Store store;
    private final byte[] key;
    private byte[] value = NO_VALUE;

    RowWriter(Txn transaction, Store store, byte[] key) {
        Txn.requireValidKey(key);
        this.transaction = transaction;
        this.slot = transaction.slot;
        this.store = store;
        this.key = key;
        transaction.prepareToWrite();
        store.requireWritableBy(transaction);
        transaction.defines |= store.space == Stores.SYSTEM_SPACE;
    }

    /** A change that {@code snapshot} does not show is a conflict, if there is a snapshot. */
    void put(byte[] value, @Nullable Snapshot snapshot) {
        if (takeValue(value)) {
            write(Change.PUT, snapshot);
        } else {
            putLargeIf(() -> {
                write(Change.LOCK, snapshot);
                return Outcome.DONE;
            });
        }
    }

    boolean putIfAbsent(byte[] value, ValueBuffer existing) {
        Outcome outcome =
                takeValue(value) ? insert(Change.PUT, existing) : putLargeIf(() -> insert(Change.LOCK, existing));
        return outcome == Outcome.DONE;
    }

    void putUnused(byte[] value) {
        if (!takeValue(value)) {
            put(value, null);
            return;
        }
        try (RowClaim claim = new RowClaim(transaction, store, key)) {
            do {
                claim.locateUnused();
            } while (!tryMake(Change.PUT, claim));
        }
    }

    void putIfPresent(byte[] value) {
        if (takeValue(value)) {
            writeIfPresent(Change.PUT);
        } else {
            putLargeIf(() -> writeIfPresent(Change.LOCK));
        }
    }

    Outcome replace(View view, byte[] value, ValueBuffer newest) {
        return takeValue(value)
                ? writeIfUnchanged(view, Change.PUT, WhenLocked.WAIT, newest)
                : putLargeIf(() -> lock(view, WhenLocked.WAIT, newest));
    }

    Outcome remove(View view, boolean moved, ValueBuffer newest) {
        return writeIfUnchanged(view, moved ? Change.MOVE : Change.DELETE, WhenLocked.WAIT, newest);
    }

    Outcome lock(View view, WhenLocked whenLocked, ValueBuffer newest) {
        return writeIfUnchanged(view, Change.LOCK, whenLocked, newest);
    }

    boolean erase(boolean moved, @Nullable Snapshot snapshot) {
        return write(moved ? Change.MOVE : Change.DELETE, snapshot);
    }

    boolean delete() {
        return erase(false, snapshotToReadKey());
    }

    byte @Nullable [] getForUpdate() {
        return write(Change.LOCK, snapshotToReadKey()) ? Versions.value(transaction, store, slot.newRow) : null;
    }

    private @Nullable Snapshot snapshotToReadKey() {
        if (transaction.trail != null) {
            transaction.trail.readKey(store, key);
        }
        return slot.views.sharedSnapshot(transaction);
    }

    /** Returns whether the value fits in the row. */
    private boolean takeValue(byte[] newValue) {
        if (newValue.length > Txn.MAX_VALUE_BYTES) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a value of " + newValue.length + " bytes is longer than the limit of "
                            + Sizes.format(Txn.MAX_VALUE_BYTES));
        }
        value = newValue;
        return RowVersion.fitsInline(key, value);
    }

    /** Returns whether the key had a row. */
    private boolean write(Change change, @Nullable Snapshot snapshot) {
        try (RowClaim claim = new RowClaim(transaction, store, key)) {
            while (true) {
                claim.locate(WhenLocked.WAIT);
                store.rows.touch(slot.access, key);
                boolean exists = claim.exists();
                if (snapshot != null && !claim.isOwn()) {
                    Outcome since = Versions.changeSince(transaction, claim.current(), snapshot, Versions.ALL_OWN);
                    Versions.judge(transaction, since, exists);
                }
                if (change != Change.PUT) {
                    claim.disclose();
                }
                // A blind delete reads nothing, so only its write can order it among serializable transactions.
                boolean mustWrite = snapshot == null && transaction.trail != null;
                boolean needless = !exists && !mustWrite && (change == Change.DELETE || change == Change.MOVE);
                if (needless || tryMake(change, claim)) {
                    return exists;
                }
            }
        }
    }

    private Outcome writeIfUnchanged(View view, Change change, WhenLocked whenLocked, ValueBuffer newest) {
        view.requireOpen();
        try (RowClaim claim = new RowClaim(transaction, store, key)) {
            while (claim.locate(whenLocked)) {
                Outcome since = Versions.changeSince(transaction, claim.current(), view.snapshot, view.undoEnd);
                Outcome outcome = Versions.judge(transaction, since, claim.exists());
                if (outcome != Outcome.DONE) {
                    claim.disclose();
                }
                if (outcome == Outcome.CHANGED) {
                    Versions.readValue(transaction, store, requireNonNull(claim.current()), newest);
                } else if (outcome != Outcome.DONE) {
                    return outcome;
                }
                if (tryMake(outcome == Outcome.DONE ? change : Change.LOCK, claim)) {
                    return outcome;
                }
            }
            return Outcome.SKIPPED;
        }
    }

    /** Gives {@link Outcome#SKIPPED} if the key has no row. */
    private Outcome writeIfPresent(Change change) {
        try (RowClaim claim = new RowClaim(transaction, store, key)) {
            do {
                claim.locate(WhenLocked.WAIT);
                if (!claim.exists()) {
                    return Outcome.SKIPPED;
                }
            } while (!tryMake(change, claim));
            return Outcome.DONE;
        }
    }

    /** Gives {@link Outcome#SKIPPED} if the key has a row. */
    private Outcome insert(Change change, ValueBuffer existing) {
        try (RowClaim claim = new RowClaim(transaction, store, key)) {
            while (true) {
                claim.locateForInsert();
                boolean exists = claim.exists();
                transaction.keyUnused = claim.current() == null;
                if (exists ? readExisting(existing) : tryMake(change, claim)) {
                    return exists ? Outcome.SKIPPED : Outcome.DONE;
                }
            }
        }
    }

    /** Reads the row anew, through a view: nothing else keeps a large value that is not locked from being purged. */
    private boolean readExisting(ValueBuffer existing) {
        try (View latest = transaction.latest()) {
            boolean found = latest.read(store, key, existing);
            Trail trail = transaction.trail;
            if (found && trail != null) {
                Snapshot snapshot = requireNonNull(slot.views.sharedSnapshot(transaction));
                boolean shown = Versions.rewind(transaction, slot.access.row(), snapshot, Versions.ALL_OWN);
                trail.metDuplicate(store, key, shown, latest.snapshot);
            }
            return found;
        }
    }

    private boolean tryMake(Change change, RowClaim claim) {
        if (change == Change.LOCK) {
            return claim.tryLock();
        }
        if (change == Change.PUT) {
            RowVersion.setInline(slot.newRow, transaction.id, value);
        } else {
            RowVersion.setDeleted(slot.newRow, transaction.id, change == Change.MOVE);
        }
        if (!claim.tryInstall()) {
            return false;
        }
        noteWrite();
        if (store.kind.isLogged() && change == Change.PUT) {
            slot.redo.put(store.id, key, value);
        } else if (store.kind.isLogged()) {
            slot.redo.delete(store.id, key);
        }
        return true;
    }

    /** Writes a large value if its row gets locked. First the lock: replay needs a key's records in commit order. */
    private Outcome putLargeIf(Supplier<Outcome> lock) {
        Txn.Savepoint start = transaction.savepoint();
        try {
            Outcome outcome = lock.get();
            if (outcome == Outcome.DONE) {
                pointRowAt(writeParts());
            }
            return outcome;
        } catch (RuntimeException e) {
            transaction.rollbackTo(start);
            throw e;
        }
    }

    private LargeValues.Ref writeParts() {
        TransactionManager manager = transaction.manager;
        LargeValues.Ref ref = new LargeValues.Ref(manager.newValueId(), value.length);
        RowVersion.setLarge(slot.newRow, transaction.id, ref);
        slot.record.set(UndoRecord.CREATES_VALUE, store.id, key, slot.newRow);
        slot.undo.add(slot.record, slot.leaf, manager.snapshots, () -> {});
        for (int part = 0; part < ref.parts(); part++) {
            int start = part * LargeValues.PART_BYTES;
            byte[] bytes = Arrays.copyOfRange(value, start, Math.min(value.length, start + LargeValues.PART_BYTES));
            store.largeValues.putPart(slot.leaf, ref.id(), part, bytes);
            if (store.kind.isLogged()) {
                slot.redo.part(store.id, key, ref.id(), part, bytes, 0, bytes.length);
                transaction.prepareToWrite();
            }
        }
        return ref;
    }

    private void pointRowAt(LargeValues.Ref ref) {
        try (RowClaim claim = new RowClaim(transaction, store, key)) {
            do {
                claim.locate(WhenLocked.WAIT);
                RowVersion.setLarge(slot.newRow, transaction.id, ref);
            } while (!claim.tryInstall());
        }
        noteWrite();
        if (store.kind.isLogged()) {
            slot.redo.putLarge(store.id, key, ref.id(), ref.length());
        }
    }

    private void noteWrite() {
        store.heat().countWrite(slot.access);
        if (transaction.trail != null) {
            transaction.trail.wroteKey(store, key);
        }
    }
}
