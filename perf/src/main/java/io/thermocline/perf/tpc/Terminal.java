package io.thermocline.perf.tpc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongFunction;

/** One connection, with its statements prepared once. */
final class Terminal implements AutoCloseable {
    private static final int ROWS_PER_LOAD = 5_000;

    /** One transaction. It returns false to be rolled back. */
    @FunctionalInterface
    interface Body {
        boolean run() throws SQLException;
    }

    final Vendor vendor;

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    Terminal(Vendor vendor, Connection connection) throws SQLException {
        this.vendor = vendor;
        this.connection = connection;
        // SQLite's driver would begin the next transaction at each commit, and with it take the one write lock.
        connection.setAutoCommit(vendor == Vendor.SQLITE);
    }

    /** Runs it again after a deadlock or a conflict. */
    void transact(boolean writes, Body body) throws SQLException {
        while (true) {
            if (vendor == Vendor.SQLITE) {
                prepared(writes ? "BEGIN IMMEDIATE" : "BEGIN").execute();
            }
            try {
                end(body.run());
                return;
            } catch (SQLException e) {
                if (e.getSQLState() == null || !e.getSQLState().startsWith("40")) {
                    throw e;
                }
                end(false);
            }
        }
    }

    private void end(boolean commits) throws SQLException {
        if (vendor == Vendor.SQLITE) {
            prepared(commits ? "COMMIT" : "ROLLBACK").execute();
        } else if (commits) {
            connection.commit();
        } else {
            connection.rollback();
        }
    }

    private PreparedStatement prepared(String sql) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        return statement;
    }

    private PreparedStatement bound(String sql, Object[] values) throws SQLException {
        PreparedStatement statement = prepared(sql);
        for (int i = 0; i < values.length; i++) {
            switch (values[i]) {
                case Integer number -> statement.setInt(i + 1, number);
                case Long number -> statement.setLong(i + 1, number);
                default -> statement.setString(i + 1, (String) values[i]);
            }
        }
        return statement;
    }

    int update(String sql, Object... values) throws SQLException {
        return bound(sql, values).executeUpdate();
    }

    void updateOne(String sql, Object... values) throws SQLException {
        require(update(sql, values) == 1, sql);
    }

    ResultSet query(String sql, Object... values) throws SQLException {
        return bound(sql, values).executeQuery();
    }

    /** On its first row, which must exist. */
    ResultSet row(String sql, Object... values) throws SQLException {
        ResultSet row = query(sql, values);
        require(row.next(), sql);
        return row;
    }

    long number(String sql, Object... values) throws SQLException {
        try (ResultSet row = row(sql, values)) {
            return row.getLong(1);
        }
    }

    static void require(boolean holds, String what) {
        if (!holds) {
            throw new IllegalStateException("a wrong result: " + what);
        }
    }

    void define(String sql) throws SQLException {
        transact(true, () -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute(sql + vendor.tableSuffix(sql.contains("PRIMARY KEY (")));
            }
            return true;
        });
    }

    /** Inserts the rows that are made of the numbers from 0 up to but not including {@code count}. */
    void load(String table, long count, LongFunction<Object[]> rows) throws SQLException {
        for (long start = 0; start < count; start += ROWS_PER_LOAD) {
            long first = start;
            String sql = "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(rows.apply(first).length - 1) + ")";
            transact(true, () -> {
                for (long row = first; row < Math.min(count, first + ROWS_PER_LOAD); row++) {
                    update(sql, rows.apply(row));
                }
                return true;
            });
        }
    }

    /** After loading: writes all out, and tells the planner what is there. */
    void settle() throws SQLException {
        connection.setAutoCommit(true);
        try (Statement statement = connection.createStatement()) {
            statement.execute("ANALYZE");
            statement.execute(vendor == Vendor.SQLITE ? "PRAGMA wal_checkpoint(TRUNCATE)" : "CHECKPOINT");
        }
        connection.setAutoCommit(vendor == Vendor.SQLITE);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
