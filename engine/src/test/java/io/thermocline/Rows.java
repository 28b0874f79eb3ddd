package io.thermocline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Rows and checks that the tests share. */
final class Rows {
    private Rows() {}

    static byte[] text(String text) {
        return text.getBytes(UTF_8);
    }

    /** A value that is told from any other by its length and seed. */
    static byte[] value(long seed, int length) {
        byte[] value = new byte[length];
        new SplittableRandom(seed).nextBytes(value);
        return value;
    }

    /** Keys below 0 are tiered up to -1000 and then on disk; from 0 to 100 in memory; and tiered again above. */
    static Table hybridTable(Database database, String name) {
        for (TablespaceKind kind : List.of(TablespaceKind.DISK, TablespaceKind.MEMORY)) {
            if (database.tablespaces().stream()
                    .noneMatch(tablespace -> tablespace.name().equals(kind.name()))) {
                database.createTablespace(kind.name(), kind);
            }
        }
        return database.findTable(name)
                .orElseGet(() -> database.createTable(
                        name,
                        Partitioning.byRange(
                                Partition.lessThan("low", Keys.of(-1000)),
                                Partition.lessThan("disk", Keys.of(0)).in("DISK"),
                                Partition.lessThan("memory", Keys.of(100)).in("MEMORY"),
                                Partition.otherwise("high"))));
    }

    static List<Long> keys(Cursor cursor) {
        List<Long> keys = new ArrayList<>();
        while (cursor.next()) {
            keys.add(Keys.toLong(cursor.key()));
        }
        return keys;
    }

    static NavigableMap<Long, ByteBuffer> all(Database database, Table table) {
        NavigableMap<Long, ByteBuffer> rows = new TreeMap<>();
        try (Transaction transaction = database.begin()) {
            Cursor cursor = transaction.scan(table, null, null);
            while (cursor.next()) {
                rows.put(Keys.toLong(cursor.key()), ByteBuffer.wrap(cursor.value()));
            }
        }
        return rows;
    }

    /** A count for each kind of work that a tiny pool should cause. */
    static List<Long> workDone(Statistics statistics) {
        return List.of(
                statistics.diskReads(),
                statistics.demotions(),
                statistics.promotions(),
                statistics.cleanerReads(),
                statistics.checkpoints());
    }

    static void assertEverythingHappened(Statistics statistics) {
        assertThat(workDone(statistics)).doesNotContain(0L);
    }

    static void assertFails(String sqlState, String cause, Runnable call) {
        assertThatThrownBy(call::run)
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        ThermoclineException.class,
                        e -> assertThat(e.sqlState()).isEqualTo(sqlState));
    }

    /** Runs {@code work} once for each number, each on a thread of its own. */
    static void inParallel(int threads, Thread.Builder builder, IntConsumer work) {
        try (ExecutorService executor = Executors.newThreadPerTaskExecutor(builder.factory())) {
            IntStream.range(0, threads)
                    .mapToObj(thread -> CompletableFuture.runAsync(() -> work.accept(thread), executor))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }
}
