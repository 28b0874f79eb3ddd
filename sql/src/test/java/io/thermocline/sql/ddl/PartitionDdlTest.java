package io.thermocline.sql.ddl;

import static io.thermocline.sql.ddl.Bench.failure;
import static io.thermocline.sql.ddl.Bench.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.session.Session;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionDdlTest {
    private final Bench bench = new Bench();

    @BeforeEach
    void fill() {
        bench.run("""
            CREATE TABLE t (id int PRIMARY KEY, k int, note text) PARTITION BY RANGE (k) (
              PARTITION a VALUES LESS THAN (10), PARTITION b VALUES LESS THAN (20), PARTITION rest VALUES DEFAULT);
            CREATE INDEX ON t (note);
            INSERT INTO t VALUES (1, 5, 'a'), (2, 15, 'b'), (3, 25, 'c');
            CREATE TABLE x (LIKE t INCLUDING ALL);
            INSERT INTO x VALUES (4, 35, 'd')\
            """);
    }

    @AfterEach
    void close() {
        bench.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ADD PARTITION c VALUES LESS THAN (30)              | 1 2 3
        DROP PARTITION a                                   | 2 3
        TRUNCATE PARTITION b                               | 1 3
        DETACH PARTITION b                                 | 1 3
        ATTACH PARTITION x FOR VALUES FROM (30) TO (40)    | 1 2 3 4
        EXCHANGE PARTITION rest WITH TABLE x               | 1 2 4
        """)
    void aChangeRollsBackSparesOldSnapshotsAndSurvivesACrash(String action, String ids) {
        List<String> before = List.of("1", "2", "3");
        bench.run("BEGIN; ALTER TABLE t " + action + "; ROLLBACK");
        assertRows(bench::run, before);
        bench.assertNoStoreLeaked();
        try (Session old = bench.connect()) {
            run(old, "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM information_schema.schemata");
            bench.run("ALTER TABLE t " + action);
            assertRows(sql -> run(old, sql), before);
        }
        assertRows(bench::run, List.of(ids.split(" ")));
        bench.crash(new Random(1));
        assertRows(bench::run, List.of(ids.split(" ")));
        bench.assertNoStoreLeaked();
    }

    /** By a scan, by the global key and by the local index. */
    private static void assertRows(Function<String, List<String>> session, List<String> ids) {
        for (String condition : List.of("id + 0 > 0", "id IN (1, 2, 3, 4)", "note IN ('a', 'b', 'c', 'd')")) {
            assertThat(session.apply("SELECT id FROM t WHERE " + condition))
                    .as(condition)
                    .containsExactlyInAnyOrderElementsOf(ids);
        }
    }

    @Test
    void attachingAndDetachingKeepTheTreesOfRowsAndLocalIndexes() {
        List<Integer> stores = bench.table("x").stores();
        bench.run("ALTER TABLE t ATTACH PARTITION x FOR VALUES FROM (30) TO (40)");
        assertThat(bench.table("t").stores()).containsAll(stores);
        bench.run("ALTER TABLE t DETACH PARTITION x");
        assertThat(bench.table("x").stores()).isEqualTo(stores);
    }

    @Test
    void aPartitionIsStillATableAfterReopening() {
        bench.run("""
            CREATE SCHEMA s;
            CREATE TABLE s.c PARTITION OF t FOR VALUES FROM (20) TO (30);
            COMMENT ON TABLE s.c IS 'late';
            CREATE VIEW v AS SELECT note FROM s.c;
            ALTER TABLE s.c RENAME TO d\
            """);
        Layout layout = bench.table("t").layout();
        bench.reopen();
        assertThat(bench.run("TABLE v")).containsExactly("c");
        assertThat(bench.table("t").layout().find("d").relation())
                .isEqualTo(layout.find("d").relation());
    }

    @Test
    void aCommentDoesNotUndoThePartitionsThatRowsCreate() throws Exception {
        bench.run("CREATE TABLE i (n int) PARTITION BY RANGE (n) INTERVAL 10");
        try (Session other = bench.connect()) {
            run(other, "BEGIN; COMMENT ON TABLE i IS 'tens'");
            Future<String> insert = bench.blocked(() -> bench.failure("INSERT INTO i VALUES (1)"));
            run(other, "COMMIT");
            assertThat(insert.get()).isEqualTo("none");
        }
        assertThat(bench.run("TABLE i")).containsExactly("1");
    }

    @Test
    void aDropWaitsForAnUncommittedReferenceAndIsThenRefused() throws Exception {
        bench.run("CREATE TABLE child (id int REFERENCES t)");
        try (Session other = bench.connect()) {
            run(other, "BEGIN; INSERT INTO child VALUES (1)");
            Future<String> drop = bench.blocked(() -> bench.failure("ALTER TABLE t DROP PARTITION a"));
            assertThat(failure(other, "COMMIT")).isEqualTo("none");
            assertThat(drop.get()).isEqualTo("23503");
        }
    }

    @Test
    void anyNumberOfHashPartitionsIsOneSplitFromTheNextAndOneJoinFromTheLast() {
        for (int count = 1; count < 70; count++) {
            List<PartitionDef> fewer = hashed(count);
            List<PartitionDef> more = hashed(count + 1);
            PartitionDef split = HashShares.toSplit(fewer);
            assertThat(fewer).filteredOn(partition -> !more.contains(partition)).containsExactly(split);
            assertThat(HashShares.toJoin(more)).containsExactly(more.get((int) split.id()), more.getLast());
        }
    }

    private static List<PartitionDef> hashed(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> PartitionDef.unbuilt(i, "p" + i, HashShares.nth(i, count), 1))
                .toList();
    }
}
