package io.thermocline.perf.partitions;

import io.thermocline.perf.harness.Child;
import java.io.Serializable;
import java.util.List;

/** The work of one child JVM. */
record Experiment(Kind kind, String directory, long size, double seconds) implements Serializable {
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

    /** One of its results. */
    record Figure(String name, double value) implements Serializable {}

    static void report(String name, double value) {
        Child.report(new Figure(name, value));
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
