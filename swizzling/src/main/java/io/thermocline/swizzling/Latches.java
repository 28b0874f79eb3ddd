package io.thermocline.swizzling;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.invoke.VarHandle;

/**
 * The latch of each frame, in one word.
 *
 * <pre>
 * bits 17..63  number of changes
 * bit  16      held exclusively
 * bits  0..15  number of shared holders
 * </pre>
 *
 * A <i>version</i> is the word of an unheld latch. An optimistic reader takes the version, reads, and
 * {@linkplain #validate validates}; it writes no shared memory, and must tolerate garbage until then. The count never
 * resets, so a version also proves that the frame still holds the same page.
 */
public final class Latches {
    private static final long SHARED = 0xFFFF;
    private static final long EXCLUSIVE = 1L << 16;
    private static final VarHandle WORD = JAVA_LONG.varHandle();

    private final Frames frames;

    public Latches(Frames frames) {
        this.frames = frames;
    }

    /** The frame's version, once no writer holds it. */
    public long awaitVersion(int frame) {
        long word = word(frame);
        for (int attempt = 0; (word & EXCLUSIVE) != 0; attempt++) {
            Backoff.pause(attempt);
            word = word(frame);
        }
        return word & ~SHARED;
    }

    /** The frame's version, without waiting. If a writer holds it, the version from before that writer. */
    public long peekVersion(int frame) {
        return word(frame) & ~(SHARED | EXCLUSIVE);
    }

    /** Whether everything read from the frame since {@code version} was taken is true. */
    public boolean validate(int frame, long version) {
        VarHandle.acquireFence();
        return (word(frame) & ~SHARED) == version;
    }

    /** Takes the latch exclusively if it is free and still at {@code version}. */
    public boolean tryLatch(int frame, long version) {
        return compareAndSet(frame, version, version | EXCLUSIVE);
    }

    public boolean tryLatch(int frame) {
        return tryLatch(frame, peekVersion(frame));
    }

    /** Waits for the latch. The caller holds no other, or the frame is one that nobody else can reach. */
    public void latch(int frame) {
        for (int attempt = 0; !tryLatch(frame); attempt++) {
            Backoff.pause(attempt);
        }
    }

    /** Releases an exclusive latch, and returns the new version. */
    public long unlatch(int frame) {
        return release(frame, word(frame) + EXCLUSIVE);
    }

    /** Releases an exclusive latch under which the page did not change, so that readers need not start over. */
    public void unlatchUnchanged(int frame) {
        release(frame, word(frame) - EXCLUSIVE);
    }

    /** Keeps writers out, if the frame is still at {@code version}. */
    public boolean tryShare(int frame, long version) {
        while (true) {
            long word = word(frame);
            if ((word & ~SHARED) != version || (word & SHARED) == SHARED) {
                return false;
            }
            if (compareAndSet(frame, word, word + 1)) {
                return true;
            }
        }
    }

    public void unshare(int frame) {
        var _ = (long) WORD.getAndAdd(frames.memory(frame), Frames.headerOffset(frame), -1L);
    }

    private long word(int frame) {
        return (long) WORD.getVolatile(frames.memory(frame), Frames.headerOffset(frame));
    }

    private boolean compareAndSet(int frame, long expected, long word) {
        return WORD.compareAndSet(frames.memory(frame), Frames.headerOffset(frame), expected, word);
    }

    private long release(int frame, long word) {
        WORD.setRelease(frames.memory(frame), Frames.headerOffset(frame), word);
        return word;
    }
}
