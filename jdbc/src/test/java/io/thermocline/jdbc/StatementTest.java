package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.type.SqlType;
import java.lang.management.ManagementFactory;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StatementTest extends Fixture {
    private Statement statement;

    @BeforeEach
    void createTable() throws SQLException {
        run("CREATE TABLE t (id int PRIMARY KEY, name text); INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, NULL)");
        statement = connection.createStatement();
    }

    @Test
    void aPreparedStatementKeepsItsParametersUntilTheyAreCleared() throws SQLException {
        PreparedStatement select =
                connection.prepareStatement("SELECT id, '?' FROM t WHERE id >= ? AND name <> ? -- ?");
        select.setInt(1, 1);
        assertFails("22023", select::executeQuery).hasMessageContaining("parameter 2 has no value");
        select.setString(2, "'; DROP TABLE t; --");
        assertThat(rows(select.executeQuery())).containsExactly("1|?", "2|?");
        select.setLong(1, 2);
        assertThat(rows(select.executeQuery())).containsExactly("2|?");
        select.clearParameters();
        assertFails("22023", select::executeQuery);
        assertFails("22023", () -> select.setInt(3, 0)).hasMessageContaining("from 1 to 2");
        assertFails("42809", () -> select.executeQuery("SELECT 1"));
    }

    @Test
    void parametersMayBeNumberedAndAnOperatorsQuestionMarkIsDoubled() throws SQLException {
        PreparedStatement select = connection.prepareStatement("SELECT jsonb_build_object($1::text, 1) ?? $1");
        select.setString(1, "key");
        assertThat(rows(select.executeQuery())).containsExactly("t");
    }

    @Test
    void anOptionalFilterTakesNullsOfAnyKind() throws SQLException {
        PreparedStatement select = connection.prepareStatement("SELECT count(*) FROM t WHERE ? IS NULL OR id = ?");
        for (int code : new int[] {Types.INTEGER, Types.VARCHAR, Types.NULL, Types.OTHER}) {
            select.setNull(1, code);
            select.setNull(2, code);
            assertThat(rows(select.executeQuery())).containsExactly("3");
        }
        select.setString(1, "2");
        select.setString(2, "2");
        assertThat(rows(select.executeQuery())).containsExactly("1");
    }

    @Test
    void aPreparedStatementFollowsChangesOfTheSchema() throws SQLException {
        PreparedStatement select = connection.prepareStatement("SELECT * FROM t WHERE id = 1");
        assertThat(rows(select.executeQuery(), "name")).containsExactly("a");
        run(connect(), "ALTER TABLE t ADD n int DEFAULT 5, DROP name");
        assertThat(rows(select.executeQuery(), "id", "n")).containsExactly("1|5");
        run("DROP TABLE t");
        assertFails("42P01", select::executeQuery);
    }

    @Test
    void theWrongMethodIsRefusedBeforeAnythingChanges() throws SQLException {
        assertFails("02000", () -> statement.executeQuery("DELETE FROM t"));
        assertFails("0100E", () -> statement.executeUpdate("DELETE FROM t RETURNING id"));
        assertFails("42P02", () -> statement.execute("DELETE FROM t WHERE id = ?"));
        assertThat(statement.executeUpdate("DELETE FROM t")).isEqualTo(3);
        assertThat(statement.executeUpdate("DROP TABLE t")).isZero();
        assertThat(statement.execute("-- nothing")).isFalse();
    }

    @Test
    void aScriptGivesItsResultsInTurn() throws SQLException {
        assertThat(statement.execute("SELECT max(id) FROM t; DELETE FROM t WHERE id > 1; SELECT ';', max(id) FROM t;"))
                .isTrue();
        assertThat(rows(statement.getResultSet())).containsExactly("3");
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(2);
        assertThat(statement.getMoreResults()).isTrue();
        assertThat(rows(statement.getResultSet())).containsExactly(";|1");
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(-1);
    }

    @Test
    void aScriptIsOneTransactionAndItsErrorsArePlacedInTheWholeText() throws SQLException {
        assertFails("42703", () -> statement.execute("DELETE FROM t;\r\nSELECT nmae FROM t"))
                .hasMessageContaining("Position: 24 (line 2), at: nmae FROM t")
                .hasMessageContaining("Hint");
        assertThat(query("SELECT count(*) FROM t")).containsExactly("3");
        assertThat(connection.getAutoCommit()).isTrue();
    }

    @Test
    void parametersAreNumberedThroughAScript() throws SQLException {
        PreparedStatement both =
                connection.prepareStatement("DELETE FROM t WHERE id = ?; SELECT id FROM t WHERE id > ?");
        both.setInt(1, 3);
        both.setInt(2, 1);
        assertThat(rows(both.executeQuery())).containsExactly("2");
    }

    @Test
    void noticesAreWarnings() throws SQLException {
        statement.execute("DROP TABLE IF EXISTS missing");
        assertThat(statement.getWarnings().getMessage()).contains("missing");
        statement.execute("SELECT 1");
        assertThat((Throwable) statement.getWarnings()).isNull();
    }

    @Test
    void rowsAndFieldsCanBeLimited() throws SQLException {
        statement.setMaxRows(2);
        statement.setMaxFieldSize(3);
        assertThat(rows(statement.executeQuery("SELECT 'abcdef', 123456 FROM t")))
                .containsExactly("abc|123456", "abc|123456");
    }

    @Test
    void aResultStreams() throws SQLException {
        try (ResultSet result = row("SELECT n FROM generate_series(1, 1000000000000000) n")) {
            assertThat(result.getLong(1)).isEqualTo(1);
        }
    }

    @Test
    void aForwardResultKnowsWhereItIs() throws SQLException {
        ResultSet result = statement.executeQuery("TABLE t ORDER BY id");
        assertThat(result.isBeforeFirst()).isTrue();
        assertFails("24000", () -> result.getInt(1));
        List<String> places = new ArrayList<>();
        while (result.next()) {
            places.add(result.getRow() + " " + result.isFirst() + " " + result.isLast() + " " + result.getString("NAME")
                    + " " + result.wasNull());
        }
        assertThat(places).containsExactly("1 true false a false", "2 false false b false", "3 false true null true");
        assertThat(result.isAfterLast()).isTrue();
        assertFails("24000", result::previous);
        assertFails("42703", () -> result.findColumn("nmae")).hasMessageContaining("\"name\"");
    }

    @Test
    void aScrollingResultLargerThanMemoryMovesLikeAnIndex() throws SQLException {
        int size = 40_000;
        ResultSet result = connection
                .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)
                .executeQuery("SELECT n, repeat('x', 1000) FROM generate_series(1, " + size + ") n");
        var random = new Random(1);
        int position = 0;
        for (int i = 0; i < 500; i++) {
            int step = random.nextInt(-size - 100, size + 100);
            boolean absolute = random.nextBoolean();
            position = Math.clamp(!absolute ? position + step : step < 0 ? size + 1 + step : step, 0, size + 1);
            boolean onRow = absolute ? result.absolute(step) : result.relative(step);
            assertThat(onRow ? result.getInt(1) : 0)
                    .isEqualTo(position % (size + 1))
                    .isEqualTo(result.getRow());
        }
    }

    @Test
    void executingAgainClosesTheResultAndClosingThatMayCloseTheStatement() throws SQLException {
        statement.closeOnCompletion();
        ResultSet first = statement.executeQuery("TABLE t");
        ResultSet second = statement.executeQuery("TABLE t");
        assertFails("55000", first::next);
        assertThat(statement.isClosed()).isFalse();
        second.close();
        assertThat(statement.isClosed()).isTrue();
    }

    @Test
    void escapesAreTranslatedOutsideQuotesAndComments() throws SQLException {
        assertThat(query("SELECT {d '2026-01-31'} + 1, {ts '2026-01-31 10:00:00'}, {fn ucase({fn concat('a',"
                        + " '{b}')})} /* { */, $${$$"))
                .containsExactly("2026-02-01|2026-01-31 10:00:00|A{B}|{");
        assertThat(query("SELECT a.id FROM {oj t a LEFT JOIN t b ON false} WHERE '_' LIKE '!_' {escape '!'}"
                        + " ORDER BY 1 {limit 1}"))
                .containsExactly("1");
        assertThat(query("SELECT {fn timestampdiff(SQL_TSI_HOUR, {d '2026-01-01'}, {fn"
                        + " timestampadd(SQL_TSI_DAY, 2, {d '2026-01-01'})})}, {fn convert('7',"
                        + " SQL_INTEGER)} + 1"))
                .containsExactly("48|8");
        assertFails("42601", () -> query("SELECT {fn ucase('a')"));
        assertFails("54001", () -> query("SELECT " + "{fn abs(".repeat(100_000)));
    }

    @Test
    void whatIsLackingIsRefusedAsSuch() throws SQLException {
        ResultSet result = row("TABLE t");
        assertFails("0A000", () -> result.updateInt(1, 2)).isInstanceOf(SQLFeatureNotSupportedException.class);
        assertFails("0A000", () -> connection.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE));
        assertFails(
                "0A000", () -> connection.createStatement(ResultSet.TYPE_SCROLL_SENSITIVE, ResultSet.CONCUR_READ_ONLY));
        assertFails("0A000", () -> connection.prepareCall("{call p()}"));
    }

    @Test
    void aLookupByKeyAllocatesInTheDriverOnlyItsResultSet() throws SQLException {
        String sql = "SELECT id, name FROM t WHERE id = ?";
        PreparedStatement select = connection.prepareStatement(sql);
        Prepared bare = connection.unwrap(JdbcConnection.class).session().prepare(sql);
        SqlType[] types = {SqlType.INTEGER};
        Object[] values = {2L};
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        // Turn about and by the median, since both sides shrink as they are compiled.
        long[] extraBytes = new long[1001];
        for (int i = 0; i < extraBytes.length; i++) {
            long start = threads.getCurrentThreadAllocatedBytes();
            boolean found = lookUp(select);
            long middle = threads.getCurrentThreadAllocatedBytes();
            try (Result result = bare.execute(types, values)) {
                found &= result.next();
            }
            extraBytes[i] = (middle - start) - (threads.getCurrentThreadAllocatedBytes() - middle);
            assertThat(found).isTrue();
        }
        Arrays.sort(extraBytes);
        assertThat(extraBytes[extraBytes.length / 2]).isLessThanOrEqualTo(128);
    }

    private static boolean lookUp(PreparedStatement select) throws SQLException {
        select.setInt(1, 2);
        try (ResultSet result = select.executeQuery()) {
            return result.next()
                    && result.getInt(1) == 2
                    && result.getString("name").equals("b");
        }
    }
}
