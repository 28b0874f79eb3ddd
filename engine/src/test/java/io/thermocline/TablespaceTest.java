package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Rows.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TablespaceTest {
    private final Machine machine = new Machine();

    /** Puts rows until one is refused, and returns their number. */
    private static int fill(Table table, String sqlState, String cause) {
        int[] rows = {0};
        assertFails(sqlState, cause, () -> {
            for (; rows[0] < 100_000; rows[0]++) {
                table.put(Keys.of(rows[0]), Rows.value(rows[0], 200));
            }
        });
        return rows[0];
    }

    @ParameterizedTest
    @CsvSource({"TIERED,true", "DISK,true", "MEMORY,true", "VOLATILE,true", "MEMORY,false", "VOLATILE,false"})
    void everyKindButVolatileKeepsItsRows(TablespaceKind kind, boolean crash) {
        Database database = machine.open();
        database.createTablespace("s", kind);
        Table table = database.createTable("t", "s");
        table.put(Keys.of(1), Rows.value(1, 20_000));
        Transaction open = database.begin();
        open.put(table, Keys.of(1), Rows.value(3, 9000));
        database.checkpoint();
        table.put(Keys.of(2), text("after the checkpoint"));
        if (crash) {
            machine.crash(database, new Random(1));
        } else {
            database.close();
        }

        try (Database reopened = machine.open()) {
            machine.scheduler.settle();
            assertThat(reopened.tablespaces())
                    .extracting(Tablespace::kind)
                    .containsExactly(TablespaceKind.TIERED, kind);
            assertThat(Rows.all(reopened, reopened.table("t")))
                    .isEqualTo(
                            kind == TablespaceKind.VOLATILE
                                    ? Map.of()
                                    : Map.of(
                                            1L,
                                            ByteBuffer.wrap(Rows.value(1, 20_000)),
                                            2L,
                                            ByteBuffer.wrap(text("after the checkpoint"))));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MEMORY", "VOLATILE"})
    void aFullMemoryTablespaceRefusesPutsUntilRowsAreDeleted(TablespaceKind kind) {
        machine.frames = 200;
        try (Database database = machine.open()) {
            database.createTablespace("fast", kind);
            Table table = database.createTable("t", "fast");
            int rows = fill(table, "53200", "tablespace \"fast\" is full");

            Table tiered = database.createTable("other");
            LongStream.range(0, 10_000).forEach(key -> tiered.put(Keys.of(key), new byte[200]));
            long reads = database.statistics().diskReads();
            assertThat(Rows.all(database, table)).hasSize(rows);
            assertThat(database.statistics().diskReads()).isEqualTo(reads);

            LongStream.range(0, 200).forEach(key -> table.delete(Keys.of(key)));
            table.put(Keys.of(rows), text("fits again"));
        }
    }

    @Test
    void aTablespaceStopsAtItsMaximumSize() {
        try (Database database = machine.open()) {
            Tablespace small = database.createTablespace("small", TablespaceKind.DISK, 1 << 20);
            int rows = fill(database.createTable("t", "small"), "53100", "maximum size is 1 MiB");
            assertThat(small.usedBytes()).isEqualTo(small.maxBytes());
            assertThat(Rows.all(database, database.table("t"))).hasSize(rows);
        }
    }

    @Test
    void aMemoryTablespaceWarmsUpByItselfAndIsPagedIfItNoLongerFits() {
        machine.frames = 400;
        int rows;
        try (Database database = machine.open()) {
            database.createTablespace("fast", TablespaceKind.MEMORY);
            rows = fill(database.createTable("t", "fast"), "53200", "full");
        }
        try (Database database = machine.open()) {
            machine.scheduler.settle();
            LongStream.range(0, rows).forEach(key -> database.table("t").get(Keys.of(key)));
            assertThat(database.statistics().lookupsFromDisk()).isZero();
        }
        machine.frames = 64;
        try (Database database = machine.open()) {
            machine.scheduler.settle();
            assertThat(Rows.all(database, database.table("t"))).hasSize(rows);
            assertFails("53200", "raise the budget", () -> database.table("t").put(Keys.of(-1), text("more")));
            assertThat(database.table("t").delete(Keys.of(0))).isTrue();
        }
    }

    @Test
    void hashPartitionsShareTheRowsAndAScanMergesThem() {
        try (Database database = machine.open()) {
            List<Tablespace> spaces = Arrays.stream(TablespaceKind.values())
                    .map(kind -> database.createTablespace(kind.name(), kind))
                    .toList();
            Partition[] shares = spaces.stream()
                    .map(space -> Partition.hashed(space.name()).in(space.name()))
                    .toArray(Partition[]::new);
            Table table = database.createTable("t", Partitioning.byHash(shares));
            try (Transaction transaction = database.begin()) {
                LongStream.range(0, 1000).forEach(key -> transaction.put(table, Keys.of(key), new byte[100]));
                List<Long> expected = LongStream.range(10, 900).boxed().toList();
                assertThat(Rows.keys(transaction.scan(table, Keys.of(10), Keys.of(900))))
                        .isEqualTo(expected);
                assertThat(Rows.keys(transaction.scanDescending(table, Keys.of(10), Keys.of(900))))
                        .isEqualTo(expected.reversed());
                assertThat(Rows.keys(transaction.scan(table, Keys.of(900), Keys.of(10))))
                        .isEmpty();
                assertThat(spaces)
                        .allSatisfy(space -> assertThat(space.usedBytes()).isBetween(24_000L, 50_000L));
            }
            assertThat(Rows.all(database, table)).isEmpty();
        }
    }

    @Test
    void listPartitionsRouteOnAKeyPrefixAfterARestartToo() {
        try (Database database = machine.open()) {
            database.createTablespace("scratch", TablespaceKind.VOLATILE);
            database.createTable(
                    "t",
                    Partitioning.byList(
                                    Partition.values("north", text("no"), text("se")),
                                    Partition.values("south", text("it")).in("scratch"))
                            .onKeyPrefix(2));
        }
        try (Database database = machine.open()) {
            Stream.of("se/1", "it/2", "no/3").forEach(key -> database.table("t").put(text(key), text(key)));
            assertFails(
                    "23514",
                    "no partition of \"t\" takes the key 0x66722f34",
                    () -> database.table("t").put(text("fr/4"), text("")));
            assertThat(database.table("t").get(text("fr/4"))).isNull();
        }
        try (Database database = machine.open();
                Transaction transaction = database.begin()) {
            List<String> keys = new ArrayList<>();
            for (Cursor cursor = transaction.scan(database.table("t"), text("it/0"), text("se/2")); cursor.next(); ) {
                keys.add(new String(cursor.key(), UTF_8));
            }
            assertThat(keys).containsExactly("no/3", "se/1");
        }
    }

    @Test
    void tenThousandPartitionsWorkInASmallPool() {
        machine.frames = 256;
        Partition[] ranges = IntStream.rangeClosed(1, 10_000)
                .mapToObj(i -> Partition.lessThan("p" + i, Keys.of(i)))
                .toArray(Partition[]::new);
        Database database = machine.open();
        Table table = database.createTable("t", Partitioning.byRange(ranges));
        LongStream.range(0, 2000).forEach(key -> table.put(Keys.of(5 * key), text("x")));
        machine.crash(database, new Random(1));
        try (Database reopened = machine.open()) {
            assertThat(Rows.all(reopened, reopened.table("t"))).hasSize(2000);
        }
    }

    @Test
    void badDefinitionsAreRefusedAndLeaveNothingBehind() {
        try (Database database = machine.open()) {
            database.createTable("t");
            Partition ten = Partition.lessThan("ten", Keys.of(10));
            assertFails("42P07", "\"t\" already exists", () -> database.createTable("t"));
            assertFails(
                    "42710", "\"main\" already exists", () -> database.createTablespace("main", TablespaceKind.DISK));
            assertFails("42704", "\"nowhere\" does not exist", () -> database.createTable("u", "nowhere"));
            assertFails("42P01", "\"u\" does not exist", () -> database.table("u"));
            assertFails("22023", "at least 4 KiB", () -> database.createTablespace("s", TablespaceKind.DISK, -1));
            for (String name : List.of("", "a\nb", "\uD800", "é".repeat(128))) {
                assertFails("42602", "1 to 255 bytes", () -> database.createTable(name));
            }
            assertFails(
                    "42710",
                    "named twice",
                    () -> database.createTable("u", Partitioning.byRange(ten, Partition.otherwise("ten"))));
            assertFails(
                    "42P17",
                    "five",
                    () -> database.createTable("u", Partitioning.byRange(ten, Partition.lessThan("five", Keys.of(5)))));
            assertFails(
                    "42P17",
                    "longer than the 2 bytes",
                    () -> database.createTable("u", Partitioning.byRange(ten).onKeyPrefix(2)));
            assertFails("42P17", "does not suit hash", () -> Partitioning.byHash(ten));
            assertFails("42P17", "partition", () -> database.createTable("u", Partitioning.byHash()));
            assertThat(database.tables()).extracting(Table::name).containsExactly("t");
        }
    }
}
