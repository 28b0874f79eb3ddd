package io.thermocline.transaction;

import java.util.Arrays;

/**
 * Which transactions had finished at one instant. One that rolled back counts too, since it left no row behind. Each
 * finish makes a new snapshot, which all who start before the next share; so taking one is a single read.
 *
 * @param sequence orders snapshots
 * @param limit no transaction from this id on had finished
 * @param running the ids below {@code limit} that had not, ascending
 * @param syncPosition the end in the log of the latest commit here that asked to be synced
 */
record Snapshot(long sequence, long limit, long[] running, long syncPosition) {
    private static final long[] NONE = {};

    /** The snapshot of a database in which everything below {@code limit} has finished. */
    static Snapshot quiet(long sequence, long limit) {
        return new Snapshot(sequence, limit, NONE, 0);
    }

    boolean sees(long transactionId) {
        return transactionId < limit
                && (running.length == 0
                        || transactionId < running[0]
                        || Arrays.binarySearch(running, transactionId) < 0);
    }

    Snapshot afterFinish(long transactionId, long commitSyncPosition) {
        long position = Math.max(syncPosition, commitSyncPosition);
        if (transactionId < limit) {
            int index = Arrays.binarySearch(running, transactionId);
            long[] rest = running.length == 1 ? NONE : Arrays.copyOf(running, running.length - 1);
            System.arraycopy(running, index + 1, rest, index, rest.length - index);
            return new Snapshot(sequence + 1, limit, rest, position);
        }
        // Ids are handed out in order, so those skipped over belong to transactions that are still running.
        int skipped = (int) (transactionId - limit);
        long[] more = skipped == 0 ? running : Arrays.copyOf(running, running.length + skipped);
        for (int i = 0; i < skipped; i++) {
            more[running.length + i] = limit + i;
        }
        return new Snapshot(sequence + 1, transactionId + 1, more, position);
    }

    boolean isOlderThan(Snapshot other) {
        return sequence < other.sequence;
    }

    Snapshot orLater(Snapshot other) {
        return isOlderThan(other) ? other : this;
    }
}
