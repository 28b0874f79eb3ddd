package io.thermocline.perf.paging;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.TextTable;

/** How the suite's results are printed. */
final class PagingTables {
    static final String LEGEND = """
        Latencies are in microseconds, from a closed loop that times one operation in %d.
        miss: lookups that read the SSD. reads/op, per miss: page reads, by our own count.
        OS reads, B read, B written: per operation, by the operating system's count for the process.
        space, log: peak size of the files, in multiples of the rows' bytes. RSS: peak resident MiB.
        """.formatted(Clients.TIMED_ONE_IN);

    static final TextTable<Measurement> PHASES = new TextTable<Measurement>()
            .text("engine", 11, phase -> phase.engine().toString())
            .text("memory", 6, phase -> phase.memory().toString())
            .text("mix", 7, phase -> phase.mix().toString())
            .number("thr", 3, "%.0f", Measurement::threads)
            .number("ops/s", 10, "%,.0f", Measurement::operationsPerSecond)
            .number("p50", 7, "%.1f", Measurement::p50Micros)
            .number("p99", 8, "%.1f", Measurement::p99Micros)
            .number("miss", 5, "%.1f%%", phase -> 100 * phase.missShare())
            .number("reads/op", 8, "%.3f", Measurement::readsPerOperation)
            .number("per miss", 8, "%.3f", Measurement::readsPerColdLookup)
            .number("OS reads", 8, "%.3f", Measurement::osReadsPerOperation)
            .number("B read", 6, "%.0f", Measurement::osBytesReadPerOperation)
            .number("B written", 9, "%.0f", Measurement::osBytesWrittenPerOperation)
            .number("space", 5, "%.2f", Measurement::peakSpace)
            .number("log", 5, "%.2f", Measurement::peakLogSpace)
            .number("RSS", 5, "%.0f", phase -> phase.peakResidentBytes() / Sizes.MIB);

    private PagingTables() {}
}
