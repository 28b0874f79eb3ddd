package io.thermocline.swizzling;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A section that many threads pass through cheaply, and that one thread can empty and shut. Passers count themselves
 * in stripes, so that they share no cache line. A thread never enters twice.
 */
public final class Gate {
    public static final int SHUT = -1;

    private static final int STRIPES = 64;
    private static final int STRIDE = 128 / Integer.BYTES;

    private final AtomicIntegerArray inside = new AtomicIntegerArray((STRIPES + 1) * STRIDE);
    private volatile boolean shut;

    /** Enters and returns a ticket for {@link #leave}, or returns {@link #SHUT}. */
    public int tryEnter() {
        int ticket = (1 + (int) (Thread.currentThread().threadId() & (STRIPES - 1))) * STRIDE;
        inside.getAndIncrement(ticket);
        if (shut) {
            leave(ticket);
            return SHUT;
        }
        return ticket;
    }

    /** Enters as soon as the gate is open, and returns a ticket for {@link #leave}. */
    public int enter() {
        int ticket = tryEnter();
        for (int attempt = 0; ticket == SHUT; attempt++) {
            Backoff.pause(attempt);
            ticket = shut ? SHUT : tryEnter();
        }
        return ticket;
    }

    public void leave(int ticket) {
        inside.getAndDecrement(ticket);
    }

    /** Turns newcomers away, and waits until everyone inside has left. */
    public void shut() {
        shut = true;
        for (int stripe = 1; stripe <= STRIPES; stripe++) {
            for (int attempt = 0; inside.get(stripe * STRIDE) != 0; attempt++) {
                Backoff.pause(attempt);
            }
        }
    }

    public void open() {
        shut = false;
    }
}
