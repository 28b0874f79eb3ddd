package io.thermocline.sql.reshape;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.StoreException;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.Bench;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The power fails at each step of I/O of a statement, and of the background work that follows it. */
@Timeout(300)
class ReshapingCrashTest {
    private static final InstantSource CLOCK = InstantSource.fixed(Instant.parse("2026-01-31T00:00:00Z"));
    private static final List<String> STATEMENTS = List.of(
            "ALTER TABLE t ADD PARTITION n VALUES LESS THAN (350) TABLESPACE slow",
            "ALTER TABLE t SPLIT PARTITION a AT (50) INTO (PARTITION a, PARTITION n TABLESPACE fast)",
            "ALTER TABLE t MERGE PARTITIONS a, b INTO PARTITION n",
            "ALTER TABLE t MOVE PARTITION b TABLESPACE slow",
            "ALTER TABLE x SET TABLESPACE fast",
            "ALTER TABLE h ADD PARTITION n TABLESPACE slow",
            "ALTER TABLE h COALESCE PARTITION",
            "ALTER TABLE t DROP PARTITION a",
            "ALTER TABLE t TRUNCATE PARTITION b",
            "ALTER TABLE t RENAME PARTITION a TO n",
            "ALTER TABLE t ATTACH PARTITION x FOR VALUES FROM (-100) TO (0)",
            "ALTER TABLE t DETACH PARTITION b",
            "ALTER TABLE t EXCHANGE PARTITION a WITH TABLE y",
            "ALTER TABLE t ACCESS PARTITION a READ ONLY",
            "CREATE INDEX n ON t (v, k)",
            "CREATE UNIQUE INDEX n ON t (id DESC) TABLESPACE slow",
            "INSERT INTO e VALUES (0, '2026-01-30', 0)",
            "ALTER TABLE e APPLY LIFECYCLE");

    private static final String TABLES = """
            CREATE DISK TABLESPACE slow; CREATE MEMORY TABLESPACE fast;
            CREATE TABLE t (id int PRIMARY KEY, k int, v int, pad text) PARTITION BY RANGE (k) (
                PARTITION a FOR VALUES FROM (0) TO (150) TABLESPACE slow,
                PARTITION b FOR VALUES FROM (150) TO (300) TABLESPACE fast, PARTITION c VALUES DEFAULT);
            CREATE INDEX ON t (v); CREATE INDEX ON t (v DESC) GLOBAL;
            INSERT INTO t SELECT i, i % 400, i % 7, repeat('x', 200) FROM generate_series(0, 599) i;
            CREATE TABLE x (LIKE t INCLUDING ALL) TABLESPACE slow; CREATE TABLE y (LIKE t INCLUDING ALL);
            INSERT INTO x SELECT -i, -i, i, '' FROM generate_series(1, 50) i;
            INSERT INTO y SELECT 1000 + i, i, i, '' FROM generate_series(1, 50) i;
            CREATE TABLE h (id int PRIMARY KEY, v int UNIQUE) PARTITION BY HASH (id) (PARTITION a TABLESPACE fast, PARTITION b);
            INSERT INTO h SELECT i, i FROM generate_series(1, 100) i;
            CREATE TABLE e (id int PRIMARY KEY, day date, v int) PARTITION BY RANGE (day) INTERVAL '1 day' TABLESPACE fast;
            CREATE INDEX ON e (v);
            INSERT INTO e SELECT i, date '2026-01-01' + i % 2 * 20, i FROM generate_series(1, 60) i;
            ALTER TABLE e SET LIFECYCLE (MOVE TO slow AFTER '5 days', DROP AFTER '20 days')""";

    /** A day on which no rule applies yet, for all statements but the one that is about them. */
    private static final InstantSource EARLIER = InstantSource.offset(CLOCK, Duration.ofDays(-30));

    private static final SimulatedDisk FILLED = fill();

    private static SimulatedDisk fill() {
        try (Bench bench = new Bench(new SimulatedDisk(), EARLIER)) {
            bench.run(TABLES);
            return bench.disk;
        }
    }

    static List<String> statements() {
        return STATEMENTS;
    }

    @ParameterizedTest
    @MethodSource("statements")
    void aStatementIsDoneOrNeverHappenedAtOneStep(String statement) {
        crash(statement, 1);
    }

    @Tag("full")
    @ParameterizedTest
    @MethodSource("statements")
    void aStatementIsDoneOrNeverHappenedAtEveryStep(String statement) {
        crash(statement, Integer.MAX_VALUE);
    }

    private static void crash(String statement, int tries) {
        List<String> before;
        List<String> after;
        long statementSteps;
        long steps;
        try (Bench bench = open(statement)) {
            before = state(bench);
            long start = bench.disk.steps();
            bench.run(statement);
            statementSteps = bench.disk.steps() - start;
            tidy(bench);
            steps = bench.disk.steps() - start;
            after = state(bench);
        }
        assertThat(after).isNotEqualTo(before);
        Random random = new Random(statement.hashCode());
        for (long i = 0; i < Math.min(tries, steps + 1); i++) {
            long step = tries > steps ? i : random.nextLong(statementSteps);
            try {
                crashAt(step, statement, before, after);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("step " + step + " of " + steps, e);
            }
        }
    }

    private static void crashAt(long step, String statement, List<String> before, List<String> after) {
        try (Bench bench = open(statement)) {
            state(bench);
            bench.disk.failForeverAfter(step);
            boolean acknowledged = bench.failure(statement).equals("none");
            try {
                tidy(bench);
            } catch (StoreException | SqlException e) {
                assertThat(bench.disk.hasFailed()).isTrue();
            }
            bench.crash(new Random(step));
            List<String> found = state(bench);
            if (acknowledged || !isOneChange(statement)) {
                assertThat(acknowledged ? found : resumed(bench, statement, found, after))
                        .isEqualTo(after);
            } else if (!found.equals(after)) {
                assertThat(found).isEqualTo(before);
                assertThat(resumed(bench, statement, found, after)).isEqualTo(after);
            }
            assertNothingLeaked(bench);
        }
    }

    /** A new range's partition is committed before its row, and each rule of a lifecycle by itself. */
    private static boolean isOneChange(String statement) {
        return !statement.contains(" e ");
    }

    private static List<String> resumed(Bench bench, String statement, List<String> found, List<String> after) {
        if (!found.equals(after)) {
            bench.run(statement);
        }
        return state(bench);
    }

    private static Bench open(String statement) {
        return new Bench(FILLED.afterPowerLoss(new Random(0)), statement.contains("LIFECYCLE") ? CLOCK : EARLIER);
    }

    private static void tidy(Bench bench) {
        bench.scheduler.settle();
        bench.run("CHECKPOINT");
    }

    private static List<String> tables(Bench bench) {
        return bench.run("SELECT DISTINCT table_name FROM sys.partitions ORDER BY 1");
    }

    private static List<String> state(Bench bench) {
        List<String> state = new ArrayList<>(
                bench.run(
                        "SELECT table_name, partition_name, tablespace_name, bounds, access, row_count FROM sys.partitions ORDER BY 1, 2"));
        state.addAll(bench.run("SELECT table_name, index_name, is_ready, scope FROM sys.indexes ORDER BY 1, 2"));
        tables(bench)
                .forEach(table -> state.add(
                        table + bench.run("TABLE " + table + " ORDER BY id").hashCode()));
        return state;
    }

    private static void assertNothingLeaked(Bench bench) {
        bench.assertNoStoreLeaked();
        tables(bench).forEach(bench::assertIndexesAgree);
        bench.run("SELECT partition_name FROM sys.partitions WHERE access = 'READ ONLY'")
                .forEach(name -> bench.run("ALTER TABLE t ACCESS PARTITION " + name + " READ WRITE"));
        bench.run("DROP TABLE " + String.join(", ", tables(bench)));
        bench.assertNoStoreLeaked();
        assertThat(bench.run("SELECT used_bytes FROM sys.tablespaces")).containsOnly("0");
    }
}
