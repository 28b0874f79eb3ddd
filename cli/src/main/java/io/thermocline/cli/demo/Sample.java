package io.thermocline.cli.demo;

import io.thermocline.Statistics;
import io.thermocline.io.Sizes;
import java.util.Locale;

/** The figures behind the live line, at one moment of a stage. */
record Sample(double second, long transactions, Statistics statistics) {
    static final String HEADING = "    time   transactions/s   from memory   SSD reads/s   hot MiB   cold MiB";

    /** The line for the time since an earlier sample. */
    String lineSince(Sample earlier) {
        double seconds = second - earlier.second;
        long lookups = statistics.lookups() - earlier.statistics.lookups();
        long misses = statistics.lookupsFromDisk() - earlier.statistics.lookupsFromDisk();
        return String.format(
                Locale.ROOT,
                "  %4.1f s   %,14.0f   %10.1f%%   %,11.0f   %,7d   %,8d",
                second,
                (transactions - earlier.transactions) / seconds,
                100.0 * Math.max(0, lookups - misses) / Math.max(1, lookups),
                (statistics.diskReads() - earlier.statistics.diskReads()) / seconds,
                statistics.hotBytes() / Sizes.MIB,
                statistics.coldBytes() / Sizes.MIB);
    }
}
