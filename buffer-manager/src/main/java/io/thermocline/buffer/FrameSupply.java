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
        return firstFree == Frames.NONE && frames.count() == frames.capacity();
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
        frames.setState(frame, FrameState.FREE);
        frames.setNext(frame, firstFree);
        firstFree = frame;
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
