package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.sql.SqlException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Large statements work, and those past a limit are refused. */
class LimitsTest extends TwoSessions {
    private static String list(int count, String separator, IntFunction<String> item) {
        return IntStream.rangeClosed(1, count).mapToObj(item).collect(joining(separator));
    }

    @Test
    void aHundredThousandRowsAndAsManyValuesInAListAreOrdinary() {
        run(one, "CREATE TABLE t (id int PRIMARY KEY, s varchar(9))");
        String insert = "INSERT INTO t VALUES " + list(100_000, ",", i -> "(" + i + ",'s" + i + "')");

        assertThat(stateOf(one, insert + ",('x','y')")).isEqualTo("22P02");
        run(one, insert);
        assertThat(value(one, "SELECT count(*) FROM t WHERE id IN (" + list(100_000, ",", i -> "" + 2 * i) + ")"))
                .isEqualTo("50000");
        assertThat(value(
                        one, "SELECT count(*) FROM t WHERE s IN (" + list(100_000, ",", i -> "'s" + 4 * i + "'") + ")"))
                .isEqualTo("25000");
    }

    @Test
    void longChainsAndDeepNestingWithinTheLimitsRun() {
        run(one, "CREATE TABLE t (id int PRIMARY KEY)", "INSERT INTO t VALUES (1)");

        assertThat(value(one, "SELECT " + list(490, "+", _ -> "id") + " FROM t"))
                .isEqualTo("490");
        assertThat(value(one, "SELECT id FROM t WHERE " + list(5_000, " OR ", i -> "id = " + i)))
                .isEqualTo("1");
        assertThat(value(one, "SELECT id FROM t WHERE " + list(1_000, " AND ", _ -> "id IN (TABLE t)")))
                .isEqualTo("1");
        assertThat(value(one, list(3_000, " UNION ", _ -> "SELECT id FROM t"))).isEqualTo("1");
        assertThat(value(one, "SELECT count(*) FROM t t0 " + list(200, " ", i -> "JOIN t t" + i + " USING (id)")))
                .isEqualTo("1");
        assertThat(value(one, "SELECT id FROM t WHERE id IN (".repeat(90) + "1" + ")".repeat(90)))
                .isEqualTo("1");
        assertThat(value(
                        one, "SELECT id FROM t JOIN (".repeat(90) + "TABLE t" + ") s USING (id) ORDER BY 1".repeat(90)))
                .isEqualTo("1");
    }

    static Stream<String> tooComplex() {
        return Stream.of(
                "SELECT 1 FROM " + list(251, ",", i -> "t t" + i),
                "WITH w0 AS (TABLE t), " + list(5_000, ",", i -> "w" + i + " AS (TABLE w" + (i - 1) + ")")
                        + " TABLE w5000",
                "WITH w0 AS (TABLE t), "
                        + list(5_000, ",", i -> "w" + i + " AS MATERIALIZED (SELECT (TABLE w" + (i - 1) + "))")
                        + " TABLE w5000",
                "WITH RECURSIVE " + list(5_000, ",", i -> "w" + i + " AS (TABLE w" + (i + 1) + ")") + " TABLE w1",
                "SELECT " + list(1_600, ",", i -> "sum(id) OVER (ORDER BY id + " + i + ")") + " FROM t",
                "SELECT " + list(2_000, ",", _ -> "id") + " FROM t",
                list(5_000, " EXCEPT ", _ -> "TABLE t"));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("tooComplex")
    void whatIsPastALimitIsRefused(String statement) {
        run(one, "CREATE TABLE t (id int)");

        assertThatThrownBy(() -> run(one, statement))
                .isInstanceOfSatisfying(
                        SqlException.class, e -> assertThat(e.state().code()).isIn("54001", "54011"))
                .hasMessageNotContaining("thread");
    }

    @Test
    void viewsThatDoubleAtEachLevelAreRefusedBeforeTheyFillTheHeap() {
        run(one, "CREATE VIEW v0 AS SELECT " + list(100, ",", i -> i + " AS c" + i));
        String state = "00000";
        for (int i = 1; i < 40 && state.equals("00000"); i++) {
            state = stateOf(one, "CREATE VIEW v%d AS TABLE v%d UNION ALL TABLE v%2$d".formatted(i, i - 1));
        }

        assertThat(state).isEqualTo("54001");
    }
}
