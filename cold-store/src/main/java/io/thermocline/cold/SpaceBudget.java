package io.thermocline.cold;

import io.thermocline.io.Disk;

/**
 * Adds up the segments, and decides when to clean, when to ask for a checkpoint and when to hold writers back.
 *
 * <p>The files may exceed the live bytes by nearly half. Three things share that: garbage in segments that are still in
 * use, emptied segments that wait for a checkpoint, and the second copy of the short-lived pages that exists while a
 * checkpoint rewrites them. More garbage makes cleaning cheaper, and more emptied segments make checkpoints rarer. The
 * shares below are fractions of the live bytes.
 *
 * <p>Cleaning is paced by what is written. A checkpoint makes much garbage at once, and to clean that away at once would take
 * the disk from everybody else for as long.
 *
 * <p>Guarded by the state lock, but the verdicts can be read without it.
 */
final class SpaceBudget {
    /** From here, each long-lived byte written calls for some cleaning: the more, the more garbage there is. */
    private static final double CLEAN_ABOVE = 0.24;

    /** From here, the cleaner works without rest. */
    private static final double HURRY_ABOVE = 0.33;

    /** At that level. Uniform rewrites need about half, with victims that are about two thirds live. */
    private static final double MOST_CLEANED_PER_BYTE_WRITTEN = 10;

    private static final double CHECKPOINT_ABOVE = 0.10;

    /** At the limit, this much is worth a checkpoint. */
    private static final double URGENT_CHECKPOINT_ABOVE = 0.04;

    private static final double LIMIT = 0.47;

    /**
     * The most that is set aside for rewriting short-lived pages. Any more of them are let over the limit: a checkpoint
     * must write them whether or not writers wait.
     */
    private static final double MAX_RESERVE = 0.10;

    // In segments. They keep a small store from cleaning and checkpointing all the time.
    private static final int CLEAN_SLACK = 1;
    private static final int CHECKPOINT_SLACK = 3;
    private static final int LIMIT_SLACK = 4;

    private final double segmentBytes;
    private final double worstCopyFactor;

    private long liveBytes;
    private long shortLiveBytes;
    private long fileBytes;
    private long reclaimableBytes;
    private long garbageBytes;
    private long garbageInGraceBytes;
    private long shortBytesSinceCheckpoint;
    private long cleaningOwedBytes;
    private int cleanableSegments;

    private volatile boolean wantsCleaning;
    private volatile boolean wantsCheckpoint;
    private volatile boolean overBudget;

    SpaceBudget(long segmentBytes, int bufferBytes) {
        this.segmentBytes = (double) segmentBytes;
        double alignment = (double) Disk.BLOCK_BYTES / StoredPage.MAX_PACKED_BYTES;
        double writePadding = (double) bufferBytes / (bufferBytes - Disk.BLOCK_BYTES);
        double headers = (double) segmentBytes / (segmentBytes - SegmentHeader.BYTES);
        this.worstCopyFactor = alignment * writePadding * headers;
    }

    /** Whether cleaning {@code segment} is allowed and certain to gain space. So cleaning always comes to an end. */
    boolean isCleanable(Segment segment) {
        return !segment.growing && segment.graceCheckpoints == 0 && gainsByCleaning(segment, 0);
    }

    boolean gainsByCleaning(Segment segment, int overheadBytes) {
        return !segment.away
                && segment.hasMovablePages()
                && segment.liveBytes * worstCopyFactor + Disk.BLOCK_BYTES + overheadBytes < segment.fileBytes;
    }

    private static boolean isSettled(Segment segment) {
        return !segment.growing && segment.hasMovablePages();
    }

    /** Takes a segment out of the sums, before it changes. */
    void subtract(Segment segment) {
        count(segment, -1);
    }

    void add(Segment segment) {
        count(segment, 1);
    }

    private void count(Segment segment, int sign) {
        if (segment.away) {
            return;
        }
        int live = sign * segment.liveBytes;
        int file = sign * segment.fileBytes;
        liveBytes += live;
        fileBytes += file;
        shortLiveBytes += segment.kind == Segment.Kind.SHORT ? live : 0;
        cleanableSegments += isCleanable(segment) ? sign : 0;
        if (segment.isEmpty()) {
            reclaimableBytes += file;
        } else if (isSettled(segment) && segment.graceCheckpoints > 0) {
            garbageInGraceBytes += file - live;
        } else if (isSettled(segment)) {
            garbageBytes += file - live;
        }
    }

    void wrote(Segment.Kind kind, int bytes) {
        switch (kind) {
            case SHORT -> shortBytesSinceCheckpoint += bytes;
            // Capped, since writers stand still while more than one segment is owed.
            case LONG ->
                cleaningOwedBytes =
                        (long) Math.min(cleaningOwedBytes + cleanedPerByteWritten() * bytes, 2 * segmentBytes);
            case SURVIVORS -> {}
        }
    }

    private double cleanedPerByteWritten() {
        double least = allowance(CLEAN_ABOVE, CLEAN_SLACK);
        double urgency = (pressure() - least) / (allowance(HURRY_ABOVE, CLEAN_SLACK) - least);
        return MOST_CLEANED_PER_BYTE_WRITTEN * Math.clamp(urgency, 0, 1);
    }

    private double reserve() {
        return Math.min((double) shortLiveBytes, MAX_RESERVE * liveBytes);
    }

    /** Half of the reserve comes out of the garbage's share, and half out of the emptied segments'. */
    private double pressure() {
        return garbageBytes + reserve() / 2;
    }

    /** Notes that the cleaner has gone through this much of a segment. */
    void cleaned(int bytes) {
        cleaningOwedBytes = Math.max(0, cleaningOwedBytes - bytes);
        judge();
    }

    void checkpointPublished() {
        shortBytesSinceCheckpoint = 0;
    }

    /** Renews the verdicts. The store is over budget only while cleaning or a checkpoint can do something about it. */
    void judge() {
        long rewritten = Math.min(shortBytesSinceCheckpoint, shortLiveBytes);
        long awaitingCheckpoint = reclaimableBytes + garbageInGraceBytes;
        double limit = allowance(LIMIT, LIMIT_SLACK) + leeway();
        boolean overLimit = garbageBytes + awaitingCheckpoint - rewritten + reserve() > limit;

        // Copying would push the files further over the limit. After a mass free, though, it is the quick way back.
        boolean checkpointFirst = overLimit && garbageBytes < limit && isWorthCheckpoint(URGENT_CHECKPOINT_ABOVE);
        boolean worthCleaning = cleanableSegments > 0 && pressure() > allowance(CLEAN_ABOVE, CLEAN_SLACK);
        if (!worthCleaning) {
            cleaningOwedBytes = 0;
        }
        boolean clean = worthCleaning
                && !checkpointFirst
                && (cleaningOwedBytes > 0 || overLimit || pressure() > allowance(HURRY_ABOVE, CLEAN_SLACK));
        boolean mustClean = clean && (overLimit || cleaningOwedBytes > segmentBytes);
        boolean mustCheckpoint = !clean && overLimit && awaitingCheckpoint > 0;

        wantsCleaning = clean;
        wantsCheckpoint = mustCheckpoint || isWorthCheckpoint(CHECKPOINT_ABOVE);
        // Every writer reads this all the time, so its cache line is left alone if it can be.
        if (overBudget != (mustClean || mustCheckpoint)) {
            overBudget = mustClean || mustCheckpoint;
        }
    }

    private double allowance(double share, int slackSegments) {
        return share * liveBytes + slackSegments * segmentBytes + leeway();
    }

    /**
     * Where many pages are short-lived, each checkpoint turns much of the last into garbage. Cleaning that at once would
     * call for the next checkpoint, and so on without end. So garbage and emptied segments each get this much more.
     */
    private double leeway() {
        return Math.max(0, shortLiveBytes - MAX_RESERVE * liveBytes) / 2;
    }

    private boolean isWorthCheckpoint(double share) {
        return reclaimableBytes > Math.max(share * liveBytes, CHECKPOINT_SLACK * segmentBytes) + leeway();
    }

    ColdStore.Space totals() {
        return new ColdStore.Space(liveBytes, fileBytes, reclaimableBytes);
    }

    boolean wantsCleaning() {
        return wantsCleaning;
    }

    boolean wantsCheckpoint() {
        return wantsCheckpoint;
    }

    boolean isOverBudget() {
        return overBudget;
    }
}
