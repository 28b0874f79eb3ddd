package io.thermocline.perf.contest;

import io.thermocline.perf.harness.DiskSpace;
import io.thermocline.perf.harness.ProcessCounters;
import io.thermocline.perf.peer.PeerCounters;
import java.io.Serializable;
import java.util.List;

/**
 * What happened in one turn.
 *
 * @param bySecond its whole seconds
 * @param peakSpace that of the store's files
 */
public record Sample(
        double seconds,
        long operations,
        List<Second> bySecond,
        Latency latency,
        PeerCounters own,
        ProcessCounters system,
        double allocatedBytes,
        DiskSpace peakSpace,
        double peakResidentBytes)
        implements Serializable {
    /** The share of lookups that read the SSD is by the store's own count, or else that of read calls per operation. */
    public record Second(double operations, double missShare) implements Serializable {}

    /** In microseconds. */
    public record Latency(double p50, double p99, double p999) implements Serializable {
        static final Latency NONE = new Latency(Double.NaN, Double.NaN, Double.NaN);
    }

    public double rate() {
        return operations / seconds;
    }
}
