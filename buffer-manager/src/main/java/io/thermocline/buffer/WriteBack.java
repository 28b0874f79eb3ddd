package io.thermocline.buffer;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.cold.Lifetime;
import io.thermocline.cold.PageStore;
import io.thermocline.io.StoreException;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;

/**
 * Tracks dirty pages, and hands their images to the page store's write buffer.
 *
 * <p>A dirty page is marked with the epoch in which it changed. At most two epochs are alive, the current one and that
 * of a checkpoint being written, so the mark is the epoch's parity. A page is staged or {@linkplain Shadows shadowed} before it is first changed in the
 * newer epoch; the checkpoint therefore gets every page as it was when the gate was shut.
 */
final class WriteBack {
    private static final int CLEAN = 0;

    private final Frames frames;
    private final Latches latches;
    private final Children children;
    private final PageFormat format;
    private final PageStore store;
    private final Shadows shadows;
    private final Queue<byte[]> spareImages = new MpmcAtomicArrayQueue<>(16);
    private final AtomicLong dirtyings = new AtomicLong();
    private final AtomicLong cleanings = new AtomicLong();
    private volatile long epoch;

    /** The page store takes no writes, so the pages that are still clean are kept so: reads need frames to evict. */
    private volatile boolean starved;

    WriteBack(Frames frames, FrameSupply supply, Latches latches, PageFormat format, PageStore store, long epoch) {
        this.frames = frames;
        this.latches = latches;
        this.children = new Children(frames, format);
        this.format = format;
        this.store = store;
        this.shadows = new Shadows(frames, supply, store);
        this.epoch = epoch;
    }

    private static int markOf(long epoch) {
        return 1 + (int) (epoch & 1);
    }

    long epoch() {
        return epoch;
    }

    /** Starts the next epoch, and returns the one that ended. The gate is shut. */
    long endEpoch() {
        long ended = epoch;
        epoch = ended + 1;
        return ended;
    }

    /** Readies a latched frame for a change inside the gate. Fails if that needs room in a full write buffer. */
    boolean tryDirty(int frame) {
        int mark = markOf(epoch);
        if (frames.dirtyMark(frame) == mark || frames.role(frame) == Role.FIXED.ordinal()) {
            return true;
        }
        if (starved || !tryHandOver(frame, true)) {
            return false;
        }
        markDirty(frame);
        return true;
    }

    /** Notes a change of this epoch to a latched page that is clean or new. */
    void markDirty(int frame) {
        if (frames.role(frame) != Role.FIXED.ordinal()) {
            frames.setDirtyMark(frame, markOf(epoch));
            dirtyings.incrementAndGet();
        }
    }

    /** Has a latched frame take the place of another, whose page it now holds. */
    void move(int from, int to) {
        frames.setDirtyMark(to, frames.dirtyMark(from));
        frames.setDirtyMark(from, CLEAN);
    }

    long dirtyings() {
        return dirtyings.get();
    }

    long dirtyPages() {
        long cleaned = cleanings.get(); // First, so that the difference is never negative.
        return dirtyings.get() - cleaned + shadows.count();
    }

    boolean isStarved() {
        return starved;
    }

    /** Writes out the page store's buffer. From a failure until the next success, no clean page is made dirty. */
    void flush() {
        try {
            store.flush();
            starved = false;
        } catch (StoreException e) {
            starved = true;
            throw e;
        }
    }

    /** Stages a latched frame's page if a checkpoint is waiting for it. The caller is inside the gate. */
    boolean tryLeaveEndedEpoch(int frame) {
        return frames.dirtyMark(frame) == markOf(epoch) || tryClean(frame);
    }

    void forget(int frame) {
        if (frames.dirtyMark(frame) != CLEAN) {
            frames.setDirtyMark(frame, CLEAN);
            cleanings.incrementAndGet();
        }
    }

    /** Stages a latched frame's page if it is dirty. Fails if the write buffer is full. */
    boolean tryClean(int frame) {
        return tryHandOver(frame, false);
    }

    private boolean tryHandOver(int frame, boolean mayShadow) {
        int mark = frames.dirtyMark(frame);
        if (mark == CLEAN) {
            return true;
        }
        long current = epoch;
        long imageEpoch = mark == markOf(current) ? current : current - 1;
        long pageId = frames.pageId(frame);
        Role role = Role.at(frames, frame);
        Lifetime lifetime = role == Role.HOT || role == Role.COLD_INNER ? Lifetime.SHORT : Lifetime.LONG;
        byte[] image = takeImage();
        boolean done = shadows.tryStage(pageId, image);
        if (done) {
            copyUnswizzled(frame, image);
            int length = format.pack(image);
            done = (mayShadow && shadows.tryAdd(pageId, imageEpoch, lifetime, image, length))
                    || store.tryStage(pageId, imageEpoch, lifetime, image, length);
        }
        spareImages.offer(image);
        if (done) {
            VarHandle.releaseFence(); // A checkpoint that misses the mark must find the shadow.
            forget(frame);
        }
        return done;
    }

    private byte[] takeImage() {
        return Objects.requireNonNullElseGet(spareImages.poll(), () -> new byte[Frames.PAGE_BYTES]);
    }

    /** Frees the page of a latched frame. */
    void free(int frame) {
        shadows.free(frames.pageId(frame), epoch);
        forget(frame);
    }

    private void copyUnswizzled(int frame, byte[] image) {
        MemorySegment.copy(frames.memory(frame), JAVA_BYTE, Frames.pageOffset(frame), image, 0, image.length);
        for (int child = children.count(frame) - 1; child >= 0; child--) {
            int offset = children.offset(frame, child);
            long swip = Swip.read(image, offset);
            if (Swip.isSwizzled(swip)) {
                Swip.write(image, offset, frames.pageId(Swip.frame(swip)));
            }
        }
    }

    /** Stages every page that is still dirty from the epoch that ended last, and runs {@code pace} after each. */
    void cleanEndedEpoch(Runnable pace) {
        int mark = markOf(epoch - 1);
        for (int frame = 0; frame < frames.count(); frame++) {
            if (frames.dirtyMark(frame) == mark) {
                while (!tryCleanIfMarked(frame, mark)) {
                    flush();
                }
                pace.run();
            }
        }
        VarHandle.acquireFence();
        byte[] image = takeImage();
        for (long pageId : shadows.pageIds()) {
            while (!shadows.tryStage(pageId, image)) {
                flush();
            }
            pace.run();
        }
        spareImages.offer(image);
    }

    private boolean tryCleanIfMarked(int frame, int mark) {
        latches.latch(frame);
        try {
            return frames.dirtyMark(frame) != mark || tryClean(frame);
        } finally {
            latches.unlatchUnchanged(frame);
        }
    }
}
