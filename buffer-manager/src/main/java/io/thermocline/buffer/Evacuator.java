package io.thermocline.buffer;

import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;

/**
 * Empties the frames that a smaller capacity has cut off, while the pool is in use. A cooling page is evicted. Any other
 * moves to a frame that eviction frees as usual, so the same pages stay as if the pool had always been this small.
 * Anchors stay where they are, since trees know their place.
 */
final class Evacuator {
    private final BufferPool pool;
    private final Frames frames;
    private final Latches latches;
    private final FrameSupply supply;
    private final Children children;
    private final WriteBack writeBack;
    private final Evictor evictor;

    Evacuator(BufferPool pool, FrameSupply supply, Children children, WriteBack writeBack, Evictor evictor) {
        this.pool = pool;
        this.frames = pool.frames();
        this.latches = pool.latches();
        this.supply = supply;
        this.children = children;
        this.writeBack = writeBack;
        this.evictor = evictor;
    }

    /** Empties the frames from {@code from} up to {@code to}, and releases their memory. */
    void evacuate(int from, int to, Runnable poll) {
        int emptyFrom = from;
        for (int frame = from; frame < to; frame++) {
            for (int attempt = 0; frames.exists(frame) && !isRetired(frame) && !isAnchor(frame); attempt++) {
                if (!tryEmpty(frame)) {
                    poll.run();
                    pool.backOff(attempt);
                }
            }
            if (!isRetired(frame)) {
                frames.release(emptyFrom, frame);
                emptyFrom = frame + 1;
            }
        }
        // On into the frames that went before, for the system page that the two ranges share.
        int end = to;
        while (end < frames.count() && end < to + Frames.CHUNK_FRAMES && isRetired(end)) {
            end++;
        }
        // The rest of the last chunk was never handed out, but it was touched when it was zeroed.
        frames.release(
                emptyFrom, end == frames.count() ? Math.ceilDiv(end, Frames.CHUNK_FRAMES) * Frames.CHUNK_FRAMES : end);
    }

    private boolean isRetired(int frame) {
        return frames.state(frame) == FrameState.RETIRED;
    }

    private boolean isAnchor(int frame) {
        return frames.state(frame) == FrameState.SWIZZLED && children.isAnchor(frame);
    }

    /** A frame that is free or loading belongs to some thread, which will soon fill it or give it back. */
    private boolean tryEmpty(int frame) {
        if (frames.state(frame) != FrameState.SWIZZLED) {
            return evictor.tryDiscard(frame);
        }
        int target = evictor.takeFrame();
        boolean moved = false;
        // Inside the gate, or a checkpoint's walk over the frames could miss a dirty page that moves behind it.
        int ticket = pool.gate().enter();
        try {
            moved = tryMove(frame, target);
            return moved;
        } finally {
            pool.gate().leave(ticket);
            supply.add(moved ? frame : target);
        }
    }

    private boolean tryMove(int frame, int target) {
        if (!latches.tryLatch(frame)) {
            return false;
        }
        int parent = frames.parent(frame);
        if (!isChild(frame) || !latches.tryLatch(parent)) {
            latches.unlatchUnchanged(frame);
            return false;
        }
        try {
            int offset = children.offsetOf(parent, Swip.toFrame(frame));
            boolean movable = offset != Children.ABSENT && writeBack.tryLeaveEndedEpoch(frame);
            if (movable) {
                copy(frame, target, parent);
                frames.setSwip(parent, offset, Swip.toFrame(target));
                supply.vacate(frame);
            }
            return movable;
        } finally {
            latches.unlatch(frame);
            latches.unlatch(parent);
        }
    }

    private boolean isChild(int frame) {
        return frames.state(frame) == FrameState.SWIZZLED && !children.isAnchor(frame);
    }

    private void copy(int frame, int target, int parent) {
        latches.latch(target);
        MemorySegment.copy(
                frames.memory(frame),
                Frames.pageOffset(frame),
                frames.memory(target),
                Frames.pageOffset(target),
                Frames.PAGE_BYTES);
        frames.setPageId(target, frames.pageId(frame));
        frames.setParent(target, parent);
        supply.occupy(target, Role.at(frames, frame));
        writeBack.move(frame, target);
        frames.setState(target, FrameState.SWIZZLED);
        pool.adoptChildren(target);
        latches.unlatch(target);
    }
}
