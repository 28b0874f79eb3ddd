package io.thermocline.buffer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import io.thermocline.io.ManualScheduler;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Pages here hold one number, and each hangs from an anchor of its own. */
class BufferPoolTest {
    private static final int FRAMES = 64;

    private static final class NumberFormat implements PageFormat {
        @Override
        public int childCount(MemorySegment memory, long page) {
            return 0;
        }

        @Override
        public int swipOffset(MemorySegment memory, long page, int child) {
            throw new AssertionError("these pages have no children");
        }

        @Override
        public int pack(byte[] page) {
            return Long.BYTES;
        }

        @Override
        public boolean unpack(MemorySegment memory, long page, int packedLength) {
            return packedLength == Long.BYTES;
        }
    }

    private final MemoryPageStore store = new MemoryPageStore();
    private final ManualScheduler scheduler = new ManualScheduler();
    private final BufferPool pool = new BufferPool(FRAMES, new NumberFormat(), store, 1, scheduler);
    private final Frames frames = pool.frames();

    @AfterEach
    void close() {
        pool.close();
    }

    private Anchor create(long number, Residency residency) {
        Anchor anchor = pool.newAnchor(Swip.NONE);
        int frame = pool.takeFrame();
        pool.createPage(frame, anchor.frame(), 1, residency, false);
        frames.setSwip(frame, 0, number);
        frames.setSwip(anchor.frame(), anchor.offset(), Swip.toFrame(frame));
        pool.latches().unlatch(frame);
        return anchor;
    }

    private List<Anchor> createMany(int count, Residency residency) {
        return IntStream.range(0, count)
                .mapToObj(number -> create(number, residency))
                .toList();
    }

    private long swip(Anchor anchor) {
        return frames.swip(anchor.frame(), anchor.offset());
    }

    private int visit(Anchor anchor, Intent intent) {
        Visit visit = new Visit();
        while (true) {
            visit.moveTo(anchor.frame(), pool.latches().awaitVersion(anchor.frame()));
            long swip = swip(anchor);
            if (Swip.isSwizzled(swip)) {
                return Swip.frame(swip);
            }
            if (pool.follow(visit, anchor.offset(), swip, Residency.COLD, intent)) {
                return visit.frame;
            }
        }
    }

    private long read(Anchor anchor, Intent intent) {
        return frames.swip(visit(anchor, intent), 0);
    }

    /** The first page that is in no frame. */
    private Anchor evicted(List<Anchor> pages) {
        Set<Long> inFrames = IntStream.range(0, FRAMES).mapToObj(frames::pageId).collect(Collectors.toSet());
        return pages.stream()
                .filter(page -> !inFrames.contains(pool.pageIdAt(page)))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void pagesComeBackFromTheStoreAsTheyLeft() {
        List<Anchor> pages = createMany(10 * FRAMES, Residency.COLD);
        for (int number = 0; number < pages.size(); number++) {
            assertThat(read(pages.get(number), Intent.READ)).isEqualTo(number);
        }
        assertThat(store.reads()).isGreaterThan(8L * FRAMES);
    }

    @Test
    void aSecondTouchSwizzlesAPageWithoutAnotherRead() {
        Anchor page = evicted(createMany(4 * FRAMES, Residency.COLD));
        read(page, Intent.READ);
        assertThat(Swip.isSwizzled(swip(page))).isFalse();
        read(page, Intent.READ);
        assertThat(Swip.isSwizzled(swip(page))).isTrue();
        assertThat(store.reads()).isEqualTo(1);
    }

    @Test
    void aPageChangedAtItsFirstTouchKeepsCoolingAndIsWrittenBack() {
        List<Anchor> pages = createMany(4 * FRAMES, Residency.COLD);
        Anchor page = evicted(pages);
        int frame = visit(page, Intent.WRITE);
        assertThat(pool.tryChange(frame, pool.latches().awaitVersion(frame))).isTrue();
        frames.setSwip(frame, 0, -1);
        pool.latches().unlatch(frame);
        assertThat(Swip.isSwizzled(swip(page))).isFalse();

        createMany(2 * FRAMES, Residency.COLD);
        assertThat(read(page, Intent.READ)).isEqualTo(-1);
        assertThat(store.reads()).isEqualTo(2);
    }

    @Test
    void aScanLeavesTheSwizzledPagesAlone() {
        List<Anchor> pages = createMany(10 * FRAMES, Residency.COLD);
        pages.forEach(page -> read(page, Intent.SCAN));
        List<Anchor> swizzled =
                pages.stream().filter(page -> Swip.isSwizzled(swip(page))).toList();
        pages.forEach(page -> read(page, Intent.SCAN));
        assertThat(swizzled).hasSizeGreaterThan(FRAMES / 4).allMatch(page -> Swip.isSwizzled(swip(page)));
    }

    @Test
    void aPageReadAheadIsNotReadAgain() {
        Anchor page = evicted(createMany(4 * FRAMES, Residency.COLD));
        pool.readAhead(page.frame(), swip(page), Residency.COLD);
        scheduler.settle();
        assertThat(store.reads()).as("an anchor is no cold page's parent").isZero();
        frames.setRole(page.frame(), Role.COLD_INNER.ordinal());
        pool.readAhead(page.frame(), swip(page), Residency.COLD);
        scheduler.settle();
        frames.setRole(page.frame(), Role.FIXED.ordinal());
        assertThat(store.reads()).isEqualTo(1);
        read(page, Intent.SCAN);
        assertThat(store.reads()).isEqualTo(1);
    }

    @Test
    void concurrentFaultsShareOneReadAndHoldUpNobodyElse() throws Exception {
        Anchor pinned = create(-7, Residency.PINNED);
        List<Anchor> pages = createMany(4 * FRAMES, Residency.COLD);
        Anchor page = evicted(pages);
        Semaphore finishRead = new Semaphore(0);
        store.beforeRead(finishRead::acquireUninterruptibly);
        Queue<Long> numbers = new ConcurrentLinkedQueue<>();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            Thread thread = Thread.ofPlatform().start(() -> numbers.add(read(page, Intent.READ)));
            threads.add(thread);
            while (thread.getState() != Thread.State.WAITING) {
                Thread.onSpinWait();
            }
        }
        assertThat(read(pinned, Intent.READ)).isEqualTo(-7);
        finishRead.release(4);
        for (Thread thread : threads) {
            thread.join();
        }
        assertThat(numbers).hasSize(4).containsOnly((long) pages.indexOf(page));
        assertThat(store.reads()).isEqualTo(1);
    }

    @Test
    void aFailedReadLosesNoFrameAndCanBeRepeated() {
        List<Anchor> pages = createMany(4 * FRAMES, Residency.COLD);
        Anchor page = evicted(pages);
        store.beforeRead(() -> {
            throw new DamageException("unreadable");
        });
        for (int i = 0; i < 2 * FRAMES; i++) {
            assertThatThrownBy(() -> read(page, Intent.READ)).hasMessage("unreadable");
        }
        store.beforeRead(() -> {});
        assertThat(read(page, Intent.READ)).isEqualTo(pages.indexOf(page));
    }

    @Test
    void readsGoOnWhileWritesFail() {
        List<Anchor> pages = createMany(4 * FRAMES, Residency.COLD);
        pages.forEach(page -> read(page, Intent.RESHAPE));
        createMany(FRAMES / 2, Residency.COLD);
        store.failWrites(true);
        for (int number = 0; number < pages.size(); number++) {
            assertThat(read(pages.get(number), Intent.READ)).isEqualTo(number);
        }
        assertThatThrownBy(() -> createMany(2 * FRAMES, Residency.COLD)).hasMessage("no space left");
    }

    @Test
    void pinnedAndVolatilePagesOutlastAnyTraffic() {
        List<Anchor> kept = new ArrayList<>(createMany(FRAMES / 3, Residency.PINNED));
        kept.addAll(createMany(FRAMES / 3, Residency.VOLATILE));
        createMany(10 * FRAMES, Residency.COLD).forEach(page -> read(page, Intent.RESHAPE));
        assertThat(kept).allMatch(page -> Swip.isSwizzled(swip(page)));
    }

    @Test
    void aPoolOfNothingButVolatilePagesSaysSo() {
        assertThatThrownBy(() -> createMany(FRAMES, Residency.VOLATILE))
                .hasMessageContaining("raise the memory budget");
    }
}
