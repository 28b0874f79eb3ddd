package io.thermocline.recovery;

import io.thermocline.io.Uninterruptibly;
import io.thermocline.log.RedoLog;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/**
 * Spreads a background checkpoint's writes over a part of the time until the next is due, so that transactions keep most
 * of the processor and of the disk. It is run after each page, and rests only while somebody commits.
 */
final class CheckpointPace implements Runnable {
    /** The share of the interval to use. The log that a restart replays is longer by as much. */
    private static final double SPREAD = 0.6;

    private static final int PAGES_PER_REST = 64;

    /** So it writes some 15 MB a second at the least. */
    private static final int MAX_NAPS_PER_REST = 16;

    private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final RedoLog log;
    private final long totalPages;
    private final DoubleSupplier urgency;
    private long position;
    private long pages;

    /** The urgency is the share of the interval that has gone by; or 1, if somebody is waiting. */
    CheckpointPace(RedoLog log, long totalPages, DoubleSupplier urgency) {
        this.log = log;
        this.totalPages = totalPages;
        this.urgency = urgency;
        this.position = log.endPosition();
    }

    @Override
    public void run() {
        if (++pages % PAGES_PER_REST == 0) {
            for (int naps = 0; naps < MAX_NAPS_PER_REST && isAhead() && haveOthersWritten(); naps++) {
                Uninterruptibly.sleep(NAP_NANOS);
            }
        }
    }

    private boolean isAhead() {
        return SPREAD * Math.min(pages, totalPages) > urgency.getAsDouble() * totalPages;
    }

    private boolean haveOthersWritten() {
        long before = position;
        position = log.endPosition();
        return position != before;
    }
}
