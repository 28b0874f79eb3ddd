package io.thermocline.recovery.backup;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.List;

/** Times that can be restored, both ends included. */
public record TimeRange(Instant first, Instant last) {
    /** The most that a sentence names. */
    private static final int MAX_NAMED = 8;

    /** Such as "from A to B, and from C to D". The ranges are in order, and there is at least one. */
    public static String describe(List<TimeRange> ranges) {
        int older = Math.max(0, ranges.size() - MAX_NAMED);
        String newest = ranges.stream().skip(older).map(TimeRange::toString).collect(joining(", and "));
        return older == 0
                ? newest
                : "in " + older + " earlier ranges since " + ranges.getFirst().first + ", and " + newest;
    }

    @Override
    public String toString() {
        return "from " + first + " to " + last;
    }
}
