package io.thermocline.buffer;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.cold.Lifetime;
import io.thermocline.cold.PageStore;
import io.thermocline.swizzling.Frames;
import java.lang.foreign.MemorySegment;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Images that a checkpoint is waiting for, of pages that have changed again. They lie in frames that were free, so that
 * while memory is plentiful no writer waits for the disk on a checkpoint's account. Safe for many threads.
 *
 * <p>The page store must get a page's changes in order. So a shadow is staged before any later image of its page, and
 * before the page is freed.
 */
final class Shadows {
    private record Shadow(int frame, int length, long epoch, Lifetime lifetime, boolean freed) {}

    private final Frames frames;
    private final FrameSupply supply;
    private final PageStore store;
    private final ConcurrentMap<Long, Shadow> byPage = new ConcurrentHashMap<>();
    private final AtomicInteger count = new AtomicInteger();

    Shadows(Frames frames, FrameSupply supply, PageStore store) {
        this.frames = frames;
        this.supply = supply;
        this.store = store;
    }

    int count() {
        return count.get();
    }

    Set<Long> pageIds() {
        return byPage.keySet();
    }

    /** Fails if no frame is free. The page is latched. */
    boolean tryAdd(long pageId, long epoch, Lifetime lifetime, byte[] image, int length) {
        int frame = supply.poll();
        if (frame == Frames.NONE) {
            return false;
        }
        MemorySegment.copy(image, 0, frames.memory(frame), JAVA_BYTE, Frames.pageOffset(frame), length);
        count.incrementAndGet();
        byPage.put(pageId, new Shadow(frame, length, epoch, lifetime, false));
        return true;
    }

    /** Stages the page's shadow, if it has one, by way of a buffer. Fails if the page store has no room. */
    boolean tryStage(long pageId, byte[] buffer) {
        return count() == 0
                || byPage.computeIfPresent(pageId, (_, shadow) -> tryStage(pageId, shadow, buffer) ? null : shadow)
                        == null;
    }

    private boolean tryStage(long pageId, Shadow shadow, byte[] buffer) {
        MemorySegment.copy(
                frames.memory(shadow.frame), JAVA_BYTE, Frames.pageOffset(shadow.frame), buffer, 0, shadow.length);
        if (!store.tryStage(pageId, shadow.epoch, shadow.lifetime, buffer, shadow.length)) {
            return false;
        }
        if (shadow.freed) {
            store.free(pageId, shadow.epoch + 1);
        }
        supply.add(shadow.frame);
        count.decrementAndGet();
        return true;
    }

    /** Frees a page now, or else once its shadow is staged. */
    void free(long pageId, long epoch) {
        if (count() == 0
                || byPage.computeIfPresent(
                                pageId, (_, old) -> new Shadow(old.frame, old.length, old.epoch, old.lifetime, true))
                        == null) {
            store.free(pageId, epoch);
        }
    }
}
