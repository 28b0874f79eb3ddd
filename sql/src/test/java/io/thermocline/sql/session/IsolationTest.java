package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.transaction.IsolationLevel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The anomalies that each level rules out, in the interleavings that would show them. */
class IsolationTest extends TwoSessions {
    private static final String OK = "00000";
    private static final String CONFLICT = "40001";

    @BeforeEach
    void fill() {
        run(
                one,
                "CREATE TABLE t (id int PRIMARY KEY, g int, v int)",
                "CREATE INDEX ON t (g)",
                "INSERT INTO t VALUES (1, 1, 10), (2, 1, 20)");
    }

    private void beginBoth(IsolationLevel level) {
        for (Session session : List.of(one, two)) {
            session.setIsolation(level);
            run(session, "BEGIN", "SELECT 1");
        }
    }

    @ParameterizedTest
    @EnumSource
    void nobodySeesWhatIsNotCommitted(IsolationLevel level) {
        beginBoth(level);
        run(
                one,
                "UPDATE t SET v = 11, g = 5 WHERE id = 1",
                "DELETE FROM t WHERE id = 2",
                "INSERT INTO t VALUES (3, 1, 30)");

        assertThat(rows(two, "SELECT v FROM t ORDER BY id")).containsExactly("10", "20");
        assertThat(rows(two, "SELECT v FROM t WHERE g = 1 ORDER BY id")).containsExactly("10", "20");
    }

    @ParameterizedTest
    @EnumSource
    void onlyReadCommittedSeesLaterCommitsAndPhantoms(IsolationLevel level) {
        beginBoth(level);
        run(one, "UPDATE t SET v = 11 WHERE id = 1", "INSERT INTO t VALUES (3, 1, 30)", "COMMIT");

        assertThat(value(two, "SELECT sum(v) FROM t WHERE g = 1"))
                .isEqualTo(level == IsolationLevel.READ_COMMITTED ? "61" : "30");
    }

    @ParameterizedTest
    @EnumSource
    void noUpdateIsLost(IsolationLevel level) {
        beginBoth(level);
        run(one, "UPDATE t SET v = v + 1 WHERE id = 1");
        CompletableFuture<String> second = blocked(() -> stateOf(two, "UPDATE t SET v = v + 100 WHERE id = 1"));
        one.commit();

        boolean goesOn = level == IsolationLevel.READ_COMMITTED;
        assertThat(second.join()).isEqualTo(goesOn ? OK : CONFLICT);
        assertThat(stateOf(two, "SELECT 1")).isEqualTo(goesOn ? OK : "25P02");
        assertThat(stateOf(two::commit)).isEqualTo(goesOn ? OK : CONFLICT);
        assertThat(value(two, "SELECT v FROM t WHERE id = 1")).isEqualTo(goesOn ? "111" : "11");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UPDATE t SET g = 9 WHERE v < 25 RETURNING id, v",
                "DELETE FROM t WHERE v < 25 RETURNING id, v",
                "UPDATE t SET g = 9 FROM (VALUES (25)) m (cap) WHERE v < cap RETURNING id, v",
                "DELETE FROM t WHERE v IN (SELECT generate_series(1, 24)) RETURNING id, v",
                "SELECT id, v FROM t WHERE v < 25 ORDER BY v + 0 FOR UPDATE",
                "SELECT id, w - 1 FROM (SELECT id, v + 1 AS w FROM t) s WHERE w < 26 FOR SHARE"
            })
    void aStatementThatWaitedTestsTheNewestRow(String statement) {
        run(one, "BEGIN", "UPDATE t SET v = v + 10");
        CompletableFuture<List<String>> waiting = blocked(() -> rows(two, statement));
        one.commit();

        assertThat(waiting.join()).containsExactly("1|20");
    }

    @Test
    void anUpdateFollowsARowWhoseKeyChangedWhileItWaited() {
        run(one, "BEGIN", "UPDATE t SET id = 7 WHERE id = 1");
        CompletableFuture<List<String>> waiting = blocked(() -> rows(two, "UPDATE t SET v = v + 1 RETURNING id, v"));
        one.commit();

        assertThat(waiting.join()).containsExactlyInAnyOrder("2|21", "7|11");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "UPDATE t SET v = 0 WHERE id = 1; UPDATE t SET v = 0 WHERE id = 2",
                "INSERT INTO t VALUES (3, 1, 1); INSERT INTO t VALUES (4, 1, 1)",
                "DELETE FROM t WHERE id = 1; UPDATE t SET g = 2 WHERE id = 2"
            })
    void serializableAllowsNoWriteSkew(String first, String second) {
        beginBoth(IsolationLevel.SERIALIZABLE);
        run(one, "SELECT sum(v) FROM t WHERE g = 1");
        run(two, "SELECT sum(v) FROM t WHERE g = 1");
        run(one, first);
        run(two, second);

        assertThat(List.of(stateOf(one::commit), stateOf(two::commit))).containsExactlyInAnyOrder(OK, CONFLICT);
    }

    @Test
    void serializableTransactionsOnDisjointRangesBothCommit() {
        beginBoth(IsolationLevel.SERIALIZABLE);
        run(one, "SELECT sum(v) FROM t WHERE g = 1", "SELECT count(*) FROM t WHERE id BETWEEN 1 AND 9");
        run(two, "SELECT sum(v) FROM t WHERE g = 2", "SELECT count(*) FROM t WHERE id >= 10");
        run(one, "INSERT INTO t VALUES (3, 1, 1)", "UPDATE t SET v = 0 WHERE g = 1");
        run(two, "INSERT INTO t VALUES (10, 2, 1)", "UPDATE t SET v = 0 WHERE g = 2");

        assertThat(List.of(stateOf(one::commit), stateOf(two::commit))).containsOnly(OK);
    }

    @Test
    void aDeadlockHasOneVictim() {
        beginBoth(IsolationLevel.READ_COMMITTED);
        run(one, "UPDATE t SET v = 1 WHERE id = 1");
        run(two, "UPDATE t SET v = 2 WHERE id = 2");
        CompletableFuture<String> first = blocked(() -> stateOf(one, "UPDATE t SET v = 1 WHERE id = 2"));
        String second = stateOf(two, "UPDATE t SET v = 2 WHERE id = 1");

        assertThat(List.of(first.join(), second)).containsExactlyInAnyOrder(OK, "40P01");
    }

    @Test
    void aLockedRowCanBeSkippedRefusedOrWaitedForBriefly() {
        run(one, "BEGIN", "SELECT * FROM t WHERE id = 1 FOR UPDATE");
        run(two, "BEGIN", "SET lock_timeout = 1");

        assertThat(rows(two, "SELECT id FROM t ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED"))
                .containsExactly("2");
        assertThat(stateOf(two, "SELECT id FROM t FOR UPDATE NOWAIT")).isEqualTo("55P03");
        assertThat(stateOf(two, "DELETE FROM t")).isEqualTo("55P03");
        assertThat(value(two, "SELECT count(*) FROM t")).isEqualTo("2");
    }

    @Test
    void aWaitCanBeCancelled() {
        run(one, "BEGIN", "DELETE FROM t");
        CompletableFuture<String> waiting = blocked(() -> stateOf(two, "DELETE FROM t"));
        two.cancel();

        assertThat(waiting.join()).isEqualTo("57014");
        assertThat(value(two, "SELECT count(*) FROM t")).isEqualTo("2");
    }

    @Test
    void aParentCannotGoWhileAChildIsBeingAdded() {
        run(one, "CREATE TABLE child (p int REFERENCES t)", "BEGIN", "INSERT INTO child VALUES (1)");
        run(two, "UPDATE t SET v = 0 WHERE id = 1");
        CompletableFuture<String> deleting = blocked(() -> stateOf(two, "DELETE FROM t WHERE id = 1"));
        one.commit();

        assertThat(deleting.join()).isEqualTo("23503");
    }

    @Test
    void aSnapshotDoesNotReadThroughAnIndexThatIsNewerThanItself() {
        run(one, "INSERT INTO t SELECT i, i, i FROM generate_series(100, 999) i");
        run(two, "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT 1");
        run(one, "UPDATE t SET v = 11 WHERE id = 1", "CREATE INDEX ON t (v)", "SELECT id FROM t WHERE v = 10");

        assertThat(rows(two, "SELECT id FROM t WHERE v = 10")).containsExactly("1");
    }

    @ParameterizedTest
    @EnumSource
    void transfersBetweenThreadsKeepTheTotal(IsolationLevel level) {
        run(one, "INSERT INTO t SELECT i, i % 3, 0 FROM generate_series(3, 8) i");
        List<CompletableFuture<Set<String>>> workers = IntStream.range(0, 4)
                .mapToObj(seed -> start(() -> transfer(level, new Random(seed))))
                .toList();

        assertThat(workers.stream().flatMap(worker -> worker.join().stream())).containsOnly("30");
        assertThat(value(one, "SELECT sum(v) FROM t WHERE g IN (0, 1, 2)")).isEqualTo("30");
    }

    /** Returns the totals that it saw. */
    private Set<String> transfer(IsolationLevel level, Random random) {
        Set<String> totals = new HashSet<>();
        try (Session session = Sql.connect(database)) {
            session.setIsolation(level);
            session.setAutoCommit(false);
            for (int i = 0; i < 200; i++) {
                String state = stateOf(() -> {
                    totals.add(value(session, "SELECT sum(v) FROM t"));
                    run(session, "UPDATE t SET v = v - 1, g = (g + 1) % 3 WHERE id = " + random.nextInt(1, 9));
                    run(
                            session,
                            "INSERT INTO t VALUES (" + random.nextInt(1, 12)
                                    + ", 0, 1) ON CONFLICT (id) DO UPDATE SET v = t.v + 1");
                    session.commit();
                });
                assertThat(state).isIn(OK, "40P01", level == IsolationLevel.READ_COMMITTED ? OK : CONFLICT);
                session.rollback();
            }
        }
        return totals;
    }

    @Test
    void workersTakeEachJobOfAQueueOnce() {
        run(one, "INSERT INTO t SELECT i, 0, 0 FROM generate_series(3, 400) i");
        Supplier<List<String>> worker = () -> {
            List<String> taken = new ArrayList<>();
            try (Session session = Sql.connect(database)) {
                String take = "UPDATE t SET g = 9 WHERE id IN"
                        + " (SELECT id FROM t WHERE g = 0 ORDER BY id LIMIT 3 FOR UPDATE SKIP LOCKED) RETURNING id";
                for (boolean more = true; more; ) {
                    more = taken.addAll(rows(session, take));
                }
            }
            return taken;
        };
        List<CompletableFuture<List<String>>> workers = List.of(start(worker), start(worker), start(worker));

        assertThat(workers.stream().flatMap(each -> each.join().stream()))
                .doesNotHaveDuplicates()
                .hasSize(398);
    }
}
