package io.thermocline.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.log.LogOptions;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StorageTest {
    private static final Path DIRECTORY = Path.of("/db");
    private static final TransactionSettings SYNCED =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, true, Duration.ZERO);

    private final ManualScheduler scheduler = new ManualScheduler();
    private SimulatedDisk disk = new SimulatedDisk();
    private Instant now = Instant.EPOCH;
    private int frames = 128;

    private Storage open(int replayThreads) {
        SimulatedDisk current = disk;
        Platform platform = new Platform(
                current, path -> SimulatedControlStore.open(current, path), scheduler, () -> now, replayThreads);
        Budget budget = new Budget(
                Budget.MIN_BYTES,
                frames,
                4096,
                new ColdStoreOptions(256 << 10, 64 << 10),
                new LogOptions(256 << 10, 64 << 10),
                256 << 10);
        return new Storage(DIRECTORY, platform, budget, Sizes.GIB);
    }

    private void crash(Storage storage) {
        disk = disk.afterPowerLoss(new Random(1));
        storage.abandon(new RuntimeException());
    }

    private static byte[] bytes(int number, int length) {
        return ByteBuffer.allocate(length).putInt(number).array();
    }

    private static void put(Storage storage, int key, byte[] value) {
        storage.throttle();
        Txn transaction = storage.transactions().begin(SYNCED);
        transaction.put(storage.catalogStore(), bytes(key, 4), value);
        transaction.commit();
    }

    private static byte[] get(Storage storage, int key) {
        Txn transaction = storage.transactions().begin(SYNCED);
        byte[] value = transaction.get(storage.catalogStore(), bytes(key, 4));
        transaction.commit();
        return value;
    }

    @Test
    void parallelReplayKeepsEachKeysChangesInOrder() {
        Storage storage = open(1);
        Random random = new Random(3);
        Map<Integer, byte[]> model = new HashMap<>();
        Txn transaction = storage.transactions().begin(SYNCED);
        for (int i = 0; i < 8000; i++) {
            int key = random.nextInt(300) << 8;
            model.put(key, bytes(i, random.nextInt(20) == 0 ? 9000 : 100));
            transaction.put(storage.catalogStore(), bytes(key, 4), model.get(key));
        }
        transaction.commit();
        crash(storage);

        try (Storage reopened = open(4)) {
            model.forEach((key, value) -> assertThat(get(reopened, key)).isEqualTo(value));
        }
    }

    @Test
    void aReplayThatRewritesEveryPageManyTimesKeepsTheFilesBounded() {
        frames = 2000;
        Storage storage = open(1);
        Random random = new Random(4);
        Txn transaction = storage.transactions().begin(SYNCED);
        for (int i = 0; i < 40_000; i++) {
            transaction.put(storage.catalogStore(), bytes(random.nextInt(15_000), 4), bytes(i, 100));
        }
        transaction.commit();
        crash(storage);

        frames = 64;
        try (Storage reopened = open(1)) {
            assertThat(reopened.pages().counters().bytesWritten()).isGreaterThan(50 * Sizes.MIB);
            assertThat(disk.bytesUnder(DIRECTORY.resolve("pages"))).isLessThan(12 * Sizes.MIB);
        }
    }

    @Test
    void theLogStaysBoundedEvenIfTheCheckpointJobNeverRuns() {
        try (Storage storage = open(1)) {
            for (int i = 0; i < 5000; i++) {
                put(storage, i % 100, bytes(i, 1000));
                assertThat(disk.bytesUnder(DIRECTORY.resolve("log"))).isLessThan(Sizes.MIB);
            }
        }
        assertThat(disk.openFiles()).isZero();
    }

    @Test
    void timeBringsACheckpointOnlyIfSomethingHasChanged() {
        try (Storage storage = open(1)) {
            long first = storage.pages().checkpointNumber();
            put(storage, 1, bytes(1, 10));
            scheduler.settle();
            assertThat(storage.pages().checkpointNumber()).isEqualTo(first);
            for (int minute = 0; minute < 3; minute++) {
                now = now.plusSeconds(60);
                scheduler.settle();
                assertThat(storage.pages().checkpointNumber()).isEqualTo(first + 1);
            }
        }
    }
}
