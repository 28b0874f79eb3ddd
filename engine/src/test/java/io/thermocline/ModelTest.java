package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares a hybrid table with a sorted map, under constant eviction, demotion, cleaning and checkpoints. */
class ModelTest {
    private final Machine machine = new Machine();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void oneClientSeesWhatItWroteAcrossRestartsAndCrashes(long seed) {
        Random random = new Random(seed);
        RandomClient client = new RandomClient(random, 0, 1, () -> {
            if (random.nextInt(4) == 0) {
                machine.scheduler.stepAny(random);
            }
        });
        for (int life = 0; life < 4; life++) {
            Database database = machine.open();
            Table table = Rows.hybridTable(database, "t");
            assertThat(Rows.all(database, table)).isEqualTo(client.committed);
            for (int round = 0;
                    round < 4
                            || (round < 40
                                    && Rows.workDone(database.statistics()).contains(0L));
                    round++) {
                runBesideAnOldSnapshot(database, table, client);
            }
            Rows.assertEverythingHappened(database.statistics());
            if (life % 2 == 0) {
                machine.crash(database, random);
            } else {
                database.close();
            }
        }
        assertDeletingEverythingFreesEverything(client.committed.keySet());
    }

    @Tag("full")
    @ParameterizedTest
    @ValueSource(longs = {10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21})
    void manyMoreSeedsAgree(long seed) {
        oneClientSeesWhatItWroteAcrossRestartsAndCrashes(seed);
    }

    private static void runBesideAnOldSnapshot(Database database, Table table, RandomClient client) {
        IntStream.range(0, 30).forEach(i -> client.transact(database, table));
        NavigableMap<Long, ByteBuffer> then = client.committed;
        try (Transaction old = database.begin(Isolation.SNAPSHOT)) {
            IntStream.range(0, 30).forEach(i -> client.transact(database, table));
            assertThat(Rows.keys(old.scan(table, null, null))).containsExactlyElementsOf(then.keySet());
            then.forEach((key, value) ->
                    assertThat(ByteBuffer.wrap(old.get(table, Keys.of(key)))).isEqualTo(value));
        }
    }

    private void assertDeletingEverythingFreesEverything(Set<Long> keys) {
        machine.backgroundThreads = false;
        try (Database database = machine.open()) {
            keys.forEach(
                    key -> assertThat(database.table("t").delete(Keys.of(key))).isTrue());
            machine.scheduler.settle();
            assertThat(database.tablespaces())
                    .allSatisfy(space ->
                            assertThat(space.usedBytes()).as(space.name()).isZero());
            assertThat(database.statistics().undoBytes()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void manyClientsEachSeeWhatTheyWrote(boolean virtual) {
        machine.backgroundThreads = true;
        machine.frames = 128;
        NavigableMap<Long, ByteBuffer> all = Collections.synchronizedNavigableMap(new TreeMap<>());
        Database database = machine.open();
        Table table = Rows.hybridTable(database, "t");
        Rows.inParallel(8, virtual ? Thread.ofVirtual() : Thread.ofPlatform(), number -> {
            RandomClient client = new RandomClient(new Random(number), number, 8, () -> {});
            IntStream.range(0, 150).forEach(i -> client.transact(database, table));
            all.putAll(client.committed);
        });
        Rows.assertEverythingHappened(database.statistics());
        machine.crash(database, new Random(1));

        try (Database reopened = machine.open()) {
            assertThat(Rows.all(reopened, reopened.table("t"))).isEqualTo(all);
        }
        assertDeletingEverythingFreesEverything(all.keySet());
    }

    @ParameterizedTest
    @EnumSource
    void concurrentTransfersKeepTheTotalInEverySnapshotAndAfterACrash(Isolation isolation) {
        machine.backgroundThreads = true;
        machine.options = machine.options.withDurability(Durability.ASYNC);
        Database database = machine.open();
        Table accounts = Rows.hybridTable(database, "accounts");
        LongStream.range(-2000, 2000).forEach(account -> accounts.put(Keys.of(account), balance(100)));
        database.checkpoint();

        Rows.inParallel(8, Thread.ofPlatform(), number -> {
            Random random = new Random(number);
            for (int i = 0; i < 1500; i++) {
                transfer(database, accounts, isolation, random);
                if (i % 200 == number) {
                    assertThat(total(database)).isEqualTo(400_000);
                    database.checkpoint();
                }
            }
        });
        machine.crash(database, new Random(2));
        try (Database reopened = machine.open()) {
            assertThat(total(reopened)).isEqualTo(400_000);
        }
    }

    private static void transfer(Database database, Table accounts, Isolation isolation, Random random) {
        try (Transaction transaction = database.begin(isolation)) {
            for (int amount : new int[] {5, -2, -3}) {
                byte[] key = Keys.of(random.nextBoolean() ? random.nextInt(-3, 3) * 500L : random.nextInt(-2000, 2000));
                byte[] before = isolation != Isolation.READ_COMMITTED
                        ? transaction.get(accounts, key)
                        : transaction.getForUpdate(accounts, key);
                transaction.put(accounts, key, balance(ByteBuffer.wrap(before).getLong() + amount));
            }
            if (random.nextInt(10) > 0) {
                transaction.commit();
            }
        } catch (ConflictException e) {
            assertThat(e.sqlState())
                    .isIn(isolation != Isolation.READ_COMMITTED ? List.of("40001", "40P01") : List.of("40P01"));
        }
    }

    private static byte[] balance(long amount) {
        return ByteBuffer.allocate(200).putLong(amount).array();
    }

    private static long total(Database database) {
        return Rows.all(database, database.table("accounts")).values().stream()
                .mapToLong(ByteBuffer::getLong)
                .sum();
    }
}
