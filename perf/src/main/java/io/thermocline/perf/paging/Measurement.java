package io.thermocline.perf.paging;

import io.thermocline.perf.peer.Engine;
import java.io.Serializable;

/**
 * The figures of one phase. Peak space is over the phase with its warm-up, as a multiple of the rows' bytes; peak
 * resident memory is over the process's life so far.
 */
public record Measurement(
        Engine engine,
        Memory memory,
        long budgetBytes,
        Mix mix,
        int threads,
        double warmupSeconds,
        long operations,
        double operationsPerSecond,
        Early early,
        double p50Micros,
        double p99Micros,
        double missShare,
        double readsPerOperation,
        double readsPerColdLookup,
        double cleanerReadsPerOperation,
        double osReadsPerOperation,
        double osBytesReadPerOperation,
        double osBytesWrittenPerOperation,
        double peakSpace,
        double peakLogSpace,
        double peakResidentBytes)
        implements Serializable {
    /** Throughput over seconds 20 to 30 of the phase with its warm-up, or over the last third of a shorter one. */
    public record Early(double fromSecond, double toSecond, double operationsPerSecond) implements Serializable {}
}
