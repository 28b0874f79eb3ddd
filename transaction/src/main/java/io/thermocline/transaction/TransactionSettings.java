package io.thermocline.transaction;

import java.time.Duration;

/**
 * How a transaction behaves when it begins.
 *
 * @param sync commits, and reads that show other synced commits, wait for the log to reach the disk
 * @param lockTimeout the longest wait for one lock; zero refuses to wait at all
 */
public record TransactionSettings(IsolationLevel isolation, boolean sync, Duration lockTimeout) {
    /** No lock timeout. */
    public static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

    /** For the database's own work beside traffic: it waits for neither the disk nor a lock. */
    public static final TransactionSettings IMPATIENT =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, false, Duration.ZERO);
}
