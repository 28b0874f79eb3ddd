package io.thermocline.sql.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SysViewsTest extends TwoSessions {
    private List<String> rows(String query) {
        return Sql.rows(one, query);
    }

    private long number(String query) {
        return Long.parseLong(Sql.value(one, query));
    }

    @Test
    void everyColumnCanBeNamedWithoutQuotesAndIsInTheManual() throws IOException {
        String manual = Files.readString(Path.of("../docs/sys-views.md"));
        List<String> views = rows("SELECT table_name FROM information_schema.views WHERE table_schema = 'sys'");
        assertThat(views).hasSize(13);
        for (String view : views) {
            List<String> columns = rows(
                    "SELECT column_name FROM information_schema.columns WHERE table_schema = 'sys' AND table_name = '"
                            + view + "'");
            Sql.run(one, "SELECT " + String.join(", ", columns) + " FROM sys." + view);
            String section = manual.split("## sys\\." + view + "\n", -1)[1].split("\n## ", -1)[0];
            assertThat(columns).allSatisfy(column -> assertThat(section).contains("`" + column + "`"));
            assertThat(Sql.stateOf(one, "DROP VIEW sys." + view)).isEqualTo("42501");
        }
    }

    @Test
    void sessionsShowWhoHoldsTheOldestSnapshot() {
        Sql.run(one, "CREATE TABLE t (id int PRIMARY KEY)");
        Sql.run(two, "SET application_name = 'report'", "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT * FROM t");
        Sql.run(one, "INSERT INTO t VALUES (1)", "INSERT INTO t VALUES (2)");
        String query =
                "SELECT id, is_current, application_name, state, snapshot_age, holds_oldest_snapshot FROM sys.sessions";
        assertThat(rows(query)).containsExactly("1|t||ACTIVE|0|f", "2|f|report|IDLE IN TRANSACTION|2|t");
        assertThat(rows("SELECT statement, transaction_started <= now() FROM sys.sessions WHERE id = 2"))
                .containsExactly("SELECT * FROM t|t");
        Sql.run(two, "COMMIT");
        assertThat(rows(query)).endsWith("2|f|report|IDLE|NULL|f");
        two.close();
        assertThat(rows(query)).hasSize(1);
    }

    @Test
    void aResultThatIsHalfReadCountsAsItsSessionsSnapshot() {
        Sql.run(one, "CREATE TABLE t AS SELECT generate_series(1, 20000) AS id");
        try (Result open = two.execute("SELECT * FROM t")) {
            assertThat(open.next()).isTrue();
            Sql.run(one, "DELETE FROM t WHERE id = 1");
            assertThat(rows("SELECT id FROM sys.sessions WHERE holds_oldest_snapshot"))
                    .containsExactly("2");
        }
    }

    @Test
    void locksShowWhoWaitsForWhom() {
        Sql.run(one, "CREATE TABLE t (id int PRIMARY KEY)", "BEGIN", "INSERT INTO t VALUES (1)");
        CompletableFuture<String> insert = blocked(() -> Sql.stateOf(two, "INSERT INTO t VALUES (1)"));
        assertThat(rows("SELECT state, blocked_by FROM sys.sessions")).containsExactly("ACTIVE|NULL", "WAITING|1");
        assertThat(rows("SELECT session_id, kind FROM sys.locks WHERE NOT granted"))
                .containsExactly("2|ROW");
        assertThat(rows("SELECT kind, object_name, mode FROM sys.locks WHERE session_id = 1"))
                .contains("TABLE|public.t|ROW EXCLUSIVE")
                .noneMatch(row -> row.startsWith("OTHER"));
        Sql.run(one, "COMMIT");
        assertThat(insert.join()).isEqualTo("23505");
    }

    @Test
    void offlineWaitsForAWriterAsAJobThatBlocksNoOnlooker() {
        Sql.run(
                one,
                "CREATE TABLESPACE s",
                "CREATE TABLE t (id int) TABLESPACE s",
                "BEGIN",
                "INSERT INTO t VALUES (1)");
        CompletableFuture<String> offline = start(() -> Sql.stateOf(two, "ALTER TABLESPACE s OFFLINE"));
        while (two.jobs().isEmpty()) {
            assertThat(offline).isNotDone();
            Thread.onSpinWait();
        }
        assertThat(rows("SELECT session_id, kind, object_name, phase, total FROM sys.jobs"))
                .containsExactly("2|alter tablespace|s|closing|NULL");
        assertThat(rows("SELECT object_name FROM sys.locks WHERE kind = 'TABLESPACE' AND session_id = 1"))
                .contains("s");
        assertThat(rows("SELECT row_count FROM sys.partitions")).singleElement().isIn("0", "NULL");
        assertThat(one.jobs()).isEmpty();
        two.cancel();
        assertThat(offline.join()).isEqualTo("57014");
        assertThat(rows("SELECT id FROM sys.jobs")).isEmpty();
        assertThat(rows("SELECT DISTINCT state FROM sys.tablespaces")).containsExactly("ONLINE");
    }

    @Test
    void theLogAndCheckpointsFollowWhatIsDone() {
        Sql.run(one, "SET synchronous_commit = on", "CREATE TABLE t (body text)", "CHECKPOINT");
        long completed = number("SELECT completed FROM sys.checkpoints");
        long syncs = number("SELECT syncs FROM sys.log");
        String behind = "SELECT confirmed_position - log_position FROM sys.log, sys.checkpoints";
        Sql.run(one, "INSERT INTO t VALUES (repeat('x', 1000))");
        assertThat(number(behind)).isGreaterThan(1000);
        assertThat(number("SELECT syncs FROM sys.log")).isGreaterThan(syncs);
        Sql.run(one, "CHECKPOINT");
        assertThat(number(behind)).isZero();
        assertThat(number("SELECT completed FROM sys.checkpoints WHERE last_started <= last_finished"))
                .isEqualTo(completed + 1);
    }

    @Test
    void aLargePartitionIsEstimatedAndASmallOneCountedWithoutOpenChanges() {
        Sql.run(
                one,
                "CREATE TABLE large AS SELECT n, repeat('x', 900) AS body FROM generate_series(1, 12001) n",
                "CREATE TABLE small AS SELECT n FROM generate_series(1, 12001) n");
        Sql.run(two, "BEGIN", "DELETE FROM small WHERE n < 100");
        assertThat(number("SELECT row_count FROM sys.partitions WHERE table_name = 'small'"))
                .isEqualTo(12_001);
        assertThat(number("SELECT row_count FROM sys.partitions WHERE table_name = 'large'"))
                .isBetween(10_000L, 14_000L)
                .isNotEqualTo(12_001);
    }
}
