package io.thermocline.buffer;

import io.thermocline.swizzling.Frames;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** The frames that hold no page, and a count by role of those that do. */
final class FrameSupply {
    private final Frames frames;
    private final AtomicIntegerArray resident = new AtomicIntegerArray(Role.values().length);
    private volatile int firstFree = Frames.NONE;

    FrameSupply(Frames frames) {
        this.frames = frames;
    }

    boolean isEmpty() {
        return firstFree == Frames.NONE && frames.count() >= frames.limit();
    }

    /** A free frame, or {@link Frames#NONE}. */
    int poll() {
        if (isEmpty()) {
            return Frames.NONE;
        }
        synchronized (this) {
            int frame = firstFree;
            if (frame != Frames.NONE) {
                firstFree = frames.next(frame);
                return frame;
            }
        }
        return frames.grow();
    }

    synchronized void add(int frame) {
        if (frame >= frames.limit()) {
            frames.setState(frame, FrameState.RETIRED);
            return;
        }
        frames.setState(frame, FrameState.FREE);
        frames.setNext(frame, firstFree);
        firstFree = frame;
    }

    /** Changes the capacity, and retires or recalls the empty frames that this concerns. */
    synchronized void resize(int capacity) {
        int oldLimit = frames.limit();
        frames.setCapacity(capacity);
        for (int frame = Math.min(frames.limit(), frames.count()) - 1; frame >= oldLimit; frame--) {
            if (frames.state(frame) == FrameState.RETIRED) {
                add(frame);
            }
        }
        if (frames.limit() < oldLimit) {
            int frame = firstFree;
            firstFree = Frames.NONE;
            while (frame != Frames.NONE) {
                int next = frames.next(frame);
                add(frame);
                frame = next;
            }
        }
    }

    void occupy(int frame, Role role) {
        frames.setRole(frame, role.ordinal());
        resident.incrementAndGet(role.ordinal());
    }

    /** Notes that a latched frame no longer holds its page. */
    void vacate(int frame) {
        resident.decrementAndGet(frames.role(frame));
        frames.setState(frame, FrameState.FREE);
    }

    int resident(Role role) {
        return resident.get(role.ordinal());
    }
}
