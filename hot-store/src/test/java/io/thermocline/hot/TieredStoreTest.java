package io.thermocline.hot;

import static io.thermocline.hot.Rig.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TieredStoreTest {
    private static void work(Rig rig, int thread, int threads, int steps) {
        Random random = new Random(thread);
        RowAccess access = new RowAccess(rig.pool);
        NavigableMap<Integer, Integer> model = new TreeMap<>();
        for (int step = 1; step <= steps; step++) {
            int number = random.nextInt(random.nextBoolean() ? 300 / threads : 6000 / threads) * threads + thread;
            int choice = random.nextInt(100);
            if (choice < 40) {
                assertThat(rig.read(access, number)).isEqualTo(model.get(number));
            } else if (choice < 80) {
                rig.put(access, number, step);
                model.put(number, step);
            } else if (choice < 90) {
                rig.remove(access, number);
                model.remove(number);
            } else if (choice < 93) {
                boolean descending = random.nextBoolean();
                int end = number + random.nextInt(300);
                Map<Integer, Integer> rows =
                        Rig.drain(rig.store.scan(access, key(number), key(end), descending), end, descending);
                rows.keySet().removeIf(found -> found % threads != thread);
                assertThat(rows).isEqualTo(model.subMap(number, end));
            } else if (choice < 97) {
                rig.store.demote(access, key(random.nextInt(300)));
            } else if (thread == 0) {
                rig.scheduler.stepAny(random);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6})
    void behavesLikeASortedMapWhereverItsRowsAre(int threads) {
        try (Rig rig = new Rig(56);
                ExecutorService executor = Executors.newCachedThreadPool()) {
            IntStream.range(0, threads)
                    .mapToObj(thread ->
                            CompletableFuture.runAsync(() -> work(rig, thread, threads, 90_000 / threads), executor))
                    .toList()
                    .forEach(CompletableFuture::join);
            assertThat(rig.tier.promotions()).isGreaterThan(100);
            assertThat(rig.tier.demotions()).isGreaterThan(1000);
        }
    }

    /** Reads rows, nine in ten from a scattered hot set, and returns the page reads per row. */
    private static double missRate(Rig rig, Random random, int hotSet, int reads) {
        long before = rig.pages.reads();
        for (int i = 1; i <= reads; i++) {
            rig.read(
                    rig.access, random.nextInt(10) == 0 ? random.nextInt(100_000) : random.nextInt(4000) * 25 + hotSet);
            if (i % 500 == 0) {
                rig.scheduler.settle();
            }
        }
        return (double) (rig.pages.reads() - before) / reads;
    }

    @Test
    void scatteredHotRowsEndUpInMemoryAndAreReplacedWhenTheyCool() {
        try (Rig rig = new Rig(300)) {
            IntStream.range(0, 100_000).forEach(number -> rig.put(rig.access, number, 0));
            Random random = new Random(1);
            // Every cold leaf holds a hot row, so a cache of pages would miss nine reads in ten.
            for (int hotSet = 0; hotSet < 2; hotSet++) {
                missRate(rig, random, hotSet, 150_000);
                assertThat(missRate(rig, random, hotSet, 20_000)).isLessThan(0.12);
            }
        }
    }

    @Test
    void aScanWhoseFirstReadFailsCanBeRetried() {
        try (Rig rig = new Rig(64)) {
            rig.loadCold(10_000);
            PlainStore store = new PlainStore(rig.store.cold.tree(), false, rig.store.cold.trimmer());
            IntStream.range(0, 2000).forEach(i -> rig.store.locate(rig.access, key(300 + 30 * (i % 300))));
            RowCursor cursor = store.scan(rig.access, null, null, false);
            rig.pages.beforeRead(() -> {
                throw new DamageException("unreadable");
            });
            assertThatThrownBy(cursor::next).hasMessage("unreadable");
            rig.pages.beforeRead(() -> {});
            assertThat(Rig.drain(cursor, Integer.MAX_VALUE, false)).hasSize(10_000);
        }
    }

    @Test
    void aScanPromotesNothing() {
        try (Rig rig = new Rig(300)) {
            rig.loadCold(20_000);
            assertThat(Rig.drain(rig.store.scan(rig.access, null, null, false), Integer.MAX_VALUE, false))
                    .hasSize(20_000);
            assertThat(rig.tier.promotions()).isZero();
            assertThat(rig.tier.sampler.misses()).isZero();
        }
    }

    @Test
    void whileEverythingFitsTheColdTreeStaysEmpty() {
        try (Rig rig = new Rig(300)) {
            IntStream.range(0, 5000).forEach(number -> rig.put(rig.access, number, 0));
            rig.scheduler.settle();
            assertThat(rig.store.cold.tree().pages()).isZero();
        }
    }

    @Test
    void appendsNeverReadTheColdTree() {
        try (Rig rig = new Rig(300)) {
            IntStream.range(0, 50_000).forEach(number -> rig.put(rig.access, number, 0));
            assertThat(rig.store.cold.tree().pages()).isBetween(1300L, 1700L);
            assertThat(rig.pages.reads()).isLessThan(20);
        }
    }

    @Test
    void droppingACleanRowTouchesNoColdPage() {
        try (Rig rig = new Rig(64)) {
            rig.loadCold(10_000);
            rig.read(rig.access, 5);
            IntStream.range(0, 2000).forEach(i -> rig.store.locate(rig.access, key(300 + 30 * (i % 300))));
            long reads = rig.pages.reads();
            assertThat(rig.isHot(5)).isTrue();
            rig.store.demote(rig.access, key(5));
            assertThat(rig.isHot(5)).isFalse();
            assertThat(rig.pages.reads()).isEqualTo(reads);
        }
    }

    /** Reads rows by a rule, with the background jobs keeping up. */
    private static void readMany(Rig rig, int count, IntSupplier numbers) {
        for (int i = 0; i < count; i++) {
            rig.read(rig.access, numbers.getAsInt());
            if (i % 200 == 0) {
                rig.scheduler.settle();
            }
        }
    }

    @Test
    void flatTrafficPromotesFewRowsButAHotSetThatAppearsInItIsTakenIn() {
        try (Rig rig = new Rig(200)) {
            SplittableRandom random = new SplittableRandom(1);
            rig.loadCold(60_000);
            readMany(rig, 40_000, () -> random.nextInt(60_000));
            long before = rig.tier.promotions();
            readMany(rig, 20_000, () -> random.nextInt(60_000));
            assertThat(rig.tier.promotions() - before).isLessThan(20_000 / 25);

            readMany(rig, 20_000, () -> 29 * random.nextInt(2000));
            assertThat(IntStream.range(0, 2000).filter(i -> rig.isHot(29 * i)).count())
                    .isGreaterThan(1900);
        }
    }

    @Test
    void aLeafOfDirtyRowsGivesOneUpForAHotterRowAndDoesNotSplit() {
        try (Rig rig = new Rig(200)) {
            rig.loadCold(60_000);
            for (int number = 0; !rig.tier.isFull(); number += 10) {
                rig.put(rig.access, number, 1);
            }
            IntStream.range(60_000, 60_060).forEach(number -> rig.put(rig.access, number, 1));
            rig.tier.survey();
            long pages = rig.store.hotPages();
            for (int i = 0; i < 3 * 20; i++) {
                rig.read(rig.access, 3005 + 10 * (i / 3));
            }
            assertThat(IntStream.range(0, 20)).allMatch(i -> rig.isHot(3005 + 10 * i));
            assertThat(rig.store.hotPages()).isEqualTo(pages);
            assertThat(IntStream.range(250, 350).filter(i -> !rig.isHot(10 * i)))
                    .hasSizeBetween(18, 20)
                    .allMatch(i -> rig.read(rig.access, 10 * i) == 1);
        }
    }

    @Test
    void leavesThatShortScansReturnToGetAShareOfThePool() {
        try (Rig rig = new Rig(2000)) {
            SplittableRandom random = new SplittableRandom(1);
            rig.loadCold(9000);
            for (int number = 10_000; !rig.tier.isFull(); number++) {
                rig.put(rig.access, number, 1);
            }
            long faults = 0;
            for (int i = 0; i < 12_000; i++) {
                faults = i == 11_000 ? rig.access.faults() : faults;
                int from = random.nextInt(9000);
                assertThat(rig.store
                                .scan(rig.access, Rig.key(from), Rig.key(from + 1), false)
                                .next())
                        .isTrue();
                if (i % 100 == 0) {
                    rig.scheduler.settle();
                }
            }
            assertThat(rig.access.faults() - faults).isLessThan(100);
        }
    }
}
