package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Sql;
import io.thermocline.sql.type.SqlType;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of a result that is half read while the session goes on. */
class ResultTest extends TwoSessions {
    private static final int ROWS = 2_000;

    @BeforeEach
    void fill() {
        run(one, "CREATE TABLE t (id int PRIMARY KEY)", "INSERT INTO t SELECT generate_series(1, " + ROWS + ")");
    }

    private List<String> rest(Result result) {
        return Sql.rows(result, ZoneOffset.UTC);
    }

    @Test
    void anEndlessQueryGivesItsFirstRows() {
        try (Result result = one.execute("SELECT generate_series(1, 9000000000000000000)")) {
            for (long expected = 1; expected < ROWS; expected++) {
                assertThat(result.next()).isTrue();
                assertThat(result.get(0)).isEqualTo(expected);
            }
        }
        assertThat(one.inTransaction()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "SELECT 1 | DELETE FROM t",
                "SELECT 1 | DROP TABLE t",
                "SELECT 1 | BEGIN; TRUNCATE t; COMMIT",
                "BEGIN | DELETE FROM t; COMMIT",
                "BEGIN | ALTER TABLE t ALTER id TYPE text; ROLLBACK",
                "BEGIN; SAVEPOINT s | ROLLBACK TO s; DELETE FROM t"
            })
    void aResultKeepsItsRowsWhateverFollows(String before, String after) {
        run(one, before.split("; ", -1));
        Result result = one.execute("SELECT id FROM t");
        run(one, after.split("; ", -1));

        assertThat(rest(result)).hasSize(ROWS).endsWith(Integer.toString(ROWS));
        assertThat(database.spill.lentBytes()).isZero();
    }

    @Test
    void aStatementCanRunAgainWhileItsLastResultIsOpen() {
        Prepared query = one.prepare("SELECT id FROM t WHERE id > $1");
        SqlType[] types = {SqlType.INTEGER};
        Result first = query.execute(types, new Object[] {0L});
        Result second = query.execute(types, new Object[] {1L});

        assertThat(rest(second)).hasSize(ROWS - 1);
        assertThat(rest(first)).hasSize(ROWS);
    }

    @Test
    void aSessionDoesNotWaitBehindSomebodyWhoWaitsForItsOwnResult() {
        Result result = one.execute("SELECT id FROM t");
        CompletableFuture<String> altering = blocked(() -> stateOf(two, "ALTER TABLE t ADD c int DEFAULT 5"));

        assertThat(value(one, "SELECT * FROM t WHERE id = 1")).isIn("1", "1|5");
        assertThat(altering.join()).isEqualTo("00000");
        assertThat(rest(result)).hasSize(ROWS);
    }

    @Test
    void aLateErrorReachesTheReaderAndFreesTheTable() {
        Result result = one.execute("SELECT 1 / (id - 1500) FROM t");

        assertThat(stateOf(() -> rest(result))).isEqualTo("22012");
        assertThat(stateOf(result::next)).isEqualTo("22012");
        run(two, "BEGIN", "LOCK TABLE t NOWAIT");
    }

    @Test
    void aChangeIsWholeBeforeItsRowsAreRead() {
        try (Result result = one.execute("DELETE FROM t WHERE id > 1 RETURNING id")) {
            assertThat(result.count()).isEqualTo(ROWS - 1);
            assertThat(value(two, "SELECT count(*) FROM t")).isEqualTo("1");
            assertThat(rest(result)).hasSize(ROWS - 1);
        }
    }

    @Test
    void aChangeThatFailsLateInItsReturningClauseIsUndone() {
        assertThat(stateOf(() -> one.execute("DELETE FROM t RETURNING 1 / (id - 1500)")))
                .isEqualTo("22012");
        assertThat(value(one, "SELECT count(*) FROM t")).isEqualTo(Integer.toString(ROWS));
    }

    @Test
    void closingASessionFreesWhatItsResultsHeld() {
        Result result = one.execute("SELECT id FROM t ORDER BY -id");
        one.close();

        assertThat(stateOf(() -> rest(result))).isEqualTo(SqlState.CLOSED.code());
        assertThat(database.spill.lentBytes()).isZero();
        run(two, "BEGIN", "LOCK TABLE t NOWAIT");
    }
}
