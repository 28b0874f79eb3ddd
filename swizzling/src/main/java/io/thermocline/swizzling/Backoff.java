package io.thermocline.swizzling;

/** How to wait for something that is held for nanoseconds, unless its holder was descheduled. */
public final class Backoff {
    private static final int SPINS = 32;
    private static final int YIELDS = 32;
    private static final int SLEEP_NANOS = 50_000;

    private Backoff() {}

    /** Pauses before retry number {@code attempt}, counted from 0. */
    @SuppressWarnings("ThreadPriorityCheck") // Yielding is how a descheduled holder gets this core.
    public static void pause(int attempt) {
        if (attempt < SPINS) {
            Thread.onSpinWait();
        } else if (attempt < SPINS + YIELDS) {
            Thread.yield();
        } else {
            sleep();
        }
    }

    /** Not a park, which a pending interrupt ends at once: virtual threads that never rest starve the holder. */
    private static void sleep() {
        boolean interrupted = Thread.interrupted();
        try {
            Thread.sleep(0, SLEEP_NANOS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
