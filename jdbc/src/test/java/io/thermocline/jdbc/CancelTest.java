package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CancelTest extends Fixture {
    /** A connection that holds the lock on the one row. */
    private Connection holder() throws SQLException {
        run("CREATE TABLE t (n int); INSERT INTO t VALUES (0)");
        Connection holder = connect();
        holder.setAutoCommit(false);
        run(holder, "UPDATE t SET n = 1");
        return holder;
    }

    @Test
    void cancelStopsAQueryAndLeavesTheStatementAndTheTransaction() throws Exception {
        connection.setAutoCommit(false);
        run("CREATE TABLE t AS SELECT 1");
        Statement statement = connection.createStatement();
        var call = new Call<>(() -> rows(statement.executeQuery(ENDLESS)));
        while (!call.isDone()) {
            statement.cancel();
            LockSupport.parkNanos(100_000);
        }
        assertFails("57014", call::get).isNotInstanceOf(SQLTimeoutException.class);
        assertThat(rows(statement.executeQuery("TABLE t"))).containsExactly("1");
    }

    @Test
    void cancelEndsAWaitForALock() throws Exception {
        holder();
        PreparedStatement update = connection.prepareStatement("UPDATE t SET n = 2");
        var call = new Call<>(update::executeUpdate).blocked();
        update.cancel();
        assertFails("57014", call::get);
    }

    @Test
    void cancelStopsAResultThatIsBeingRead() throws SQLException {
        ResultSet result = row("SELECT n FROM generate_series(1, 1000000000000000) n");
        result.getStatement().cancel();
        assertFails("57014", () -> {
            while (result.next()) {
                assertThat(result.getRow()).isLessThan(1_000_000);
            }
        });
    }

    @Test
    void cancellingAnIdleStatementTouchesNoOther() throws Exception {
        Connection holder = holder();
        PreparedStatement idle = connection.prepareStatement("UPDATE t SET n = n + 1 WHERE n > 0");
        assertThat(idle.executeUpdate()).isZero();
        var call = new Call<>(() -> connection.createStatement().executeUpdate("UPDATE t SET n = n + 1")).blocked();
        idle.cancel();
        holder.commit();
        assertThat(call.get()).isEqualTo(1);
        assertThat(idle.executeUpdate()).isEqualTo(1);
    }

    @Test
    void aQueryTimeoutEndsBothWorkAndWaiting() throws Exception {
        holder();
        Statement working = connect().createStatement();
        Statement waiting = connection.createStatement();
        working.setQueryTimeout(1);
        waiting.setQueryTimeout(1);
        var call = new Call<>(() -> rows(working.executeQuery(ENDLESS)));
        assertFails("57014", () -> waiting.execute("DELETE FROM t")).isInstanceOf(SQLTimeoutException.class);
        assertFails("57014", call::get).isInstanceOf(SQLTimeoutException.class);
    }

    @Test
    void theSessionsTimeoutsApplyToo() throws SQLException {
        holder();
        run("SET lock_timeout = 10");
        assertFails("55P03", () -> run("DELETE FROM t"));
        run("SET statement_timeout = 10");
        assertFails("57014", () -> query(ENDLESS)).isInstanceOf(SQLTimeoutException.class);
    }

    @Test
    void anInterruptEndsAWaitForALockAndStaysSet() throws Exception {
        holder();
        var call = new Call<>(() -> {
                    assertFails("57014", () -> run("DELETE FROM t"));
                    return Thread.interrupted();
                })
                .blocked();
        call.thread.interrupt();
        assertThat(call.get()).isTrue();
        assertThat(query("TABLE t")).containsExactly("0");
    }

    @Test
    void underConstantInterruptsEachCallFinishesOrThrowsAndChangesNothing(@TempDir Path directory) throws Exception {
        String durable = "jdbc:thermocline:" + directory;
        try (Connection first = DriverManager.getConnection(durable)) {
            run(first, "CREATE TABLE t (id int PRIMARY KEY)");
        }
        var call = new Call<>(() -> insertDespiteInterrupts(durable));
        while (!call.isDone()) {
            call.thread.interrupt();
            LockSupport.parkNanos(50_000);
        }
        try (Connection last = DriverManager.getConnection(durable)) {
            assertThat(query(last, "TABLE t ORDER BY id")).isEqualTo(call.get());
        }
    }

    private static List<String> insertDespiteInterrupts(String url) throws SQLException {
        List<String> inserted = new ArrayList<>();
        try (Connection own = DriverManager.getConnection(url)) {
            for (int id = 0; inserted.size() < 100; id++) {
                try {
                    run(own, "INSERT INTO t VALUES (" + id + ")");
                    inserted.add(Integer.toString(id));
                } catch (SQLException e) {
                    assertThat(e.getSQLState()).as(e.toString()).isEqualTo("57014");
                    Thread.interrupted();
                }
            }
        }
        return inserted;
    }

    @Test
    void anInterruptedThreadCanStillRollBackAndClose() throws SQLException {
        Connection holder = holder();
        Thread.currentThread().interrupt();
        try {
            holder.rollback();
            holder.close();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(query("SELECT n FROM t FOR UPDATE NOWAIT")).containsExactly("0");
    }

    @Test
    void abortEndsWhatAnotherThreadRuns() throws Exception {
        holder();
        var call = new Call<>(() -> connection.createStatement().execute("DELETE FROM t")).blocked();
        connection.abort(Runnable::run);
        assertFails("57014", call::get);
        assertThat(connection.isClosed()).isTrue();
    }
}
