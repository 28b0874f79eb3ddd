package io.thermocline.recovery;

import io.thermocline.io.Sizes;

/**
 * What the {@link Reserve} must hold, in bytes, the most urgent part first.
 *
 * @param log for the records that are acknowledged or visible before they are written
 * @param checkpoint for the pages that are not yet written, and the control store's record of them
 * @param cleaning for the live pages of a segment, which are copied before it can be deleted
 * @param rollbacks for the rows that open transactions would put back
 * @param deletes for the log, undo and pages of those who make room
 */
record Needs(long log, long checkpoint, long cleaning, long rollbacks, long deletes) {
    static final long LEAST_CONTROL_BYTES = 128 * Sizes.KIB;
    private static final long LEAST_LOG_BYTES = 256 * Sizes.KIB;
    private static final long LEAST_DELETE_BYTES = 512 * Sizes.KIB;
    private static final long LEAST_LEEWAY_BYTES = 128 * Sizes.KIB;
    private static final long MOST_CONTROL_BYTES = 256 * Sizes.MIB;
    private static final long MOST_DELETE_BYTES = 32 * Sizes.MIB;

    /** Those of an empty database. */
    static final Needs LEAST = new Needs(LEAST_LOG_BYTES, LEAST_CONTROL_BYTES, 0, 0, LEAST_DELETE_BYTES);

    /** @param loggedBytes since opening or the last rest, which tells how much of its buffer the log may use */
    static Needs of(Budget budget, long storedBytes, long unwrittenBytes, long loggedBytes, long openUndoBytes) {
        long data = storedBytes + unwrittenBytes;
        // The directory takes 8 bytes for a page, and pages may be small or compressed.
        long control = Math.min(LEAST_CONTROL_BYTES + data / 256, MOST_CONTROL_BYTES);
        return new Needs(
                LEAST_LOG_BYTES + Math.min(2 * loggedBytes, budget.log().bufferBytes()),
                unwrittenBytes + control,
                Math.min(budget.coldStore().segmentBytes(), data / 2),
                openUndoBytes,
                Math.clamp(data / 8, LEAST_DELETE_BYTES, MOST_DELETE_BYTES));
    }

    Needs withLogOf(long unwrittenBytes) {
        return new Needs(Math.min(log, LEAST_LOG_BYTES + unwrittenBytes), checkpoint, cleaning, rollbacks, deletes);
    }

    long forCheckpoint() {
        return log + checkpoint;
    }

    /** With this much, the database can turn its garbage into room. */
    long forCleanUp() {
        return forCheckpoint() + cleaning;
    }

    long forDeletes() {
        return forCleanUp() + rollbacks;
    }

    long forGrowth() {
        return forDeletes() + deletes;
    }

    /** What is held beyond the needs, so that writers can go on for a while without another look at them. */
    long leeway() {
        return Math.max(LEAST_LEEWAY_BYTES, forGrowth() / 8);
    }
}
