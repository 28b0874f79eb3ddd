package io.thermocline.buffer;

import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Swip;

/** Looks through the swips of a frame whose latch the caller holds. */
final class Children {
    static final int ABSENT = -1;

    private final Frames frames;
    private final PageFormat format;

    Children(Frames frames, PageFormat format) {
        this.frames = frames;
        this.format = format;
    }

    boolean isAnchor(int frame) {
        return frames.pageId(frame) == Swip.NONE;
    }

    int count(int frame) {
        return isAnchor(frame)
                ? Frames.PAGE_BYTES / Swip.BYTES
                : format.childCount(frames.memory(frame), Frames.pageOffset(frame));
    }

    int offset(int frame, int child) {
        return isAnchor(frame)
                ? child * Swip.BYTES
                : format.swipOffset(frames.memory(frame), Frames.pageOffset(frame), child);
    }

    /** Where the frame holds {@code swip}, or {@link #ABSENT}. The frame may be in any state. */
    int offsetOf(int frame, long swip) {
        int count = frames.state(frame) == FrameState.SWIZZLED ? count(frame) : 0;
        for (int child = 0; child < count; child++) {
            int offset = offset(frame, child);
            if (frames.swip(frame, offset) == swip) {
                return offset;
            }
        }
        return ABSENT;
    }

    /** The frame of some swizzled child, or {@link Frames#NONE}. */
    int anySwizzled(int frame) {
        for (int child = count(frame) - 1; child >= 0; child--) {
            long swip = frames.swip(frame, offset(frame, child));
            if (Swip.isSwizzled(swip)) {
                return Swip.frame(swip);
            }
        }
        return Frames.NONE;
    }
}
