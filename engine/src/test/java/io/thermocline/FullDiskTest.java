package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cold.LmdbControlStore;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.QuotaDisk;
import io.thermocline.io.Sizes;
import io.thermocline.io.ThreadScheduler;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FullDiskTest {
    private static final String FULL = "the disk that holds /db is full";
    private static final int BATCH = 20;

    private final Machine machine = new Machine();
    private final NavigableMap<Long, ByteBuffer> model = new TreeMap<>();
    private Database database;
    private long nextKey;

    @AfterEach
    void close() {
        if (database != null) {
            database.close();
        }
    }

    private void create(TablespaceKind kind) {
        database = machine.open();
        database.createTablespace("s", kind);
        database.createTable("t", "s");
    }

    private Table t() {
        return database.table("t");
    }

    private void insert(int rows) {
        NavigableMap<Long, ByteBuffer> added = new TreeMap<>();
        try (Transaction transaction = database.begin()) {
            for (long key = nextKey; key < nextKey + rows; key++) {
                added.put(key, ByteBuffer.wrap(Rows.value(key, 500)));
                transaction.put(t(), Keys.of(key), added.get(key).array());
            }
            transaction.commit();
        }
        model.putAll(added);
        nextKey += rows;
    }

    private void insertUntilRefused() {
        assertFails("53100", FULL, () -> {
            for (int batch = 0; batch < 10_000; batch++) {
                insert(BATCH);
            }
        });
    }

    private void delete(long from, long to, int stride) {
        try (Transaction transaction = database.begin()) {
            for (long key = from; key < to; key += stride) {
                transaction.delete(t(), Keys.of(key));
            }
            transaction.commit();
        }
        model.subMap(from, to).keySet().removeIf(key -> (key - from) % stride == 0);
    }

    private void assertIntact() {
        assertThat(Rows.all(database, t())).isEqualTo(model);
        model.forEach((key, value) ->
                assertThat(ByteBuffer.wrap(t().get(Keys.of(key)))).isEqualTo(value));
    }

    private void letAnotherProgramTakeAllRoom() {
        machine.disk.setCapacity(machine.disk.usedBytes());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void deletesMakeRoomOnADiskThatTheDatabaseHasFilled(int stride) {
        create(stride == 1 ? TablespaceKind.TIERED : TablespaceKind.DISK);
        machine.disk.setCapacity(4 * Sizes.MIB);
        insertUntilRefused();
        long rows = nextKey;
        assertThat(rows * 500).as("the data that fits").isGreaterThan(2 * Sizes.MIB);
        assertIntact();

        for (long from = 0; from < rows; from += 200) {
            delete(from, from + 200, stride);
        }
        insertUntilRefused();

        assertThat(nextKey - rows).isGreaterThan(rows / stride * 2 / 3);
        assertIntact();
    }

    @Test
    void aRefusedWriteCostsNoCheckpointAndTheDiskHealsWithoutARestart() {
        create(TablespaceKind.TIERED);
        insert(2000);
        letAnotherProgramTakeAllRoom();
        insertUntilRefused();
        // The rollback may have left room for a few.
        assertFails("53100", FULL, () -> IntStream.range(0, 10_000).forEach(_ -> insert(1)));
        long checkpoints = database.statistics().checkpoints();
        for (int attempt = 0; attempt < 10; attempt++) {
            assertIntact();
            assertFails("53100", FULL, () -> t().put(Keys.of(-1), new byte[1]));
        }
        assertThat(database.statistics().checkpoints()).isLessThanOrEqualTo(checkpoints + 1);

        machine.disk.setCapacity(Long.MAX_VALUE);
        insert(2000);
        assertIntact();
    }

    @Test
    void theReserveCoversACheckpointOfALargePool() {
        machine.frames = 2048;
        machine.checkpointLogBytes = 64 * Sizes.MIB;
        create(TablespaceKind.MEMORY);
        insert(8000);
        assertThat(database.statistics().pageFileBytes()).isLessThan(100 * Sizes.KIB);
        letAnotherProgramTakeAllRoom();

        database.checkpoint();

        assertThat(database.statistics().pageFileBytes()).isGreaterThan(8000 * 500);
    }

    @Test
    void aTransactionThatFillsTheDiskRollsBackAndLeavesItUsable() {
        create(TablespaceKind.TIERED);
        insert(4000);
        machine.disk.setCapacity(machine.disk.usedBytes() + Sizes.MIB);
        for (boolean deletes : new boolean[] {false, true}) {
            try (Transaction transaction = database.begin()) {
                assertFails("53100", FULL, () -> {
                    for (long step = 0; step < 100_000; step++) {
                        byte[] key = Keys.of(step * 7919 % 4000);
                        if (deletes) {
                            letAnotherProgramTakeAllRoom();
                            transaction.delete(t(), key);
                        } else {
                            transaction.put(t(), key, new byte[100]);
                        }
                    }
                });
            }
            assertIntact();
        }
        delete(0, 100, 1);
        assertIntact();
    }

    @Test
    void itClosesAndOpensOnAFullDiskAlsoAfterACrash() {
        create(TablespaceKind.TIERED);
        machine.disk.setCapacity(3 * Sizes.MIB);
        insertUntilRefused();
        for (int round = 0; round < 12; round++) {
            letAnotherProgramTakeAllRoom();
            delete(round * 30L, round * 30L + 30, 1);
            if (round % 2 == 0) {
                database.close();
            } else {
                machine.crash(database, new Random(round));
            }
            letAnotherProgramTakeAllRoom();
            database = machine.open();
            assertThat(Rows.all(database, t())).isEqualTo(model);
        }
    }

    @Test
    void readsGoOnWhenEvenTheReserveYieldsNothingAndEveryPageIsDirty() {
        create(TablespaceKind.DISK);
        insert(4000);
        Transaction open = database.begin();
        machine.disk.setCapacity(0);
        assertFails("53100", "/db", () -> {
            for (long key = 0; key < 4000; key += 7) {
                open.put(t(), Keys.of(key), new byte[1]);
            }
        });
        assertIntact();
        open.rollback();
        assertIntact();
        assertFails("53100", "/db", () -> insert(1));

        machine.disk.setCapacity(Long.MAX_VALUE);
        insert(100);
        machine.scheduler.settle();
        delete(0, 100, 1);
        machine.crash(database, new Random(1));
        database = machine.open();
        assertIntact();
    }

    @Test
    void aCommitWhoseReservedRoomIsGoneIsReportedAsInDoubtAndIsStoredLater() {
        create(TablespaceKind.TIERED);
        machine.disk.setCapacity(0);
        assertFails("58030", "the commit has taken effect", () -> insert(BATCH));
        assertFails("53100", "/db", () -> t().put(Keys.of(-1), new byte[1]));

        machine.disk.setCapacity(Long.MAX_VALUE);
        t().put(Keys.of(-2), new byte[1]);
        machine.crash(database, new Random(1));
        database = machine.open();
        assertThat(Rows.all(database, t())).hasSize(BATCH + 1).doesNotContainKey(-1L);
    }

    @Test
    void itOpensAndClosesWithoutAByteOfRoom() {
        create(TablespaceKind.TIERED);
        insert(100);
        machine.crash(database, new Random(1));
        machine.disk.setCapacity(0);
        for (int round = 0; round < 2; round++) {
            database = machine.open();
            assertIntact();
            assertFails("53100", FULL, () -> t().delete(Keys.of(1)));
            database.close();
        }
        database = machine.open();
        machine.disk.setCapacity(Long.MAX_VALUE);
        insert(100);
        assertIntact();
    }

    @Test
    void anEmptyDatabaseReservesLittle() {
        database = machine.open();
        assertThat(machine.disk.usedBytes()).isBetween(Sizes.MIB, Sizes.MIB * 5 / 4);
    }

    @Test
    void threadsFillAndEmptyRealFilesAndNoCommitIsInDoubt(@TempDir Path directory) {
        QuotaDisk disk = new QuotaDisk(new LocalDisk(), directory);
        disk.setQuota(12 * Sizes.MIB);
        Platform platform =
                new Platform(disk, LmdbControlStore::open, new ThreadScheduler(), InstantSource.system(), 2);
        database = new Database(directory, Options.defaults(), platform, Budget.of(Budget.MIN_BYTES));
        database.createTable("t");
        for (int round = 0; round < 2; round++) {
            AtomicLong stored = new AtomicLong();
            Rows.inParallel(4, Thread.ofPlatform(), writer -> stored.addAndGet(fill(directory, writer * 1_000_000L)));
            assertThat(stored.get() * 1000).isGreaterThan(5 * Sizes.MIB);
            assertThat(Rows.all(database, t())).hasSize((int) stored.get());
            Rows.inParallel(4, Thread.ofPlatform(), writer -> empty(writer * 1_000_000L));
        }
    }

    private long fill(Path directory, long firstKey) {
        AtomicLong stored = new AtomicLong();
        assertFails("53100", directory + " is full", () -> {
            for (; stored.get() < 100_000; stored.addAndGet(BATCH)) {
                try (Transaction transaction = database.begin()) {
                    for (long key = stored.get(); key < stored.get() + BATCH; key++) {
                        transaction.put(t(), Keys.of(firstKey + key), new byte[1000]);
                    }
                    transaction.commit();
                }
            }
        });
        return stored.get();
    }

    private void empty(long firstKey) {
        boolean more = true;
        for (long from = firstKey; more; from += BATCH) {
            try (Transaction transaction = database.begin()) {
                for (long key = from; key < from + BATCH; key++) {
                    more = transaction.delete(t(), Keys.of(key));
                }
                transaction.commit();
            }
        }
    }
}
