package io.thermocline.transaction;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a serializable transaction has read, present or not, and those that it has written. Nobody else looks
 * at them before it commits. A rollback to a savepoint takes nothing out, which errs on the safe side.
 */
final class Trail {
    /** The sequence number of the transaction's snapshot. */
    final long start;

    final Footprint reads = new Footprint();
    final Footprint writes = new Footprint();
    private boolean doomed;

    Trail(long start) {
        this.start = start;
    }

    static RefusedException failure() {
        return new RefusedException(
                SqlState.SERIALIZATION_FAILURE,
                "could not serialize access due to read/write dependencies among transactions; run the transaction again");
    }

    boolean isDoomed() {
        return doomed;
    }

    void readKey(Store store, byte[] key) {
        add(reads, store, key.clone(), Footprint.after(key));
    }

    /** Keeps the arrays. */
    void readRange(Store store, byte[] from, byte @Nullable [] to) {
        add(reads, store, from, to);
    }

    void wroteKey(Store store, byte[] key) {
        add(writes, store, key.clone(), Footprint.after(key));
    }

    void dropped(Store store) {
        add(writes, store, Footprint.LOWEST_KEY, null);
    }

    /** Notes that an insert found its key taken, by a row that the snapshot shows or does not. */
    void metDuplicate(Store store, byte[] key, boolean shown) {
        if (shown) {
            readKey(store, key);
        } else if (reads.contains(store.id, key)) {
            // It has now seen the key both before and after another's insert.
            doomed = true;
            throw failure();
        } else {
            // It comes after that row's writer, just as if it had written the key too.
            wroteKey(store, key);
        }
    }

    private static void add(Footprint footprint, Store store, byte[] from, byte @Nullable [] to) {
        if (store.kind != StoreKind.TEMPORARY) {
            footprint.add(store.id, from, to);
        }
    }
}
