package io.thermocline.recovery.backup;

import io.thermocline.recovery.backup.BackupManifest.Entry;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which backup serves which times. Each serves from its last commit to its own end, and on to the next one's last commit
 * if that has the log in between. Where the clock was set back these spans overlap, and the later backup wins.
 */
record History(List<Entry> backups) {
    /** The backup to start from, and the one after it. */
    record Choice(Entry base, @Nullable Entry next) {}

    Choice latest() {
        return new Choice(backups.getLast(), null);
    }

    /** Returns null if no backup serves that time. Commits are stamped in milliseconds, so it counts in those. */
    @Nullable
    Choice at(Instant time) {
        Instant stamp = time.truncatedTo(ChronoUnit.MILLIS);
        for (int i = backups.size() - 1; i >= 0; i--) {
            TimeRange span = span(i);
            if (!stamp.isBefore(span.first()) && !stamp.isAfter(span.last())) {
                return new Choice(backups.get(i), continuation(i));
            }
        }
        return null;
    }

    private @Nullable Entry continuation(int i) {
        return i + 1 < backups.size() && backups.get(i + 1).continues() ? backups.get(i + 1) : null;
    }

    private TimeRange span(int i) {
        Entry backup = backups.get(i);
        Entry next = continuation(i);
        return new TimeRange(
                Instant.ofEpochMilli(backup.since()),
                Instant.ofEpochMilli(next == null ? backup.time() : Math.max(backup.time(), next.since())));
    }

    /** In order, with a gap between any two. */
    List<TimeRange> ranges() {
        List<TimeRange> ranges = new ArrayList<>();
        IntStream.range(0, backups.size())
                .mapToObj(this::span)
                .sorted(Comparator.comparing(TimeRange::first))
                .forEach(span -> {
                    if (ranges.isEmpty()
                            || span.first().isAfter(ranges.getLast().last().plusMillis(1))) {
                        ranges.add(span);
                    } else if (span.last().isAfter(ranges.getLast().last())) {
                        ranges.add(new TimeRange(ranges.removeLast().first(), span.last()));
                    }
                });
        return ranges;
    }
}
