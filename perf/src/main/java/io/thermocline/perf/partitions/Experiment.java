package io.thermocline.perf.partitions;

import static java.util.stream.Collectors.joining;

import io.thermocline.perf.harness.Client;
import java.io.Serializable;
import java.sql.SQLException;
import java.util.stream.LongStream;

/** The work of one child JVM. */
record Experiment(Kind kind, String directory, long size, double seconds) implements Serializable {
    /** Room for all rows. */
    static final String MEMORY = "3G";

    enum Kind {
        /** Reads and inserts in tables of {@code size} rows. */
        POINTS,
        /** Creates a table of {@code size} partitions. */
        CREATE,
        /** Reads one row of it. */
        OPEN,
        /** Moves and splits a partition of {@code size} rows. */
        RESHAPE,
        /** Drops a partition of {@code size} rows, and a small one. */
        DROP
    }

    Client connect() throws SQLException {
        return new Client(directory, MEMORY);
    }

    /** The clause for so many ranges of {@code id}, each of this width. */
    static String ranges(long count, long width) {
        return LongStream.range(0, count)
                .mapToObj(i -> "PARTITION p%d VALUES LESS THAN (%d)".formatted(i, (i + 1) * width))
                .collect(joining(", ", "PARTITION BY RANGE (id) (", ")"));
    }
}
