package io.thermocline.transaction;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a serializable transaction has read, present or not, and those that it has written. Nobody else looks
 * at them before it commits. A rollback to a savepoint takes nothing out, which errs on the safe side.
 */
final class Trail {
    final Snapshot snapshot;

    final Footprint reads = new Footprint();
    final Footprint writes = new Footprint();
    /**
     * The sequence number from which {@link #writes} has held keys that are not locked. The transaction learnt whether
     * they had rows at that time, so it precedes whoever writes them later.
     */
    private long unlockedSince = Long.MAX_VALUE;

    Trail(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    static RefusedException failure() {
        return new RefusedException(
                SqlState.SERIALIZATION_FAILURE,
                "could not serialize access due to read/write dependencies among transactions; run the transaction"
                        + " again");
    }

    /** Whether a commit at {@code sequence} changed what this transaction had learnt from trying to write. */
    boolean isOvertakenBy(Footprint otherWrites, long sequence) {
        return sequence > unlockedSince && writes.overlaps(otherWrites);
    }

    /** Notes that keys which count as written are free for others to write, from that snapshot on. */
    void unlocked(Snapshot now) {
        unlockedSince = Math.min(unlockedSince, now.sequence());
    }

    void readKey(Store store, byte[] key) {
        add(reads, store, key.clone(), Footprint.after(key));
    }

    /** Keeps the arrays. */
    void readRange(Store store, byte[] from, byte @Nullable [] to) {
        add(reads, store, from, to);
    }

    /** Counts as a read of a store that is gone, which {@link Certifier} takes for a read of everything. */
    void blind() {
        reads.add(Stores.DIRECTORY, Footprint.LOWEST_KEY, null);
    }

    void wroteKey(Store store, byte[] key) {
        add(writes, store, key.clone(), Footprint.after(key));
    }

    void dropped(Store store) {
        add(writes, store, Footprint.LOWEST_KEY, null);
    }

    /** Notes that an insert found its key taken as of {@code now}, by a row that the snapshot shows or does not. */
    void metDuplicate(Store store, byte[] key, boolean shown, Snapshot now) {
        if (shown) {
            readKey(store, key);
            return;
        }
        // It comes after that row's writer, just as if it had written the key too.
        wroteKey(store, key);
        unlocked(now);
        if (reads.contains(store.id, key)) {
            throw failure(); // It has seen the key both before and after another's insert.
        }
    }

    private static void add(Footprint footprint, Store store, byte[] from, byte @Nullable [] to) {
        if (store.kind != StoreKind.TEMPORARY) {
            footprint.add(store.id, from, to);
        }
    }
}
