package io.thermocline.sql.plan;

/** The prices of work, in units of one row of a sequential scan. */
final class Costs {
    static final double ROW = 1;
    static final double EVALUATION = 0.2;

    /** A descent from the root of a tree: to start a range, or to fetch the row that an index entry leads to. */
    static final double SEEK = 4;

    static final double HASH_BUILD = 2.5;
    static final double HASH_PROBE = 1;

    private static final double COMPARISON = 0.25;

    private Costs() {}

    /** Sorting {@code rows} for the first {@code limit} of them. */
    static double sort(double rows, double limit) {
        return rows * (ROW + COMPARISON * Math.log(Math.min(rows, limit) + 1) / Math.log(2));
    }
}
