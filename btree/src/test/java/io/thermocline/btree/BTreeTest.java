package io.thermocline.btree;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.buffer.MemoryPageStore;
import io.thermocline.buffer.Residency;
import io.thermocline.io.ManualScheduler;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BTreeTest {
    private final MemoryPageStore store = new MemoryPageStore();
    private final ManualScheduler scheduler = new ManualScheduler();
    private final BufferPool pool = new BufferPool(48, new NodeFormat(), store, 1, scheduler);
    private final BTree tree = new BTree(pool, 1, Residency.COLD, TreeState.EMPTY, change -> {});
    private final Leaf leaf = new Leaf(pool);

    /** Ways to draw keys, each hard on another part of the layout. */
    enum Shape {
        NUMBERS,
        /** Zero bytes and keys that are prefixes of each other, which heads alone cannot tell apart. */
        TINY,
        LONG_SHARED_PREFIXES,
        LONGEST;

        byte[] key(Random random) {
            return switch (this) {
                case NUMBERS -> number(random.nextInt(4000));
                case TINY -> {
                    byte[] key = new byte[random.nextInt(8)];
                    for (int i = 0; i < key.length; i++) {
                        key[i] = (byte) (random.nextInt(3) - 1);
                    }
                    yield key;
                }
                case LONG_SHARED_PREFIXES -> padded(random, 5 + 330 * random.nextInt(4));
                case LONGEST -> padded(random, BTree.MAX_KEY_BYTES);
            };
        }

        private static byte[] padded(Random random, int length) {
            byte[] key = new byte[length];
            key[0] = (byte) random.nextInt(40);
            key[length - 1] = (byte) random.nextInt(20);
            return key;
        }
    }

    @AfterEach
    void close() {
        pool.close();
    }

    private static byte[] number(long number) {
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    private static byte[] value(Random random, byte[] key) {
        int longest = BTree.maxValueBytes(BTree.MAX_KEY_BYTES, key.length);
        byte[] value = new byte
                [random.nextInt(10) == 0 ? longest - random.nextInt(2) * random.nextInt(longest) : random.nextInt(200)];
        random.nextBytes(value);
        return value;
    }

    private static NavigableMap<byte[], byte[]> model() {
        return new TreeMap<>(Arrays::compareUnsigned);
    }

    /** One random operation on both tree and model. */
    private void step(Leaf own, Random random, byte[] key, int percentPuts, Map<byte[], byte[]> model) {
        ValueBuffer buffer = new ValueBuffer();
        assertThat(tree.get(own, key, Intent.READ, buffer) ? buffer.toArray() : null)
                .isEqualTo(model.get(key));
        if (random.nextInt(100) < percentPuts) {
            byte[] value = value(random, key);
            tree.put(own, key, value, value.length);
            model.put(key, value);
        } else {
            assertThat(tree.remove(own, key)).isEqualTo(model.remove(key) != null);
        }
        if (random.nextInt(50) == 0) {
            tree.repack(own, key, 2 + random.nextInt(10));
        }
    }

    private static void assertHolds(BTree tree, Leaf leaf, NavigableMap<byte[], byte[]> model) {
        Entries entries = new Entries();
        Iterator<Map.Entry<byte[], byte[]>> ascending = model.entrySet().iterator();
        for (byte[] next = new byte[0]; next != null; next = entries.upperFence()) {
            tree.readFirstLeaf(leaf, next, null, 4, entries);
            assertThat(entries.lowerFence()).isEqualTo(next);
            for (int i = 0; i < entries.count(); i++) {
                assertEntry(entries, i, ascending.next());
            }
        }
        Iterator<Map.Entry<byte[], byte[]>> descending =
                model.descendingMap().entrySet().iterator();
        for (byte[] next = null; next == null || next.length > 0; next = entries.lowerFence()) {
            tree.readLastLeaf(leaf, new byte[0], next, 4, entries);
            for (int i = entries.count() - 1; i >= 0; i--) {
                assertEntry(entries, i, descending.next());
            }
        }
        assertThat(ascending.hasNext() || descending.hasNext()).isFalse();
    }

    private static void assertEntry(Entries entries, int index, Map.Entry<byte[], byte[]> expected) {
        assertThat(entries.key(index)).isEqualTo(expected.getKey());
        assertThat(Arrays.copyOfRange(entries.bytes(), entries.valueOffset(index), entries.keyOffset(index + 1)))
                .isEqualTo(expected.getValue());
    }

    @ParameterizedTest
    @EnumSource
    void behavesLikeASortedMapWhileItGrowsAndShrinks(Shape shape) {
        Random random = new Random(shape.ordinal());
        NavigableMap<byte[], byte[]> model = model();
        for (int percentPuts : new int[] {90, 50, 10, 70}) {
            for (int i = 0; i < 6000; i++) {
                step(leaf, random, shape.key(random), percentPuts, model);
            }
            assertHolds(tree, leaf, model);
            scheduler.settle();
            assertThat(tree.pages()).isEqualTo(store.pages());
        }
        long pagesWhenFull = tree.pages();
        model.keySet().forEach(key -> tree.remove(leaf, key));
        assertHolds(tree, leaf, model());
        assertThat(tree.pages())
                .isLessThanOrEqualTo(shape == Shape.NUMBERS || shape == Shape.TINY ? 0 : pagesWhenFull / 5);
    }

    @ParameterizedTest
    @EnumSource(names = {"NUMBERS", "LONG_SHARED_PREFIXES"})
    void threadsThatSplitAndMergeTheSamePagesKeepEachOthersEntries(Shape shape) {
        NavigableMap<byte[], byte[]> all = Collections.synchronizedNavigableMap(model());
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            IntStream.range(0, 6)
                    .mapToObj(thread -> CompletableFuture.runAsync(() -> all.putAll(work(shape, thread)), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        assertHolds(tree, leaf, all);
        assertThat(tree.pages()).isEqualTo(store.pages());
    }

    private NavigableMap<byte[], byte[]> work(Shape shape, int thread) {
        Random random = new Random(thread);
        Leaf own = new Leaf(pool);
        NavigableMap<byte[], byte[]> model = model();
        for (int i = 0; i < 12_000; i++) {
            byte[] key = shape.key(random);
            key[key.length - 1] = (byte) ((key[key.length - 1] & 0xF8) | thread);
            step(own, random, key, i / 2000 % 2 == 0 ? 85 : 10, model);
            if (i % 100 == 0) {
                tree.readFirstLeaf(own, key, null, 8, new Entries());
                scheduler.stepAny(random);
            }
        }
        return model;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void ascendingInsertsFillTheirPagesEvenInSeveralRanges(int ranges) {
        int rows = 30_000;
        for (int i = 0; i < rows; i++) {
            tree.put(leaf, number(i % ranges * 1_000_000L + i / ranges), new byte[121], 121);
        }
        assertThat(tree.pages()).isLessThan(rows / 30 * 105 / 100);
    }

    enum Order {
        ASCENDING,
        DESCENDING,
        INWARDS,
        OUTWARDS
    }

    @ParameterizedTest
    @EnumSource
    void keysOfTheGreatestLengthKeepTheTreeShallowInAnyOrder(Order order) {
        for (int group : new int[] {4, 700, 2000}) {
            NavigableMap<byte[], byte[]> model = model();
            for (int i = 0; i < 2000; i++) {
                int number = switch (order) {
                    case ASCENDING -> i;
                    case DESCENDING -> 1999 - i;
                    case INWARDS -> i % 2 == 0 ? i / 2 : 1999 - i / 2;
                    case OUTWARDS -> i % 2 == 0 ? 1000 + i / 2 : 999 - i / 2;
                };
                byte[] key = new byte[BTree.MAX_KEY_BYTES];
                ByteBuffer.wrap(key).putInt(number / group).putInt(key.length - Integer.BYTES, number);
                model.put(key, new byte[1000]);
                tree.put(leaf, key, model.get(key), 1000);
            }
            assertThat(tree.pages()).isLessThan(3 * 2000);
            assertHolds(tree, leaf, model);
            model.keySet().forEach(key -> tree.remove(leaf, key));
        }
    }

    @Test
    void aQueueOfPageSizedEntriesGivesBackEveryPage() {
        byte[] value = new byte[BTree.maxValueBytes(Long.BYTES, Long.BYTES)];
        for (int i = 0; i < 6000; i++) {
            tree.put(leaf, number(i % 3 * 1_000_000L + i / 3), value, value.length);
        }
        for (int i = 0; i < 6000; i++) {
            tree.remove(leaf, number(i % 3 * 1_000_000L + i / 3));
        }
        assertThat(tree.pages()).isZero();
    }

    @Test
    void repackingRecoversPagesFromLeavesThatAreMostlyFull() {
        try (BufferPool roomy = new BufferPool(1000, new NodeFormat(), new MemoryPageStore(), 1, scheduler)) {
            BTree thinned = new BTree(roomy, 1, Residency.HOT, TreeState.EMPTY, change -> {});
            Leaf own = new Leaf(roomy);
            IntStream.range(0, 6000).forEach(i -> thinned.put(own, number(i), new byte[121], 121));
            IntStream.range(0, 1500).forEach(i -> thinned.remove(own, number(4L * i)));
            long before = thinned.pages();
            IntStream.range(0, 200).forEach(i -> thinned.repack(own, number(30L * i), 16));
            assertThat(thinned.pages()).isLessThan(before * 88 / 100);
        }
    }

    /** In the larger pools some or all of the old images wait in free frames. */
    @ParameterizedTest
    @ValueSource(ints = {48, 200, 4000})
    void aCheckpointHoldsTheTreeAsItWasWhenItsEpochEnded(int frames) {
        pool.resize(frames, () -> {});
        Random random = new Random(7);
        NavigableMap<byte[], byte[]> model = model();
        for (int round = 0; round < 20; round++) {
            NavigableMap<byte[], byte[]> then = new TreeMap<>(model);
            TreeState state = tree.state();
            long epoch = pool.endEpoch();
            for (int i = random.nextInt(1000); i > 0; i--) {
                step(leaf, random, Shape.NUMBERS.key(random), round % 4 == 3 ? 5 : 80, model);
            }
            pool.stageEndedEpoch();

            MemoryPageStore published = store.asOf(epoch);
            try (BufferPool restarted =
                    new BufferPool(48, new NodeFormat(), published, epoch + 1, new ManualScheduler())) {
                assertHolds(new BTree(restarted, 1, Residency.COLD, state, change -> {}), new Leaf(restarted), then);
            }
            assertThat(state.pages()).isEqualTo(published.pages());
            assertThat(pool.dirtyPages()).isLessThanOrEqualTo(tree.pages());
        }
    }
}
