package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.schema.TableDef;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions that meet in a partitioned table. */
class PartitionRaceTest extends TwoSessions {
    private static final String TWO_LISTS =
            "CREATE TABLE t (id int PRIMARY KEY, part int, v int) PARTITION BY LIST (part)"
                    + " (PARTITION a VALUES (1), PARTITION b VALUES (2))";

    @Test
    void writersThatReachNewRangesTogetherMakeOnePartitionForEach() {
        run(one, "CREATE TABLE t (k int, writer int) PARTITION BY RANGE (k) INTERVAL 10");
        List<CompletableFuture<Boolean>> writers = IntStream.range(0, 4)
                .mapToObj(writer -> start(() -> {
                    try (Session session = Sql.connect(database)) {
                        for (int k = 0; k < 200; k += 10) {
                            run(session, "BEGIN", "INSERT INTO t VALUES (" + (k + writer) + ", " + writer + ")");
                            run(session, k / 10 % 4 == writer ? "ROLLBACK" : "COMMIT");
                        }
                    }
                    return true;
                }))
                .toList();
        writers.forEach(CompletableFuture::join);

        assertThat(value(one, "SELECT count(*) FROM t")).isEqualTo("60");
        assertThat(((TableDef) one.dictionary().find(1, "t")).layout().partitions())
                .hasSize(20);
    }

    @Test
    void aNewPartitionOutlivesTheTransactionThatCalledForIt() {
        run(one, "CREATE TABLE t (k int) PARTITION BY RANGE (k) INTERVAL 10", "BEGIN", "INSERT INTO t VALUES (1)");
        run(two, "INSERT INTO t VALUES (2)");
        one.rollback();

        assertThat(rows(one, "SELECT k FROM t PARTITION (p0)")).containsExactly("2");
    }

    @Test
    void serializableSeesAPhantomInAPartitionThatDidNotExist() {
        run(one, "CREATE TABLE t (k int) PARTITION BY RANGE (k) INTERVAL 10", "INSERT INTO t VALUES (1)");
        run(one, "BEGIN ISOLATION LEVEL SERIALIZABLE", "SELECT count(*) FROM t WHERE k > 50");
        run(two, "BEGIN ISOLATION LEVEL SERIALIZABLE", "SELECT count(*) FROM t WHERE k < 5");
        run(one, "INSERT INTO t VALUES (2)", "COMMIT");

        assertThat(stateOf(() -> run(two, "INSERT INTO t VALUES (77)", "COMMIT")))
                .isEqualTo("40001");
    }

    @Test
    void aKeyIsUniqueAcrossPartitionsWhileItsRowIsUncommitted() {
        run(one, TWO_LISTS, "BEGIN", "INSERT INTO t VALUES (1, 1, 0)");
        CompletableFuture<String> second = blocked(() -> stateOf(two, "INSERT INTO t VALUES (1, 2, 0)"));
        one.commit();

        assertThat(second.join()).isEqualTo("23505");
    }

    @Test
    void onlyOneWriterGetsAKeyThatATruncationHasFreed() {
        run(one, TWO_LISTS, "INSERT INTO t VALUES (1, 1, 0)", "ALTER TABLE t TRUNCATE PARTITION a");
        run(one, "BEGIN", "INSERT INTO t VALUES (1, 1, 1)");
        CompletableFuture<String> second = blocked(() -> stateOf(two, "INSERT INTO t VALUES (1, 2, 2)"));
        one.commit();

        assertThat(second.join()).isEqualTo("23505");
        assertThat(rows(one, "SELECT * FROM t WHERE id = 1")).containsExactly("1|1|1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UPDATE t SET v = v + 1 WHERE id = 1",
                "INSERT INTO t VALUES (1, 1, 0) ON CONFLICT (id) DO UPDATE SET v = t.v + 1"
            })
    void aWriterFollowsARowThatMovedWhileItWaited(String statement) {
        run(one, TWO_LISTS, "INSERT INTO t VALUES (1, 1, 0)", "BEGIN", "UPDATE t SET part = 2");
        CompletableFuture<String> second = blocked(() -> stateOf(two, statement));
        one.commit();

        assertThat(second.join()).isEqualTo("00000");
        assertThat(rows(one, "TABLE t")).containsExactly("1|2|1");
    }

    @Test
    void anOldSnapshotReadsADroppedPartitionButCannotChangeIt() {
        run(one, TWO_LISTS, "INSERT INTO t VALUES (1, 1, 0), (2, 2, 0)");
        run(two, "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT 1");
        run(one, "ALTER TABLE t DROP PARTITION a", "INSERT INTO t VALUES (1, 2, 9)");

        assertThat(rows(two, "TABLE t ORDER BY id")).containsExactly("1|1|0", "2|2|0");
        assertThat(rows(two, "SELECT * FROM t WHERE id = 1")).containsExactly("1|1|0");
        assertThat(stateOf(two, "DELETE FROM t WHERE id = 1")).isEqualTo("40001");
    }
}
