package io.thermocline.transaction;

import java.time.Duration;

/**
 * How a transaction behaves.
 *
 * @param snapshotIsolation one snapshot serves the whole transaction, which may not overwrite what that does not show;
 *     otherwise each read takes its own
 * @param sync commits, and reads that show other synced commits, wait for the log to reach the disk
 */
public record TransactionSettings(boolean snapshotIsolation, boolean sync, Duration lockTimeout) {}
