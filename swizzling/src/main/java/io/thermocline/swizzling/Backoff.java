package io.thermocline.swizzling;

import java.util.concurrent.locks.LockSupport;

/** How to wait for something that is held for nanoseconds, unless its holder was descheduled. */
public final class Backoff {
    private static final int SPINS = 32;
    private static final int YIELDS = 32;
    private static final long PARK_NANOS = 50_000;

    private Backoff() {}

    /** Pauses before retry number {@code attempt}, counted from 0. */
    @SuppressWarnings("ThreadPriorityCheck") // Yielding is how a descheduled holder gets this core.
    public static void pause(int attempt) {
        if (attempt < SPINS) {
            Thread.onSpinWait();
        } else if (attempt < SPINS + YIELDS || Thread.currentThread().isInterrupted()) {
            Thread.yield();
        } else {
            LockSupport.parkNanos(PARK_NANOS);
        }
    }
}
