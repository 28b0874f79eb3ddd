package io.thermocline.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.DamageException;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.Scheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.io.StoreException;
import io.thermocline.io.ThreadScheduler;
import io.thermocline.log.LogOptions;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Creates, fills and drops stores of every kind. As a catalog would, the first store lists those that should exist. */
@Timeout(120)
class DroppedStoresTest {
    private static final TransactionSettings SYNCED =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, true, Duration.ZERO);
    private static final int SPACE = 1;

    /** What a store was filled with. */
    private record Contents(StoreKind kind, int rows) {}

    /** A database on a simulated disk, and what it should hold. */
    private static final class Run implements AutoCloseable {
        final Random random;
        SimulatedDisk disk = new SimulatedDisk();
        ManualScheduler scheduler;
        Storage storage;
        Stores stores;
        Map<Integer, Contents> committed = Map.of();
        Map<Integer, Contents> committing = Map.of();
        final Set<Integer> everCreated = new TreeSet<>();

        Run(long seed) {
            random = new Random(seed);
            open();
        }

        void open() {
            scheduler = new ManualScheduler();
            open(scheduler);
        }

        void open(Scheduler jobs) {
            SimulatedDisk current = disk;
            Platform platform = new Platform(
                    current, path -> SimulatedControlStore.open(current, path), jobs, () -> Instant.EPOCH, 2);
            Budget budget = new Budget(
                    Budget.MIN_BYTES,
                    64,
                    4096,
                    new ColdStoreOptions(256 << 10, 64 << 10),
                    new LogOptions(256 << 10, 64 << 10),
                    512 << 10);
            storage = new Storage(Path.of("/db"), platform, budget, Sizes.GIB);
            stores = storage.transactions().stores();
        }

        void crashAndReopen() {
            disk = disk.afterPowerLoss(random);
            close();
            open();
        }

        Txn begin() {
            return storage.transactions().begin(SYNCED);
        }

        long pages() {
            return stores.pageCounter(SPACE).getAsLong();
        }

        Store create(Txn transaction, Contents contents) {
            Store store = transaction.createStore(SPACE, contents.kind());
            for (int row = 0; row < contents.rows(); row++) {
                transaction.put(store, key(row), value(row));
            }
            transaction.put(storage.catalogStore(), key(store.id()), new byte[0]);
            return store;
        }

        Store createCommitted(Contents contents) {
            Txn transaction = begin();
            Store store = create(transaction, contents);
            transaction.commit();
            return store;
        }

        void drop(Txn transaction, int id) {
            transaction.dropStore(stores.get(id));
            transaction.delete(storage.catalogStore(), key(id));
        }

        void dropCommitted(int id) {
            Txn transaction = begin();
            drop(transaction, id);
            transaction.commit();
        }

        /** One random transaction, with checkpoints and background work at any point. */
        void transact() {
            Txn transaction = begin();
            Map<Integer, Contents> next = new TreeMap<>(committed);
            for (int left = 1 + random.nextInt(3); left > 0; left--) {
                Txn.Savepoint before = transaction.savepoint();
                Map<Integer, Contents> changed = new TreeMap<>(next);
                change(transaction, changed);
                inBackground();
                if (random.nextInt(5) == 0) {
                    transaction.rollbackTo(before);
                } else {
                    next = changed;
                }
            }
            if (random.nextInt(5) == 0) {
                transaction.rollback();
            } else {
                committing = next;
                transaction.commit();
                committed = next;
            }
            inBackground();
        }

        private void change(Txn transaction, Map<Integer, Contents> catalog) {
            if (random.nextInt(4) < catalog.size()) {
                int id = List.copyOf(catalog.keySet()).get(random.nextInt(catalog.size()));
                drop(transaction, id);
                catalog.remove(id);
            } else {
                StoreKind kind = StoreKind.values()[random.nextInt(StoreKind.values().length)];
                Contents contents = new Contents(kind, random.nextInt(kind.isInMemory() ? 8 : 150));
                int id = create(transaction, contents).id();
                everCreated.add(id);
                catalog.put(id, contents);
            }
        }

        private void inBackground() {
            if (random.nextInt(4) == 0) {
                storage.checkpoint();
            }
            for (int left = random.nextInt(8); left > 0; left--) {
                scheduler.stepAny(random);
            }
        }

        /** Returns whether the injected failure happened. */
        boolean work() {
            try {
                IntStream.range(0, 14).forEach(_ -> transact());
            } catch (StoreException e) {
                assertThat(disk.hasFailed()).as("unprovoked: %s", e).isTrue();
            }
            return disk.hasFailed();
        }

        void assertRecovered() {
            scheduler.settle();
            Set<Integer> listed = read(storage.catalogStore()).keySet();
            assertThat(listed).isIn(committed.keySet(), committing.keySet());
            Map<Integer, Contents> expected = listed.equals(committed.keySet()) ? committed : committing;
            for (int id : everCreated) {
                Contents contents = expected.get(id);
                if (contents == null || contents.kind() == StoreKind.TEMPORARY) {
                    assertThatThrownBy(() -> stores.get(id)).isInstanceOf(DamageException.class);
                } else {
                    assertRows(stores.get(id), contents.kind() == StoreKind.VOLATILE ? 0 : contents.rows());
                    dropCommitted(id);
                }
            }
            assertNothingIsLeft();
        }

        void assertRows(Store store, int count) {
            Map<Integer, byte[]> rows = read(store);
            assertThat(rows).hasSize(count);
            rows.forEach((row, value) -> assertThat(value).isEqualTo(value(row)));
        }

        void assertNothingIsLeft() {
            Txn transaction = begin();
            read(storage.catalogStore()).keySet().forEach(id -> transaction.delete(storage.catalogStore(), key(id)));
            transaction.commit();
            scheduler.settle();
            storage.checkpoint();
            assertThat(storage.transactions().state().stores()).hasSize(1);
            assertThat(List.of(
                            pages(),
                            stores.memoryPages(),
                            storage.pages().space().liveBytes()))
                    .containsOnly(0L);
        }

        private Map<Integer, byte[]> read(Store store) {
            Txn transaction = begin();
            Map<Integer, byte[]> rows = new TreeMap<>();
            for (RangeCursor cursor = transaction.view().scan(store, null, null, false); cursor.next(); ) {
                rows.put(ByteBuffer.wrap(cursor.key()).getInt(), cursor.value());
            }
            transaction.commit();
            return rows;
        }

        @Override
        public void close() {
            storage.abandon(new RuntimeException());
        }
    }

    private static byte[] key(int number) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }

    private static byte[] value(int row) {
        return Arrays.copyOf(key(row), row % 20 == 3 ? 9000 : 900);
    }

    @ParameterizedTest
    @ValueSource(longs = 1)
    void powerLossAtAnyStepKeepsTheCommittedStoresAndLeaksNoPage(long seed) {
        int step = 0;
        for (boolean failed = true; failed; step++) {
            try (Run run = new Run(seed)) {
                run.disk.failForeverAfter(step);
                failed = run.work();
                run.crashAndReopen();
                run.assertRecovered();
            } catch (AssertionError | StoreException e) {
                throw new AssertionError("after power loss at step " + step + " of seed " + seed, e);
            }
        }
        assertThat(step).isGreaterThan(100);
    }

    @Tag("full")
    @ParameterizedTest
    @ValueSource(longs = {2, 3, 4, 5, 6, 7})
    void otherWorkloadsSurviveTheSame(long seed) {
        powerLossAtAnyStepKeepsTheCommittedStoresAndLeaksNoPage(seed);
    }

    @Test
    void anyMixOfKindsSurvivesACrashAndAnotherWhilePagesAreFreed() {
        for (int seed = 100; seed < 130; seed++) {
            try (Run run = new Run(seed)) {
                run.work();
                run.crashAndReopen();
                run.inBackground();
                run.inBackground();
                run.crashAndReopen();
                run.assertRecovered();
            } catch (AssertionError | StoreException e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TIERED", "DISK", "TEMPORARY"})
    void freeingALargeStoreResumesAfterACrashAtEachOfItsSteps(StoreKind kind) {
        try (Run run = new Run(1)) {
            run.dropCommitted(run.createCommitted(new Contents(kind, 4000)).id());
            int crashes = 0;
            for (; run.pages() > 0; crashes++) {
                long before = run.pages();
                while (run.pages() >= before) {
                    run.storage.transactions().purge();
                }
                long left = run.pages();
                run.storage.checkpoint();
                run.crashAndReopen();
                assertThat(run.pages()).isEqualTo(left);
            }
            assertThat(crashes).isGreaterThan(3);
            run.assertNothingIsLeft();
        }
    }

    @Test
    void aDroppedStoreStaysReadableForOlderSnapshotsAndIsThenRefused() {
        try (Run run = new Run(1)) {
            Store store = run.createCommitted(new Contents(StoreKind.TIERED, 300));
            Txn reader = run.begin();
            View view = reader.view();
            run.dropCommitted(store.id());
            run.scheduler.settle();
            assertThat(view.read(store, key(299), new ValueBuffer())).isTrue();

            view.close();
            RangeCursor tooLate = reader.view().scan(store, null, null, false);
            assertThat(tooLate.next()).isTrue();
            run.scheduler.settle();
            assertThatThrownBy(tooLate::next).hasMessageContaining("has been dropped");
            assertThatThrownBy(() -> reader.get(store, key(1))).hasMessageContaining("has been dropped");
            assertThatThrownBy(() -> reader.put(store, key(1), value(1))).hasMessageContaining("has been dropped");
            reader.commit();
            run.assertNothingIsLeft();
        }
    }

    @Test
    void nobodyElseMayWriteToAStoreBeforeItsCreationCommits() {
        try (Run run = new Run(1)) {
            Store store = run.begin().createStore(SPACE, StoreKind.DISK);
            assertThatThrownBy(() -> run.begin().put(store, key(1), value(1)))
                    .hasMessageContaining("has not been committed");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTemporaryStoreOutgrowsMemoryWithoutTheLogAndIsGoneAfterReopening(boolean cleanly) {
        try (Run run = new Run(1)) {
            long logEnd = run.storage.log().endPosition();
            Store store = run.createCommitted(new Contents(StoreKind.TEMPORARY, 1000));
            assertThat(run.storage.log().endPosition() - logEnd).isLessThan(100);
            run.assertRows(store, 1000);
            run.begin().put(store, key(3), value(23));
            run.storage.checkpoint();
            if (cleanly) {
                run.storage.close();
            }
            run.crashAndReopen();
            assertThatThrownBy(() -> run.stores.get(store.id())).isInstanceOf(DamageException.class);
            run.assertNothingIsLeft();
        }
    }

    @Test
    void storesComeAndGoOnSeveralThreadsBesideTheBackgroundJobs() {
        try (Run run = new Run(1)) {
            run.storage.close();
            run.open(new ThreadScheduler());
            Store kept = run.createCommitted(new Contents(StoreKind.TIERED, 300));
            try (ExecutorService threads = Executors.newCachedThreadPool()) {
                Stream.of(StoreKind.TIERED, StoreKind.TIERED, StoreKind.TEMPORARY)
                        .map(kind -> CompletableFuture.runAsync(() -> churn(run, kind), threads))
                        .toList()
                        .forEach(CompletableFuture::join);
            }
            run.crashAndReopen();
            run.assertRows(run.stores.get(kept.id()), 300);
            run.dropCommitted(kept.id());
            run.assertNothingIsLeft();
        }
    }

    private static void churn(Run run, StoreKind kind) {
        for (int round = 0; round < Integer.getInteger("rounds", 30); round++) {
            run.storage.throttle();
            Store store = run.createCommitted(new Contents(kind, 100));
            run.assertRows(store, 100);
            run.dropCommitted(store.id());
        }
    }
}
