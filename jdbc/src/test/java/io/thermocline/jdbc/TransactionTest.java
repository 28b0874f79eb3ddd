package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TransactionTest extends Fixture {
    @BeforeEach
    void createTable() throws SQLException {
        run("CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 0), (2, 0)");
        connection.setAutoCommit(false);
    }

    @Test
    void othersSeeOnlyWhatIsCommitted() throws SQLException {
        Connection other = connect();
        run("DELETE FROM t");
        connection.rollback();
        run("INSERT INTO t VALUES (3, 0)");
        assertThat(query(other, "SELECT count(*) FROM t")).containsExactly("2");
        connection.commit();
        run("INSERT INTO t VALUES (4, 0)");
        connection.setAutoCommit(true);
        assertThat(query(other, "SELECT count(*) FROM t")).containsExactly("4");
        assertFails("25P01", connection::commit);
    }

    @Test
    void aFailedStatementUndoesOnlyItself() throws SQLException {
        run("INSERT INTO t VALUES (3, 0)");
        assertFails("23505", () -> run("INSERT INTO t VALUES (4, 0), (1, 0)"))
                .isInstanceOf(SQLIntegrityConstraintViolationException.class);
        assertFails("22012", () -> run("UPDATE t SET n = 6 / (3 - id)")).isInstanceOf(SQLDataException.class);
        assertFails("42601", () -> run("SELEC 1")).isInstanceOf(SQLSyntaxErrorException.class);
        assertFails("22012", () -> query("SELECT 1 / (3 - id) FROM t"));
        run("INSERT INTO t VALUES (5, 0)");
        connection.commit();
        assertThat(query(connect(), "TABLE t ORDER BY id")).containsExactly("1|0", "2|0", "3|0", "5|0");
    }

    @Test
    void aSavepointUndoesWhatCameAfterIt() throws SQLException {
        Savepoint start = connection.setSavepoint();
        run("UPDATE t SET n = 1");
        Savepoint named = connection.setSavepoint("it's \"odd\"");
        run("UPDATE t SET n = 2");
        connection.rollback(named);
        assertThat(query("SELECT sum(n) FROM t")).containsExactly("2");
        connection.rollback(start);
        assertThat(query("SELECT sum(n) FROM t")).containsExactly("0");
        assertFails("3B001", () -> connection.rollback(named));
        connection.releaseSavepoint(start);
        assertFails("3B001", () -> connection.rollback(start));
    }

    @Test
    void aConflictEndsTheTransactionAndItsCommitSaysSo() throws SQLException {
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        run("UPDATE t SET n = 5 WHERE id = 2");
        assertFails("25001", () -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE));
        run(connect(), "UPDATE t SET n = 1 WHERE id = 1");
        assertFails("40001", () -> run("UPDATE t SET n = 2 WHERE id = 1"))
                .isInstanceOf(SQLTransactionRollbackException.class);
        assertFails("25P02", () -> run("SELECT 1"));
        assertThatThrownBy(connection::commit).isInstanceOf(SQLException.class);
        connection.rollback();
        assertThat(query("TABLE t ORDER BY id")).containsExactly("1|1", "2|0");
        assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_REPEATABLE_READ);
    }

    @Test
    void aQueryThatCannotBeSerializedSaysSoWhenItIsClosed() throws SQLException {
        Connection first = connect();
        Connection reader = connect();
        for (Connection each : List.of(connection, first, reader)) {
            each.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        }
        run("SELECT n FROM t WHERE id = 1; UPDATE t SET n = 1 WHERE id = 2");
        run(first, "UPDATE t SET n = 1 WHERE id = 1");
        ResultSet halfRead =
                reader.createStatement().executeQuery("SELECT * FROM t, generate_series(1, 10000) WHERE id = 2");
        assertFails("40001", () -> {
            connection.commit();
            halfRead.close();
        });
    }

    @Test
    void aReadOnlyConnectionRefusesChanges() throws SQLException {
        connection.setReadOnly(true);
        assertFails("25006", () -> run("DELETE FROM t"));
        connection.rollback();
        connection.setReadOnly(false);
        assertThat(connection.createStatement().executeUpdate("DELETE FROM t")).isEqualTo(2);
    }

    @Test
    void anOpenResultOutlivesCommitsAndSeesNoneOfThem() throws SQLException {
        ResultSet result = row("TABLE t ORDER BY id");
        run("UPDATE t SET n = 9; INSERT INTO t VALUES (3, 9)");
        connection.commit();
        assertThat(result.getInt(1)).isEqualTo(1);
        assertThat(rows(result)).containsExactly("2|0");
    }

    @Test
    void rowsCanBeChangedWhileTheyAreReadUnderAutoCommit() throws SQLException {
        connection.setAutoCommit(true);
        Connection other = connect();
        ResultSet result = connection.createStatement().executeQuery("TABLE t ORDER BY id");
        while (result.next()) {
            run("INSERT INTO t VALUES (" + (result.getInt(1) + 10) + ", 0)");
            assertThat(query(other, "SELECT max(id) FROM t")).containsExactly("1" + result.getInt(1));
        }
        assertThat(query("SELECT count(*) FROM t")).containsExactly("4");
    }

    @Test
    void aQueryHasItsEffectsThoughNobodyReadsItsRows() throws SQLException {
        run("CREATE SEQUENCE s");
        run("SELECT setval('s', 41)");
        assertThat(query("SELECT nextval('s')")).containsExactly("42");
        connection.commit();
        run("SELECT * FROM t FOR UPDATE");
        Connection other = connect();
        assertFails("55P03", () -> query(other, "SELECT * FROM t WHERE id = 2 FOR UPDATE NOWAIT"));
        connection.setAutoCommit(true);
        connection.createStatement().executeQuery("UPDATE t SET n = 3 RETURNING id");
        assertThat(query(other, "SELECT sum(n) FROM t")).containsExactly("6");
    }

    @Test
    void theSchemaIsTheSearchPath() throws SQLException {
        run("CREATE SCHEMA \"My, own\"; CREATE TABLE \"My, own\".t AS SELECT 'mine'");
        assertThat(connection.getSchema()).isEqualTo("public");
        connection.setSchema("My, own");
        assertThat(connection.getSchema()).isEqualTo("My, own");
        assertThat(query("TABLE t")).containsExactly("mine");
    }

    @Test
    void closingAConnectionClosesWhatItMadeAndFreesItsLocks() throws SQLException {
        run("UPDATE t SET n = 1");
        Connection other = connect();
        ResultSet result = row("TABLE t");
        Statement statement = result.getStatement();
        connection.close();
        assertThat(List.of(result.isClosed(), statement.isClosed(), !connection.isValid(0)))
                .containsOnly(true);
        assertFails("08003", result::next);
        assertFails("08003", connection::createStatement);
        result.close();
        statement.close();
        assertThat(query(other, "SELECT n FROM t FOR UPDATE NOWAIT")).containsExactly("0", "0");
    }
}
