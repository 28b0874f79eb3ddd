package io.thermocline.perf.harness;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A connection whose commits do not wait for the disk. */
public final class Client implements AutoCloseable {
    private static final long ROWS_PER_LOAD = 100_000;

    private final Connection connection;

    public Client(String directory, String memory) throws SQLException {
        connection =
                DriverManager.getConnection("jdbc:thermocline:" + directory + "?durability=async&memory=" + memory);
    }

    public PreparedStatement prepare(String sql) throws SQLException {
        return connection.prepareStatement(sql);
    }

    /** Returns the seconds that it took. */
    public double run(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            long start = System.nanoTime();
            statement.execute(sql);
            return (System.nanoTime() - start) / 1e9;
        }
    }

    /** Inserts what {@code columns} make of each {@code i} from 0 up to but not including {@code rows}. */
    public void load(String table, String columns, long rows) throws SQLException {
        for (long first = 0; first < rows; first += ROWS_PER_LOAD) {
            run("INSERT INTO %s SELECT %s FROM generate_series(%d::bigint, %d) i"
                    .formatted(table, columns, first, Math.min(rows, first + ROWS_PER_LOAD) - 1));
        }
    }

    /** The one number that a query gives. */
    public long number(String query) throws SQLException {
        try (PreparedStatement statement = prepare(query);
                ResultSet row = statement.executeQuery()) {
            row.next();
            return row.getLong(1);
        }
    }

    public void expect(String query, long value) throws SQLException {
        try (PreparedStatement statement = prepare(query)) {
            expect(statement, value);
        }
    }

    public static void expect(PreparedStatement query, long value) throws SQLException {
        try (ResultSet row = query.executeQuery()) {
            if (!row.next() || row.getLong(1) != value) {
                throw new IllegalStateException("a query did not give " + value);
            }
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
