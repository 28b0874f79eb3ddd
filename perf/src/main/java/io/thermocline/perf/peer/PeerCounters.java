package io.thermocline.perf.peer;

import io.thermocline.Statistics;
import java.io.Serializable;

/** A store's own figures, as {@link Statistics} defines them; NaN where it keeps none. */
public record PeerCounters(
        double lookups,
        double lookupsFromDisk,
        double diskReads,
        double cleanerReads,
        double checkpoints,
        double hotBytes)
        implements Serializable {
    public static final PeerCounters NONE =
            new PeerCounters(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    public static PeerCounters of(Statistics statistics) {
        return new PeerCounters(
                (double) statistics.lookups(),
                (double) statistics.lookupsFromDisk(),
                (double) statistics.diskReads(),
                (double) statistics.cleanerReads(),
                (double) statistics.checkpoints(),
                (double) statistics.hotBytes());
    }

    /** The counts since an earlier moment, with the hot bytes of this one. */
    public PeerCounters since(PeerCounters start) {
        return new PeerCounters(
                lookups - start.lookups,
                lookupsFromDisk - start.lookupsFromDisk,
                diskReads - start.diskReads,
                cleanerReads - start.cleanerReads,
                checkpoints - start.checkpoints,
                hotBytes);
    }

    public double missShare() {
        return lookupsFromDisk / lookups;
    }
}
