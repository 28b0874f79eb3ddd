package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Gives each test a database of its own, and short ways to use it. */
@Timeout(120)
abstract class Fixture {
    /** Runs until it is stopped. */
    static final String ENDLESS = "SELECT count(*) FROM generate_series(1, 1000000000000000)";

    final String url = "jdbc:thermocline:mem:" + UUID.randomUUID() + "?memory=32M";
    Connection connection;
    private final List<Connection> opened = new ArrayList<>();

    @BeforeEach
    void open() throws SQLException {
        connection = connect();
    }

    @AfterEach
    void close() throws SQLException {
        for (Connection each : opened) {
            each.close();
        }
    }

    Connection connect() throws SQLException {
        opened.add(DriverManager.getConnection(url));
        return opened.getLast();
    }

    void run(String sql) throws SQLException {
        run(connection, sql);
    }

    static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    List<String> query(String sql) throws SQLException {
        return query(connection, sql);
    }

    static List<String> query(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return rows(statement.executeQuery(sql));
        }
    }

    /** The result set, on its first row. */
    ResultSet row(String sql) throws SQLException {
        return first(connection.createStatement().executeQuery(sql));
    }

    static ResultSet first(ResultSet result) throws SQLException {
        assertThat(result.next()).isTrue();
        return result;
    }

    /** Each row as {@code a|b}, of the named columns or else of all. */
    static List<String> rows(ResultSet result, String... labels) throws SQLException {
        try (result) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                var row = new StringJoiner("|");
                for (int i = 0; i < (labels.length == 0 ? result.getMetaData().getColumnCount() : labels.length); i++) {
                    row.add(labels.length == 0 ? result.getString(i + 1) : result.getString(labels[i]));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    @com.google.errorprone.annotations.CanIgnoreReturnValue
    static AbstractThrowableAssert<?, ? extends Throwable> assertFails(String state, ThrowingCallable call) {
        return assertThatThrownBy(call)
                .isInstanceOf(SQLException.class)
                .satisfies(error -> assertThat(((SQLException) error).getSQLState())
                        .as(error.toString())
                        .isEqualTo(state));
    }

    /** A call on a thread of its own. */
    static final class Call<T> {
        final Thread thread;
        private final FutureTask<T> task;

        Call(Callable<T> action) {
            task = new FutureTask<>(action);
            thread = Thread.ofPlatform().daemon().start(task);
        }

        boolean isDone() {
            return task.isDone();
        }

        /** Returns once it waits, as it does for a lock. */
        Call<T> blocked() {
            while (thread.getState() != Thread.State.WAITING && thread.getState() != Thread.State.TIMED_WAITING) {
                assertThat(isDone()).isFalse();
                LockSupport.parkNanos(100_000);
            }
            return this;
        }

        T get() throws Exception {
            try {
                return task.get();
            } catch (ExecutionException e) {
                throw e.getCause() instanceof Exception cause ? cause : e;
            }
        }
    }
}
