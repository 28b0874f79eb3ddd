package io.thermocline.perf.peer;

import io.thermocline.perf.contest.Work;

/** What threads do to a key-value store. Every row that is read is checked. */
public sealed interface RowWork extends Work {
    /**
     * Rows by Zipf's law, scattered over the keys.
     *
     * @param updates whether half of the operations write the row back, changed
     * @param moved whether it is other rows that are popular
     */
    record Points(double skew, boolean updates, boolean moved) implements RowWork {
        public static Points reads(double skew) {
            return new Points(skew, false, false);
        }

        @Override
        public String toString() {
            return (updates ? "half updates, " : "reads, ") + (skew == 0 ? "uniform" : "Zipf " + skew);
        }
    }

    /** So many rows from a random key on. */
    record Scans(int rows) implements RowWork {
        @Override
        public String toString() {
            return "scans of " + rows + " rows";
        }
    }

    /** One more thread reads the whole table, over and over. */
    record BesideScan(Points points) implements RowWork {
        @Override
        public int sideThreads() {
            return 1;
        }

        @Override
        public String toString() {
            return "reads beside a full scan";
        }
    }

    /** Reads and updates of the thousand most popular rows, while the side threads read uniformly. */
    record HotOnly(int sideThreads) implements RowWork {
        @Override
        public String toString() {
            return sideThreads == 0 ? "hot rows only" : "hot rows, beside " + sideThreads + " cold";
        }
    }
}
