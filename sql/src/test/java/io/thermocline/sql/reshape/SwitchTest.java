package io.thermocline.sql.reshape;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.ddl.Bench;
import io.thermocline.sql.session.Session;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions that meet the switch of an online operation, or span it. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SwitchTest {
    private static final String MOVE = "ALTER TABLE t MOVE PARTITION a TABLESPACE main";
    private static final String MERGE = "ALTER TABLE t MERGE PARTITIONS a, b INTO PARTITION a";
    private static final String SERIALIZABLE = "BEGIN ISOLATION LEVEL SERIALIZABLE";

    @AutoClose
    private final Bench bench = new Bench();

    private final Session one = bench.connect();
    private final Session two = bench.connect();

    @BeforeEach
    void fill() {
        bench.run("""
                CREATE DISK TABLESPACE slow;
                CREATE TABLE t (k int PRIMARY KEY, id int UNIQUE, v int) PARTITION BY RANGE (k) (
                    PARTITION a VALUES LESS THAN (10) TABLESPACE slow, PARTITION b VALUES LESS THAN (20),
                    PARTITION c VALUES LESS THAN (30));
                INSERT INTO t SELECT i, i, 0 FROM generate_series(0, 29) i""");
    }

    @Test
    void behindALongTransactionItLeavesTheQueueToTraffic() {
        run(one, "BEGIN", "UPDATE t SET v = 1 WHERE k = 1");
        try (Running move = new Running(bench, MOVE).startBlocked()) {
            // This may queue behind the first try, but there is no second.
            run(two, "UPDATE t SET v = 1 WHERE k = 2");
            move.awaitLock("waiting");
            run(two, "SET lock_timeout = 1");
            Running.await(() -> stateOf(two, "UPDATE t SET v = 1 WHERE k = 2").equals("00000"));
            assertThat(rows(two, "SELECT blocked_by FROM sys.sessions WHERE id = " + move.session.id()))
                    .isSubsetOf("" + one.id(), "NULL");
            assertThat(move.isDone()).isFalse();
            one.commit();
            assertThat(move.join()).isEqualTo("00000");
        }
        assertThat(value(one, "SELECT sum(v) FROM t PARTITION (a)")).isEqualTo("2");
    }

    @Test
    void itGivesUpAtTheLockTimeout() {
        run(one, "BEGIN", "UPDATE t SET v = 1 WHERE k = 1");
        run(two, "SET lock_timeout = 30");
        assertThat(stateOf(two, MOVE)).isEqualTo("55P03");
        one.commit();
        bench.assertNoStoreLeaked();
    }

    @Test
    void itGetsPastTransactionsThatAlwaysOverlap() {
        AtomicBoolean stop = new AtomicBoolean();
        List<CompletableFuture<Void>> writers = IntStream.range(0, 4)
                .mapToObj(k -> CompletableFuture.runAsync(
                        () -> keepOpen(k, stop),
                        work -> Thread.ofPlatform().daemon().start(work)))
                .toList();
        Running.await(() -> !bench.run("SELECT min(v) FROM t WHERE k < 4").equals(List.of("0")));
        bench.run(MOVE);
        stop.set(true);
        writers.forEach(CompletableFuture::join);
        assertThat(bench.run("SELECT DISTINCT tablespace_name FROM sys.partitions"))
                .containsExactly("main");
    }

    /** Each of its transactions stays open for several times a first try. */
    private void keepOpen(int k, AtomicBoolean stop) {
        Session session = bench.connect();
        for (long millis = 15L * k; !stop.get(); millis = 60) {
            run(session, "BEGIN", "UPDATE t SET v = v + 1 WHERE k = " + k);
            LockSupport.parkNanos(Duration.ofMillis(millis).toNanos());
            session.commit();
        }
    }

    @Test
    void aWriterThatItsHolderWaitsForIsLetPast() throws Exception {
        run(one, "BEGIN", "UPDATE t SET v = 1 WHERE k = 11");
        run(two, "BEGIN", "UPDATE t SET v = 1 WHERE k = 21");
        Future<String> waiter = bench.blocked(() -> stateOf(one, "UPDATE t SET v = v + 1 WHERE k = 21"));
        try (Running merge = new Running(bench, MERGE).startBlocked()) {
            run(two, "UPDATE t SET k = -1 WHERE k = 12", "COMMIT");
            assertThat(waiter.get()).isEqualTo("00000");
            run(one, "UPDATE t SET k = 12 WHERE k = 2", "COMMIT");
            assertThat(merge.join()).isEqualTo("00000");
        }
        assertThat(value(one, "SELECT count(*), sum(v) FROM t")).isEqualTo("30|3");
        bench.assertIndexesAgree("t");
    }

    @ParameterizedTest
    @ValueSource(strings = {"k", "id"})
    void aForeignKeyHoldsAcrossTheSwitchOfItsParent(String column) throws Exception {
        bench.run("CREATE TABLE child (p int REFERENCES t (" + column + "))");
        run(one, "BEGIN", "INSERT INTO child VALUES (1)");
        try (Running move = new Running(bench, MOVE).startBlocked()) {
            Running.await(() -> move.isDone() || column.equals("k"));
            Future<String> delete = CompletableFuture.supplyAsync(() -> stateOf(two, "DELETE FROM t WHERE k = 1"));
            Running.await(() -> bench.run("SELECT session_id FROM sys.locks WHERE kind = 'ROW'")
                    .contains("" + two.id()));
            one.commit();
            assertThat(delete.get()).isEqualTo("23503");
            assertThat(move.join()).isEqualTo("00000");
        }
        assertThat(bench.failure("DELETE FROM t WHERE k = 1")).isEqualTo("23503");
        assertThat(bench.failure("INSERT INTO child VALUES (-1)")).isEqualTo("23503");
    }

    @ParameterizedTest
    @CsvSource({
        "READ COMMITTED, CASCADE, 00000, 29",
        "REPEATABLE READ, CASCADE, 40001, 30",
        "READ COMMITTED, NO ACTION, 23503, 30",
        "REPEATABLE READ, NO ACTION, 40001, 30"
    })
    void aDeleteFindsTheChildrenThatHaveMovedSinceItBegan(String level, String action, String state, String children)
            throws Exception {
        bench.run("CREATE TABLE parent (id int PRIMARY KEY); INSERT INTO parent SELECT id FROM t;"
                + "ALTER TABLE t ADD FOREIGN KEY (id) REFERENCES parent ON DELETE " + action);
        run(one, "BEGIN", "SELECT * FROM parent WHERE id = 1 FOR UPDATE");
        run(two, "BEGIN ISOLATION LEVEL " + level);
        Future<String> delete =
                bench.blocked(() -> stateOf(() -> run(two, "DELETE FROM parent WHERE id = 1", "COMMIT")));
        bench.run(MERGE);
        bench.scheduler.settle();
        one.rollback();
        assertThat(delete.get()).isEqualTo(state);
        assertThat(value(one, "SELECT count(*) FROM t")).isEqualTo(children);
    }

    /** The first reads {@code k} as it was, and the second writes it where it is now. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ALTER TABLE t MOVE PARTITION a TABLESPACE main                    | k = 1  | UPDATE t SET v = 1 WHERE k = 1
            ALTER TABLE t MERGE PARTITIONS a, b INTO PARTITION a              | id = 1 | UPDATE t SET v = 1 WHERE k = 1
            ALTER TABLE t ADD PARTITION d VALUES LESS THAN (40)               | k = 35 | INSERT INTO t VALUES (35, 35, 1)
            ALTER TABLE t ADD PARTITION d VALUES DEFAULT                      | k > 30 | INSERT INTO t VALUES (35, 35, 1)
            """)
    void aWriteSkewAcrossAChangeOfPartitionsIsFound(String change, String read, String write) {
        run(one, SERIALIZABLE, "SELECT 1");
        bench.run(change);
        run(two, SERIALIZABLE, "SELECT v FROM t WHERE k = 21", write, "COMMIT");
        assertThat(value(one, "SELECT count(*) FROM t WHERE v = 1 AND " + read)).isEqualTo("0");
        assertThat(stateOf(() -> run(one, "UPDATE t SET v = 1 WHERE k = 21", "COMMIT")))
                .isEqualTo("40001");
    }

    @ParameterizedTest
    @ValueSource(strings = {"k = %d", "id = %d", "k BETWEEN %1$d AND %1$d"})
    void serializableTransactionsOnOtherPartitionsDoNotMindIt(String where) {
        run(one, SERIALIZABLE, "SELECT 1");
        run(two, SERIALIZABLE, "SELECT 1");
        bench.run(MOVE);
        assertDisjointWritesCommit(where, 11, 21);
    }

    @Test
    void norDoThoseThatBeginAfterItOrUseTemporaryTables() {
        bench.run(MOVE);
        for (Session session : List.of(one, two)) {
            run(session, SERIALIZABLE, "CREATE TEMP TABLE work (n int) ON COMMIT DROP", "TABLE work");
        }
        assertDisjointWritesCommit("k = %d", 1, 2);
    }

    private void assertDisjointWritesCommit(String where, int first, int second) {
        run(one, "UPDATE t SET v = v + 1 WHERE " + where.formatted(first));
        run(two, "UPDATE t SET v = v + 1 WHERE " + where.formatted(second));
        one.commit();
        two.commit();
        assertThat(value(one, "SELECT sum(v) FROM t")).isEqualTo("2");
    }

    @ParameterizedTest
    @CsvSource({"ALTER TABLESPACE slow OFFLINE, 55000", "DROP TABLESPACE slow, 72000"})
    void anOldSnapshotNeedsTheOldTablespaceOnlyForTheRowsThatWereInIt(String statement, String state) {
        run(one, "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT 1");
        bench.run(MOVE + ";" + statement);
        bench.scheduler.settle();
        assertThat(value(one, "SELECT count(*) FROM t WHERE k >= 10")).isEqualTo("20");
        assertThat(value(one, "SELECT count(*) FROM t PARTITION (b)")).isEqualTo("10");
        assertThat(value(one, "SELECT k FROM t WHERE id = 11")).isEqualTo("11");
        assertThat(stateOf(one, "SELECT * FROM t WHERE k = 1")).isEqualTo(state);
    }

    @Test
    void anOldSnapshotFindsItsRowsWhateverHasBecomeOfTheDefaultPartition() {
        bench.run("ALTER TABLE t ADD PARTITION rest VALUES DEFAULT; INSERT INTO t VALUES (35, 35, 0), (45, 45, 0)");
        List<String> changes = List.of(
                "SPLIT PARTITION rest AT (40) INTO (PARTITION d, PARTITION rest)",
                "DROP PARTITION rest",
                "DROP PARTITION d",
                "ADD PARTITION rest VALUES DEFAULT",
                "MERGE PARTITIONS b, rest INTO PARTITION rest");
        // One for each change, as reading the table keeps the next one waiting.
        List<Session> snapshots = changes.stream().map(_ -> bench.connect()).toList();
        snapshots.forEach(old -> run(old, "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT 1"));
        for (int i = 0; i < changes.size(); i++) {
            bench.run("ALTER TABLE t " + changes.get(i));
            bench.scheduler.settle();
            for (String where : List.of("k IN (15, 35, 45)", "id IN (15, 35, 45)", "k = 15 OR k > 29")) {
                assertThat(rows(snapshots.get(i), "SELECT k FROM t WHERE " + where + " ORDER BY k"))
                        .as(changes.get(i))
                        .containsExactly("15", "35", "45");
            }
            snapshots.get(i).close();
        }
    }

    @Test
    void aPlanThatIsBeingMadeKeepsTheStoresOfItsTables() {
        bench.run("CREATE TABLE cold TABLESPACE slow AS SELECT i AS k FROM generate_series(1, 500) i");
        bench.reopen();
        AtomicBoolean moved = new AtomicBoolean();
        Session planner = bench.connect();
        bench.run("TABLE t");
        bench.run("ALTER TABLE t RENAME PARTITION c TO d");
        bench.disk.observe((action, _) -> {
            if (action.equals("read") && !moved.getAndSet(true)) {
                CompletableFuture.runAsync(() -> {
                            bench.run(MOVE);
                            bench.storage().transactions().purge();
                        })
                        .join();
            }
        });
        assertThat(value(planner, "SELECT count(*) FROM cold JOIN t USING (k)")).isEqualTo("29");
        assertThat(moved).isTrue();
    }
}
