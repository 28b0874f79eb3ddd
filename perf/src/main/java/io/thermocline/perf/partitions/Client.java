package io.thermocline.perf.partitions;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.LongStream;

/** A connection with room for all rows in memory, and commits that do not wait for the disk. */
final class Client implements AutoCloseable {
    static final String MEMORY = "3G";

    private static final long ROWS_PER_LOAD = 100_000;

    private final Connection connection;

    Client(String directory) throws SQLException {
        connection =
                DriverManager.getConnection("jdbc:thermocline:" + directory + "?durability=async&memory=" + MEMORY);
    }

    PreparedStatement prepare(String sql) throws SQLException {
        return connection.prepareStatement(sql);
    }

    /** Returns the seconds that it took. */
    double run(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            long start = System.nanoTime();
            statement.execute(sql);
            return (System.nanoTime() - start) / 1e9;
        }
    }

    /** Inserts what {@code columns} make of each {@code i} from 0 up to but not including {@code rows}. */
    void load(String table, String columns, long rows) throws SQLException {
        for (long first = 0; first < rows; first += ROWS_PER_LOAD) {
            run("INSERT INTO %s SELECT %s FROM generate_series(%d::bigint, %d) i"
                    .formatted(table, columns, first, Math.min(rows, first + ROWS_PER_LOAD) - 1));
        }
    }

    void expect(String query, long value) throws SQLException {
        try (PreparedStatement statement = prepare(query)) {
            expect(statement, value);
        }
    }

    static void expect(PreparedStatement query, long value) throws SQLException {
        try (ResultSet row = query.executeQuery()) {
            if (!row.next() || row.getLong(1) != value) {
                throw new IllegalStateException("a query did not give " + value);
            }
        }
    }

    /** The clause for so many ranges of {@code id}, each of this width. */
    static String ranges(long count, long width) {
        return LongStream.range(0, count)
                .mapToObj(i -> "PARTITION p%d VALUES LESS THAN (%d)".formatted(i, (i + 1) * width))
                .collect(joining(", ", "PARTITION BY RANGE (id) (", ")"));
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
