package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.time.Duration;

/** What may end a call early: a cancel from another thread, an interrupt, or its time running out. */
final class Watch {
    private volatile boolean cancelled;
    private long limitNanos;
    private long startNanos;

    /** What earlier calls for the same statement took. */
    private long usedNanos;

    void cancel() {
        cancelled = true;
    }

    /** Forgets a cancel that came too late for the statement before. */
    void reset() {
        usedNanos = 0;
        if (cancelled) {
            cancelled = false;
        }
    }

    /** Starts the clock for the shorter of two limits, where zero is none. */
    void start(Duration one, Duration other) {
        limitNanos = (one.isZero() || (!other.isZero() && other.compareTo(one) < 0) ? other : one).toNanos();
        if (limitNanos != 0) {
            startNanos = System.nanoTime();
        }
    }

    void pause() {
        if (limitNanos != 0) {
            usedNanos += System.nanoTime() - startNanos;
        }
    }

    void check() {
        if (cancelled) {
            throw stop("user request");
        }
        if (Thread.currentThread().isInterrupted()) {
            throw stop("an interrupt");
        }
        if (limitNanos != 0 && usedNanos + System.nanoTime() - startNanos > limitNanos) {
            throw stop("statement timeout");
        }
    }

    static SqlException stop(String cause) {
        return new SqlException(SqlState.CANCELED, "canceling statement due to " + cause);
    }
}
