package io.thermocline.sql.reshape;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SimulatedDisk;
import io.thermocline.sql.ddl.Bench;
import io.thermocline.sql.session.Session;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lifecycles and the purge of global indexes, which nobody has to ask for. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BackgroundTest {
    private static final String LIFECYCLE = "lifecycle";

    private volatile Instant now = Instant.parse("2026-01-03T00:00:00Z");

    @AutoClose
    private final Bench bench = new Bench(new SimulatedDisk(), () -> now);

    private void createEvents() {
        bench.run("""
                CREATE DISK TABLESPACE slow;
                CREATE TABLE e (id int PRIMARY KEY, day date) PARTITION BY RANGE (day) INTERVAL '1 day';
                INSERT INTO e VALUES (1, '2026-01-01'), (2, '2026-01-02');
                ALTER TABLE e SET LIFECYCLE (MOVE TO slow AFTER '7 days', DROP AFTER '30 days')""");
    }

    private List<String> partitionsAt(String time) {
        now = Instant.parse("2026-" + time + ":00Z");
        bench.scheduler.step(LIFECYCLE);
        return bench.run(
                "SELECT partition_name, tablespace_name FROM sys.partitions WHERE table_name = 'e' ORDER BY 1");
    }

    @Test
    void aLifecycleRunsByItselfAsUpperBoundsComeOfAge() {
        createEvents();
        assertThat(partitionsAt("01-08T23:59")).containsExactly("p20260101|main", "p20260102|main");
        assertThat(partitionsAt("01-09T00:00")).containsExactly("p20260101|slow", "p20260102|main");
        bench.reopen();
        assertThat(partitionsAt("02-01T00:00")).containsExactly("p20260102|slow");
        assertThat(bench.run("SELECT id FROM e")).containsExactly("2");
        assertSound("e");
    }

    @Test
    void aRuleThatIsRefusedSparesTheOthersAndIsTriedAgainLater() {
        createEvents();
        bench.run("CREATE TABLE child (p int REFERENCES e); INSERT INTO child VALUES (1)");
        assertThat(partitionsAt("02-01T00:00")).containsExactly("p20260101|main", "p20260102|slow");
        assertThat(bench.failure("ALTER TABLE e APPLY LIFECYCLE")).isEqualTo("23503");
        bench.run("DELETE FROM child");
        assertThat(partitionsAt("02-01T00:09")).hasSize(2);
        assertThat(partitionsAt("02-01T00:10")).containsExactly("p20260102|slow");
    }

    @Test
    void aDropByLifecycleLetsTrafficPassWhileItWaitsForAReader() throws Exception {
        createEvents();
        Session reader = bench.connect();
        run(reader, "BEGIN", "TABLE e");
        now = Instant.parse("2026-02-01T00:00:00Z");
        Future<Boolean> job = bench.blocked(() -> bench.scheduler.step(LIFECYCLE));
        bench.run("INSERT INTO e VALUES (3, '2026-02-01')");
        reader.commit();
        job.get();
        assertThat(bench.run("SELECT id FROM e ORDER BY id")).containsExactly("2", "3");
    }

    private void createRows(String kind) {
        bench.run("CREATE " + kind + " TABLESPACE s; CREATE DISK TABLESPACE keys;" + """
                CREATE TABLE t (id int PRIMARY KEY, k int, v int) PARTITION BY LIST (k) (
                    PARTITION a VALUES (0) TABLESPACE s, PARTITION b VALUES (1));
                CREATE UNIQUE INDEX ON t (v) TABLESPACE keys;
                INSERT INTO t SELECT i, i % 2, i FROM generate_series(1, 1200) i""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"DROP", "TRUNCATE", "DETACH"})
    void aPurgeGoesOnAfterACrashAndSparesKeysThatAreUsedAgain(String verb) {
        createRows("DISK");
        bench.run("ALTER TABLE t " + verb + " PARTITION a");
        assertThat(bench.scheduler.step(PurgeJob.NAME)).isTrue();
        assertThat(bench.run("SELECT kind, object_name, session_id, done > 0 FROM sys.jobs"))
                .containsExactly("purge global indexes|t|null|true");
        bench.run("INSERT INTO t VALUES (2, 1, 1200), (1200, 1, 2)");
        bench.crash(new Random(1));
        assertSound("t");
        assertThat(bench.run("SELECT id FROM t WHERE v IN (2, 4, 1200) ORDER BY v"))
                .containsExactly("1200", "2");
    }

    @Test
    void aPurgeWaitsForNobodyAndEndsOnceItsWayIsClear() throws Exception {
        createRows("DISK");
        bench.run("ALTER TABLE t TRUNCATE PARTITION a");
        Session writer = bench.connect();
        Session admin = bench.connect();
        run(writer, "BEGIN", "INSERT INTO t VALUES (2, 0, 2)");
        assertPurgeIsStuck();
        run(writer, "ROLLBACK", "BEGIN", "INSERT INTO t VALUES (-1, 1, -1)");
        Future<String> offline = bench.blocked(() -> stateOf(admin, "ALTER TABLESPACE keys OFFLINE"));
        assertPurgeIsStuck();
        writer.commit();
        assertThat(offline.get()).isEqualTo("00000");
        assertPurgeIsStuck();
        bench.run("ALTER TABLESPACE keys ONLINE; ALTER TABLESPACE keys READ ONLY");
        assertPurgeIsStuck();
        bench.run("ALTER TABLESPACE keys READ WRITE");
        assertSound("t");
    }

    private void assertPurgeIsStuck() {
        bench.scheduler.settle();
        assertThat(bench.run("SELECT phase FROM sys.jobs WHERE session_id IS NULL"))
                .containsExactly("purging");
    }

    @Test
    void aPurgeFollowsItsTableThroughAMergeAndEndsWithIt() {
        createRows("DISK");
        bench.run("ALTER TABLE t TRUNCATE PARTITION a");
        bench.scheduler.step(PurgeJob.NAME);
        bench.run("ALTER TABLE t MERGE PARTITIONS a, b INTO PARTITION b");
        assertSound("t");
        bench.run("ALTER TABLE t TRUNCATE PARTITION b");
        bench.scheduler.step(PurgeJob.NAME);
        bench.run("DROP TABLE t");
        bench.assertNoStoreLeaked();
        assertThat(bench.run("TABLE sys.jobs")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestartFreesTheGlobalKeysOfAVolatilePartition(boolean crash) {
        createRows("VOLATILE");
        for (int round = 0; round < 2; round++) {
            if (crash) {
                bench.crash(new Random(round));
            } else {
                bench.reopen();
            }
            assertThat(bench.run("SELECT count(*) FROM t WHERE v < 5")).containsExactly("2");
            bench.run("INSERT INTO t VALUES (2, 0, 4), (4, 0, 2)");
            assertThat(bench.failure("INSERT INTO t VALUES (1, 0, 0)")).isEqualTo("23505");
        }
        bench.run("ALTER TABLE t MOVE PARTITION a TABLESPACE main");
        bench.crash(new Random(2));
        assertThat(bench.run("SELECT id FROM t WHERE v < 5 ORDER BY v")).containsExactly("1", "4", "3", "2");
        assertSound("t");
    }

    private void assertSound(String table) {
        bench.assertNoStoreLeaked();
        bench.assertIndexesAgree(table);
        assertThat(bench.run("TABLE sys.jobs")).isEmpty();
    }
}
