package io.thermocline.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.swizzling.Backoff;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.VirtualMemory;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class MemoryControlTest {
    private static final TransactionSettings ASYNC =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, false, Duration.ofMinutes(1));
    private static final List<StoreKind> KINDS =
            List.of(StoreKind.TIERED, StoreKind.DISK, StoreKind.MEMORY, StoreKind.VOLATILE);
    private static final int ROW_BYTES = 300;

    private final ManualScheduler scheduler = new ManualScheduler();
    private SimulatedDisk disk = new SimulatedDisk();
    private Instant now = Instant.EPOCH;
    private Storage storage;

    @AfterEach
    void close() {
        storage.abandon(new RuntimeException());
    }

    private void open(long bytes) {
        SimulatedDisk current = disk;
        Platform platform =
                new Platform(current, path -> SimulatedControlStore.open(current, path), scheduler, () -> now, 1);
        storage = new Storage(Path.of("/db"), platform, Budget.of(bytes), Sizes.GIB);
    }

    private void resize(long bytes) {
        storage.memory().resize(Budget.of(bytes), () -> {}, _ -> {});
    }

    private static byte[] bytes(int number, int length) {
        return ByteBuffer.allocate(length).putInt(number).array();
    }

    private Store filled(StoreKind kind, int rows) {
        Txn transaction = storage.transactions().begin(ASYNC);
        Store store = transaction.createStore(Stores.SYSTEM_SPACE, kind);
        transaction.commit();
        for (int key = 0; key < rows; key++) {
            put(store, key, 0);
        }
        return store;
    }

    private void put(Store store, int key, int value) {
        storage.throttle();
        Txn transaction = storage.transactions().begin(ASYNC);
        transaction.put(store, bytes(key, 4), bytes(value, ROW_BYTES));
        transaction.commit();
    }

    private int get(Store store, int key) {
        Txn transaction = storage.transactions().begin(ASYNC);
        byte[] value = transaction.get(store, bytes(key, 4));
        transaction.commit();
        return ByteBuffer.wrap(value).getInt();
    }

    private long missesOfReadingAll(Store store, int rows) {
        long before = store.heat().misses();
        IntStream.range(0, rows).forEach(key -> get(store, key));
        return store.heat().misses() - before;
    }

    @Test
    void aLargerPoolHoldsWhatDidNotFitAndASmallerOneLetsGo() {
        open(8 * Sizes.MIB);
        Store store = filled(StoreKind.DISK, 40_000);
        assertThat(missesOfReadingAll(store, 40_000)).isGreaterThan(1000);
        for (int round = 0; round < 2; round++) {
            resize(32 * Sizes.MIB);
            missesOfReadingAll(store, 40_000);
            assertThat(missesOfReadingAll(store, 40_000)).isZero();
            resize(8 * Sizes.MIB);
            assertThat(storage.pool().resident())
                    .isLessThanOrEqualTo(Budget.of(8 * Sizes.MIB).poolFrames());
            assertThat(missesOfReadingAll(store, 40_000)).isGreaterThan(1000);
        }
    }

    @Test
    void shrinkingGivesThePagesBackToTheSystem() {
        Assumptions.assumeTrue(VirtualMemory.isReleasable());
        open(32 * Sizes.MIB);
        filled(StoreKind.DISK, 60_000);
        Frames frames = storage.pool().frames();
        resize(12 * Sizes.MIB);
        // Only the system can have zeroed them, by taking them away.
        long kept = IntStream.range(frames.limit(), frames.count())
                .filter(frame -> frames.memory(frame)
                                .asSlice(Frames.pageOffset(frame), Frames.PAGE_BYTES)
                                .mismatch(MemorySegment.ofArray(new byte[Frames.PAGE_BYTES]))
                        >= 0)
                .count();
        assertThat(frames.count() - frames.limit()).isGreaterThan(2000);
        assertThat(kept).as("those at the edges of chunks").isLessThan(100);
    }

    @Test
    void shrinkingDemotesColdRowsAndKeepsMemoryPagesThatLayBeyondTheCut() {
        open(32 * Sizes.MIB);
        Store tiered = filled(StoreKind.TIERED, 40_000);
        Store memory = filled(StoreKind.MEMORY, 5000);
        Store fleeting = filled(StoreKind.VOLATILE, 5000);
        resize(10 * Sizes.MIB);
        assertThat(tiered.hotPages())
                .isBetween(100L, storage.transactions().tier().targetFrames() + 30L);
        assertThat(missesOfReadingAll(memory, 5000) + missesOfReadingAll(fleeting, 5000))
                .isZero();
    }

    @Test
    void aRefusedOrCancelledShrinkLeavesTheBudgetAsItWas() {
        open(32 * Sizes.MIB);
        Store memory = filled(StoreKind.MEMORY, 25_000);
        filled(StoreKind.DISK, 25_000);
        assertThatThrownBy(() -> resize(8 * Sizes.MIB)).hasMessageContaining("memory and volatile tablespaces hold");
        assertThatThrownBy(() -> storage.memory()
                        .resize(
                                Budget.of(16 * Sizes.MIB),
                                () -> {
                                    if (storage.pool().resident() < 3900) {
                                        throw new CancellationException();
                                    }
                                },
                                _ -> {}))
                .isInstanceOf(CancellationException.class);
        assertThat(storage.budget()).isEqualTo(Budget.of(32 * Sizes.MIB));
        assertThat(storage.pool().frames().capacity())
                .isEqualTo(storage.budget().poolFrames());
        assertThat(missesOfReadingAll(memory, 25_000)).isZero();
    }

    @Test
    void theBuffersOfALargeBudgetCountAgainstASmallOne() {
        open(256 * Sizes.MIB);
        assertThatThrownBy(() -> resize(16 * Sizes.MIB)).hasMessageContaining("opened with 256 MiB");
        resize(32 * Sizes.MIB);
        Budget budget = storage.budget();
        long poolBytes = (long) budget.poolFrames() * Frames.FRAME_BYTES;
        assertThat(poolBytes + budget.bufferBytes() + budget.sketchBytes()).isBetween(31 * Sizes.MIB, 32 * Sizes.MIB);
        assertThat(budget.memoryTablespaceBytes()).isLessThan(poolBytes * 9 / 10);
    }

    @Test
    void resizingUnderWritersAndCheckpointsLosesNoRowEvenToACrash() throws Exception {
        open(8 * Sizes.MIB);
        List<int[]> models = List.of(new int[20_000], new int[20_000], new int[3000], new int[3000]);
        List<Store> stores = IntStream.range(0, 4)
                .mapToObj(i -> filled(KINDS.get(i), models.get(i).length))
                .toList();
        AtomicBoolean done = new AtomicBoolean();
        AtomicInteger writes = new AtomicInteger();
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            List<Future<?>> workers = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                Store store = stores.get(i);
                int[] model = models.get(i);
                workers.add(threads.submit(() -> work(store, model, done, writes)));
            }
            workers.add(threads.submit(() -> {
                for (Random random = new Random(1); !done.get(); ) {
                    scheduler.stepAny(random);
                    if (random.nextInt(2000) == 0) {
                        storage.checkpoint();
                    }
                }
            }));
            try {
                for (int round = 0; round < Integer.getInteger("rounds", 8); round++) {
                    resize((round % 2 == 0 ? 14 + round % 16 : 8) * Sizes.MIB);
                    for (int from = writes.get();
                            writes.get() < from + 4000 && workers.stream().noneMatch(Future::isDone); ) {
                        Backoff.pause(100);
                    }
                }
            } finally {
                done.set(true);
            }
            for (Future<?> worker : workers) {
                worker.get();
            }
        }
        storage.log().awaitConfirmed(storage.log().endPosition());
        disk = disk.afterPowerLoss(new Random(1));
        storage.abandon(new RuntimeException());
        open(16 * Sizes.MIB);
        for (int i = 0; i < 3; i++) {
            Store store = storage.transactions().stores().get(stores.get(i).id());
            assertThat(IntStream.range(0, models.get(i).length)
                            .map(key -> get(store, key))
                            .toArray())
                    .isEqualTo(models.get(i));
        }
    }

    private void work(Store store, int[] model, AtomicBoolean done, AtomicInteger writes) {
        for (Random random = new Random(store.id()); !done.get(); writes.incrementAndGet()) {
            int key = random.nextInt(model.length);
            assertThat(get(store, key)).isEqualTo(model[key]);
            put(store, key, ++model[key]);
        }
    }

    @Test
    void heatIsExactWhileSmallCloseWhenLargeAndHalvesEveryTenMinutes() {
        open(8 * Sizes.MIB);
        Store store = filled(StoreKind.TIERED, 100);
        missesOfReadingAll(store, 40);
        assertThat(List.of(
                        store.heat().reads(),
                        store.heat().writes(),
                        store.heat().misses()))
                .containsExactly(40L, 100L, 0L);
        now = now.plus(Duration.ofMinutes(25));
        scheduler.step("cooler");
        assertThat(List.of(store.heat().reads(), store.heat().writes())).containsExactly(10L, 25L);
        IntStream.range(0, 200_000).forEach(i -> get(store, i % 100));
        assertThat(store.heat().reads()).isBetween(180_000L, 220_000L).isNotEqualTo(200_010L);
    }
}
