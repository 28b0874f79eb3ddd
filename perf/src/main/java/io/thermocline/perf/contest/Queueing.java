package io.thermocline.perf.contest;

import org.HdrHistogram.Histogram;

/**
 * Latencies free of coordinated omission. A thread runs its operations back to back, and each is charged what it would
 * have waited had requests come at a fixed pace (Lindley's recurrence). So a stall counts against every request that would
 * have queued behind it, and no sleep of the driver's own gets into the figures.
 */
final class Queueing {
    final Histogram latencyNanos = new Histogram(2);

    private final long paceNanos;
    private long waitNanos;

    Queueing(long paceNanos) {
        this.paceNanos = paceNanos;
    }

    void served(long nanos) {
        latencyNanos.recordValue(waitNanos + nanos);
        waitNanos = Math.max(0, waitNanos + nanos - paceNanos);
    }
}
