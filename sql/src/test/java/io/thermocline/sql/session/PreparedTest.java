package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.type.SqlType;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreparedTest extends TwoSessions {
    @BeforeEach
    void fill() {
        run(
                one,
                "CREATE TABLE t (id bigint PRIMARY KEY, name varchar(9), at date)",
                "INSERT INTO t VALUES (1, 'a', NULL)");
    }

    private static SqlType[] unknown(int count) {
        return Collections.nCopies(count, SqlType.UNKNOWN).toArray(SqlType[]::new);
    }

    private static List<String> rows(Prepared statement, Object... texts) {
        return Sql.rows(statement.execute(unknown(texts.length), texts), ZoneOffset.UTC);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "INSERT INTO t VALUES ($1, $2, $3) | [bigint, character varying, date]",
                "INSERT INTO t (at, id) SELECT $1, $2 | [date, bigint]",
                "SELECT $1 FROM t WHERE id IN ($2, $3) LIMIT $4 | [text, bigint, bigint, bigint]",
                "SELECT 1 FROM t WHERE $1 IS NULL OR at = $1 | [date]",
                "UPDATE t SET at = coalesce($1, at) WHERE id = ANY ($2) AND $3 | [date, bigint[], boolean]"
            })
    void aParameterGetsTheTypeThatItsPlaceCallsFor(String sql, String types) {
        Prepared statement = one.prepare(sql);

        assertThat(statement.describe(unknown(statement.parameterCount())).parameters())
                .hasToString(types);
    }

    @Test
    void sessionsShareAPlanUntilTheSchemaChanges() {
        Prepared first = one.prepare("SELECT * FROM t WHERE id = $1");
        Prepared second = two.prepare("SELECT * FROM t WHERE id = $1");
        assertThat(rows(first, "1")).isEqualTo(rows(second, "1")).containsExactly("1|a|NULL");
        assertThat(second.variant).isSameAs(first.variant);

        run(two, "ALTER TABLE t DROP name");
        assertThat(rows(first, "1")).containsExactly("1|NULL");
        run(two, "DROP TABLE t");
        assertThat(stateOf(() -> rows(first, "1"))).isEqualTo("42P01");
    }

    @Test
    void aPlanFollowsTheSearchPathAndTemporaryTables() {
        Prepared query = one.prepare("SELECT id FROM t");
        assertThat(rows(query)).containsExactly("1");
        run(one, "CREATE SCHEMA s", "CREATE TABLE s.t AS SELECT 2 AS id");
        assertThat(rows(query)).containsExactly("1");
        run(one, "SET search_path = s");
        assertThat(rows(query)).containsExactly("2");
        run(one, "CREATE TEMP TABLE t AS SELECT 3 AS id");
        assertThat(rows(query)).containsExactly("3");
        assertThat(rows(two.prepare("SELECT id FROM t"))).containsExactly("1");
    }

    @Test
    void aPlanIsChosenAgainWhenItsTableHasGrown() {
        Prepared explain = one.prepare("EXPLAIN SELECT * FROM t WHERE name > $1");
        List<String> before = rows(explain, "a");
        run(one, "INSERT INTO t SELECT generate_series(2, 20000), 'name'");

        assertThat(rows(explain, "a")).isNotEqualTo(before);
    }

    @Test
    void aTimeThatIsWrittenAsNowIsNotKeptInThePlan() {
        Prepared query = one.prepare("SELECT timestamptz 'now' = now()");

        assertThat(rows(query)).isEqualTo(rows(query)).containsExactly("t");
    }

    @Test
    void aMissingOrMalformedValueIsRefused() {
        Prepared query = one.prepare("SELECT 1 FROM t WHERE id = $1 OR name = $2");

        assertThat(stateOf(() -> rows(query, "1"))).isEqualTo("42P02");
        assertThat(stateOf(() -> rows(query, "one", "a"))).isEqualTo("22P02");
        assertThat(stateOf(() -> rows(query, "1", "\0"))).isEqualTo("22021");
        assertThat(rows(query, "1", "a")).hasSize(1);
    }
}
