package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchTest extends Fixture {
    private static final String INSERT = "INSERT INTO t (n) VALUES (?)";

    @BeforeEach
    void createTable() throws SQLException {
        run("CREATE TABLE t (n int UNIQUE, id bigserial PRIMARY KEY, \"Tag\" text DEFAULT 'x')");
    }

    private static PreparedStatement batch(PreparedStatement insert, Integer... values) throws SQLException {
        for (Integer value : values) {
            insert.setObject(1, value);
            insert.addBatch();
        }
        return insert;
    }

    @Test
    void aBatchCountsEachEntryAndThenIsEmpty() throws SQLException {
        PreparedStatement insert =
                batch(connection.prepareStatement(INSERT + " ON CONFLICT DO NOTHING"), 1, null, 1, 2);
        assertThat(insert.executeBatch()).containsExactly(1, 1, 0, 1);
        assertThat(insert.executeBatch()).isEmpty();
        Statement statement = connection.createStatement();
        statement.addBatch("CREATE TABLE u (n int)");
        statement.addBatch("INSERT INTO u SELECT n FROM t");
        assertThat(statement.executeLargeBatch()).containsExactly(0, 3);
    }

    @Test
    void underAutoCommitAFailedBatchLeavesNothing() throws SQLException {
        PreparedStatement insert = batch(connection.prepareStatement(INSERT), 1, 2, 1, 3);
        BatchUpdateException failure = catchThrowableOfType(BatchUpdateException.class, insert::executeBatch);
        assertThat(failure.getSQLState())
                .isEqualTo("23505")
                .isEqualTo(failure.getNextException().getSQLState());
        assertThat(failure.getMessage()).contains("entry 3");
        assertThat(failure.getUpdateCounts()).hasSize(4).containsOnly(Statement.EXECUTE_FAILED);
        assertThat(connection.getAutoCommit()).isTrue();
        assertThat(batch(insert, 9).executeBatch()).containsExactly(1);
        assertThat(query(connect(), "SELECT n FROM t")).containsExactly("9");
    }

    @Test
    void inATransactionAFailedBatchKeepsTheEntriesBeforeTheFailure() throws SQLException {
        connection.setAutoCommit(false);
        PreparedStatement insert = batch(connection.prepareStatement(INSERT), 1, 2, 1, 3);
        assertThat(catchThrowableOfType(BatchUpdateException.class, insert::executeBatch)
                        .getUpdateCounts())
                .containsExactly(1, 1);
        connection.commit();
        assertThat(query("SELECT n FROM t ORDER BY n")).containsExactly("1", "2");
    }

    @ParameterizedTest
    @CsvSource({"SELECT 1, 0100E", "SELEC 1, 42601", "COMMIT, 0A000"})
    void whatCannotBeInABatchFailsIt(String sql, String state) throws SQLException {
        Statement statement = connection.createStatement();
        statement.addBatch("INSERT INTO t VALUES (1)");
        statement.addBatch(sql);
        assertFails(state, statement::executeBatch).isInstanceOf(BatchUpdateException.class);
        assertThat(query("TABLE t")).isEmpty();
    }

    @Test
    void anEntryKeepsTheBytesThatItWasGiven() throws SQLException {
        run("CREATE TABLE b (v bytea)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO b VALUES (?)");
        for (byte[] buffer = {1}; buffer[0] < 3; buffer[0]++) {
            insert.setBytes(1, buffer);
            insert.addBatch();
        }
        insert.executeBatch();
        assertThat(query("TABLE b ORDER BY v")).containsExactly("\\x01", "\\x02");
    }

    @Test
    void theGeneratedKeyComesFirstWhereverItsColumnIs() throws SQLException {
        Statement statement = connection.createStatement();
        assertThat(statement.executeUpdate("INSERT INTO t VALUES (7), (8);", Statement.RETURN_GENERATED_KEYS))
                .isEqualTo(2);
        assertThat(rows(statement.getGeneratedKeys())).containsExactly("1", "2");
        assertThat(statement.execute("INSERT INTO t VALUES (9) RETURNING n, id", Statement.RETURN_GENERATED_KEYS))
                .isFalse();
        assertThat(rows(statement.getGeneratedKeys())).containsExactly("9|3");
        statement.executeUpdate("INSERT INTO t VALUES (10)");
        assertThat(rows(statement.getGeneratedKeys())).isEmpty();
    }

    @Test
    void aBatchGivesTheKeysOfAllItsEntries() throws SQLException {
        PreparedStatement insert =
                batch(connection.prepareStatement(INSERT, Statement.RETURN_GENERATED_KEYS), 5, null, 7);
        insert.executeBatch();
        assertThat(rows(insert.getGeneratedKeys(), "id")).containsExactly("1", "2", "3");
    }

    @Test
    void keysCanBeChosenByNameOrNumber() throws SQLException {
        Statement statement = connection.createStatement();
        statement.executeUpdate("INSERT INTO t VALUES (7)", new String[] {"Tag", "ID"});
        assertThat(rows(statement.getGeneratedKeys())).containsExactly("x|1");
        statement.executeUpdate("UPDATE t SET n = 8", new int[] {2, 1});
        assertThat(rows(statement.getGeneratedKeys())).containsExactly("1|8");
        assertFails("42703", () -> statement.executeUpdate("DELETE FROM t", new String[] {"key"}));
        assertThat(query("SELECT n FROM t")).containsExactly("8");
    }
}
