package io.thermocline.sql.reshape;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SimulatedDisk;
import io.thermocline.sql.ddl.Bench;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Session;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What befalls an online operation in each of its phases. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PhasesTest {
    private static final String SPLIT =
            "ALTER TABLE t SPLIT PARTITION a AT (5) INTO (PARTITION x TABLESPACE target, PARTITION y TABLESPACE target)";
    private static final String INDEX = "CREATE INDEX built ON t (v, pad) TABLESPACE target";
    private static final String WRITE = "UPDATE t SET v = -v WHERE id = 1";
    private static final SimulatedDisk FILLED = fill();

    enum Phase {
        BEFORE_COPY(SPLIT, "split|t (a)|waiting for writers"),
        COPY(SPLIT, "split|t (a)|copying"),
        SWITCH(SPLIT, "split|t (a)|switching"),
        BEFORE_LOAD(INDEX, "create index|built|waiting for writers"),
        LOAD(INDEX, "create index|built|loading"),
        AFTER_LOAD(INDEX, "create index|built|waiting for writers"),
        CHECK(INDEX, "create index|built|checking");

        final String statement;
        final String job;

        Phase(String statement, String job) {
            this.statement = statement;
            this.job = job;
        }
    }

    @AutoClose
    private final Bench bench = new Bench(FILLED.afterPowerLoss(new Random(0)), InstantSource.system());

    private final Session writer = bench.connect();
    private final Txn rowHolder = bench.storage()
            .transactions()
            .begin(new TransactionSettings(IsolationLevel.READ_COMMITTED, false, Duration.ZERO));

    /** The rows are on disk, and are more than one read ahead takes. */
    private static SimulatedDisk fill() {
        try (Bench bench = new Bench()) {
            bench.run("""
                    CREATE DISK TABLESPACE slow; CREATE MEMORY TABLESPACE target MAXSIZE 1M;
                    CREATE TABLE t (id int PRIMARY KEY, k int, v int, pad text) PARTITION BY RANGE (k) (
                        PARTITION a VALUES LESS THAN (10) TABLESPACE slow, PARTITION b VALUES DEFAULT);
                    CREATE INDEX ON t (k);
                    INSERT INTO t SELECT i, i % 12, i, repeat('x', 400) FROM generate_series(1, 1000) i""");
            return bench.disk;
        }
    }

    private Running reach(Phase phase, String timeout) {
        Running running = new Running(bench, phase.statement);
        running.session.set("statement_timeout", timeout);
        if (phase == Phase.BEFORE_COPY || phase == Phase.BEFORE_LOAD) {
            run(writer, "BEGIN", WRITE);
            return running.startBlocked();
        }
        running.startPaused();
        if (phase == Phase.COPY || phase == Phase.LOAD) {
            return running;
        }
        run(writer, "BEGIN", WRITE);
        running.resume();
        running.awaitLock(phase == Phase.SWITCH ? "switching" : "waiting");
        if (phase == Phase.CHECK) {
            holdFirstEntry();
            writer.commit();
            running.awaitLock("checking");
        }
        return running;
    }

    /** No statement can be in the way of the check just as it begins, so this locks the dead entry beneath SQL. */
    private void holdFirstEntry() {
        TableDef table = bench.table("t");
        Store tree = bench.storage()
                .transactions()
                .stores()
                .get(table.layout().find("a").storeOf(table.indexes().getLast()));
        try (View view = rowHolder.latest()) {
            RangeCursor entries = view.scan(tree, null, null, false);
            assertThat(entries.next()).isTrue();
            rowHolder.getForUpdate(tree, entries.key());
        }
    }

    private void release() {
        writer.commit();
        rowHolder.rollback();
    }

    @ParameterizedTest
    @EnumSource
    void itShowsItsProgressLetsWritersGoOnAndKeepsTheirRowsThroughACrash(Phase phase) {
        try (Running running = reach(phase, "0")) {
            boolean begun = phase != Phase.BEFORE_COPY && phase != Phase.BEFORE_LOAD;
            assertThat(bench.run("SELECT kind, object_name, phase, done > 0, done <= total, session_id FROM sys.jobs"))
                    .containsExactly(phase.job + "|" + begun + "|true|" + running.session.id());
            changeRows();
            bench.run("CHECKPOINT");
            release();
            assertThat(running.join()).isEqualTo("00000");
        }
        List<String> rows = bench.run("TABLE t ORDER BY id");
        assertThat(rows).hasSize(1000);
        bench.crash(new Random(1));
        assertThat(bench.run("TABLE t ORDER BY id")).isEqualTo(rows);
        assertChanged();
        assertThat(bench.run("SELECT used_bytes > 0 FROM sys.tablespaces WHERE name = 'target'"))
                .containsExactly("true");
        assertSound();
    }

    private void changeRows() {
        bench.run(
                "UPDATE t SET k = 7, v = 0 WHERE id = 2; DELETE FROM t WHERE id = 3; INSERT INTO t VALUES (0, 0, 0, '')");
    }

    private void assertChanged() {
        assertThat(bench.run("SELECT id, k, v FROM t WHERE id IN (0, 2, 3) ORDER BY id"))
                .containsExactly("0|0|0", "2|7|0");
    }

    @ParameterizedTest
    @EnumSource
    void aCancelLeavesNothingAndSparesTheWriters(Phase phase) {
        try (Running running = reach(phase, "0")) {
            changeRows();
            running.session.cancel();
            assertThat(running.join()).isEqualTo("57014");
            run(writer, WRITE);
            release();
            assertChanged();
            assertNeverHappened();
            assertThat(stateOf(running.session, phase.statement)).isEqualTo("00000");
            assertSound();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"COPY", "SWITCH", "LOAD"})
    void anInterruptDoesTheSame(Phase phase) {
        try (Running running = reach(phase, "0")) {
            running.interrupt();
            assertThat(running.join()).isEqualTo("57014");
        }
        release();
        assertNeverHappened();
    }

    /** On a slow machine the time runs out in an earlier phase, with the same result. */
    @Tag("full")
    @ParameterizedTest
    @EnumSource(names = "CHECK", mode = EnumSource.Mode.EXCLUDE)
    void aStatementTimeoutDoesTheSame(Phase phase) {
        Duration limit = Duration.ofMillis(300);
        try (Running running = reach(phase, limit.toMillis() + "ms")) {
            long reached = System.nanoTime();
            Running.await(() -> running.isDone() || System.nanoTime() - reached > limit.toNanos());
            assertThat(running.join()).isEqualTo("57014");
        }
        release();
        assertNeverHappened();
    }

    @ParameterizedTest
    @EnumSource
    void aFullTargetFailsTheOperationAndNoWriter(Phase phase) {
        try (Running running = reach(phase, "0")) {
            run(writer, "INSERT INTO t SELECT -i, 1, i, repeat('y', 400) FROM generate_series(1, 2500) i");
            if (phase == Phase.BEFORE_COPY || phase == Phase.BEFORE_LOAD) {
                release();
            }
            assertThat(running.join()).isEqualTo("53100");
        }
        release();
        assertThat(bench.run("SELECT count(*) FROM t")).containsExactly("3500");
        assertNeverHappened();
    }

    @ParameterizedTest
    @EnumSource
    void afterACrashItNeverHappened(Phase phase) {
        try (Running running = reach(phase, "0")) {
            changeRows();
            bench.run(phase.ordinal() % 2 == 0 ? "CHECKPOINT" : "SELECT 1");
            SimulatedDisk survivor = bench.disk.afterPowerLoss(new Random(phase.ordinal()));
            running.session.cancel();
            assertThat(running.join()).isNotEqualTo("00000");
            bench.restartOn(survivor);
        }
        assertChanged();
        assertNeverHappened();
    }

    @Test
    void aTargetTablespaceWaitsForThoseWhoMirroredToIt() throws Exception {
        try (Running running = reach(Phase.SWITCH, "0")) {
            running.session.cancel();
            assertThat(running.join()).isEqualTo("57014");
        }
        Future<String> drop = bench.blocked(() -> bench.failure("DROP TABLESPACE target"));
        run(writer, WRITE, "ROLLBACK");
        assertThat(drop.get()).isEqualTo("none");
        assertSound();
    }

    @Test
    void otherDefinitionsWaitForItWithoutHoldingUpTraffic() throws Exception {
        try (Running running = reach(Phase.COPY, "0")) {
            Future<String> alter = bench.blocked(() -> bench.failure("ALTER TABLE t ADD COLUMN w int"));
            run(writer, "SET lock_timeout = 1", WRITE);
            assertThat(rows(writer, "SELECT object_name, mode FROM sys.locks WHERE NOT granted"))
                    .containsExactly("public.t|ACCESS EXCLUSIVE");
            assertThat(running.join()).isEqualTo("00000");
            assertThat(alter.get()).isEqualTo("none");
        }
        assertThat(bench.run("SELECT v, w FROM t PARTITION (x) WHERE id = 1")).containsExactly("-1|null");
    }

    @Test
    void aDuplicateThatComesDuringTheLoadFailsAUniqueIndex() {
        try (Running running = new Running(bench, "CREATE UNIQUE INDEX built ON t (v)").startPaused()) {
            bench.run("UPDATE t SET v = 900 WHERE id = 1");
            assertThat(running.join()).isEqualTo("23505");
        }
        assertNeverHappened();
    }

    @Test
    void keysThatChangeHandsDuringTheLoadDoNot() {
        try (Running running = new Running(bench, "CREATE UNIQUE INDEX built ON t (v)").startPaused()) {
            bench.run("DELETE FROM t WHERE id = 2; UPDATE t SET v = 2 WHERE id = 1; UPDATE t SET v = 1 WHERE id = 3");
            assertThat(bench.failure("UPDATE t SET v = 2 WHERE id = 4")).isEqualTo("23505");
            assertThat(running.join()).isEqualTo("00000");
        }
        assertSound();
    }

    private void assertNeverHappened() {
        assertSound();
        assertThat(bench.run("SELECT partition_name FROM sys.partitions ORDER BY 1"))
                .containsExactly("a", "b");
        assertThat(bench.run("SELECT index_name FROM sys.indexes ORDER BY 1")).containsExactly("t_k_idx", "t_pkey");
        assertThat(bench.run("SELECT used_bytes FROM sys.tablespaces WHERE name = 'target'"))
                .containsExactly("0");
    }

    private void assertSound() {
        bench.assertNoStoreLeaked();
        bench.assertIndexesAgree("t");
        assertThat(bench.run("TABLE sys.jobs")).isEmpty();
    }
}
