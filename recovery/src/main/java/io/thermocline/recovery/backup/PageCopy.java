package io.thermocline.recovery.backup;

import io.thermocline.cold.PinnedCheckpoint;
import io.thermocline.cold.PinnedCheckpoint.PinnedSegment;
import io.thermocline.cold.PinnedCheckpoint.PlacedSpace;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.backup.BackupIndex.Segment;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies the last checkpoint to a target: its control store, and what the target lacks of its segments.
 *
 * <p>No statement waits for a backup, so a tablespace or a location may be dropped under it. The checkpoint that allowed
 * that does without those files. So when a segment cannot be copied, this goes on with the latest checkpoint and keeps
 * what it has. It fails when the same segment fails again.
 */
final class PageCopy {
    record Copied(Piece control, long replayFrom, Map<Integer, PlacedSpace> placed, List<Segment> segments) {}

    private final Source source;
    private final Target target;
    private final int backup;
    private final Supplier<Map<Integer, String>> names;
    private final Monitor monitor;
    private final Map<Long, Segment> inTarget = new HashMap<>();
    private final Set<Long> failedOnce = new HashSet<>();

    PageCopy(
            Source source,
            Target target,
            int backup,
            @Nullable BackupIndex previous,
            Supplier<Map<Integer, String>> names,
            Monitor monitor) {
        this.source = source;
        this.target = target;
        this.backup = backup;
        this.names = names;
        this.monitor = monitor;
        if (previous != null) {
            inherit(previous.segments());
        }
    }

    private void inherit(List<Segment> segments) {
        for (Segment segment : segments) {
            monitor.advance(0);
            if (segment.pieces().stream()
                    .allMatch(
                            piece -> target.holds(target.segmentFile(segment, piece.backup(), piece.from()), piece))) {
                inTarget.put(segment.key(), segment);
            }
        }
        if (inTarget.size() < segments.size()) {
            monitor.notice("files of earlier backups in " + target.directory()
                    + " are missing or cut short; those backups cannot be restored, but this one can");
        }
    }

    /** {@code onPinning} learns where each checkpoint that is tried needs the log from. */
    Copied run(LongConsumer onPinning) {
        while (true) {
            monitor.phase("directory", 0);
            try (FileOutput out = target.write(target.controlFile(backup), monitor::advance);
                    PinnedCheckpoint checkpoint = source.pages().pin(new ControlCopy(out))) {
                Piece control = out.finish(backup, 0);
                long replayFrom = source.replayFrom().applyAsLong(checkpoint.record());
                onPinning.accept(replayFrom);
                if (copySegments(checkpoint)) {
                    List<Segment> segments =
                            checkpoint.segments().stream().map(this::copyOf).toList();
                    return new Copied(control, replayFrom, checkpoint.placedSpaces(), segments);
                }
            }
        }
    }

    private Segment copyOf(PinnedSegment segment) {
        return inTarget.getOrDefault(
                Segment.keyOf(segment.space(), segment.number()),
                new Segment(segment.space(), segment.number(), List.of()));
    }

    /** Returns false if another checkpoint should be tried. */
    private boolean copySegments(PinnedCheckpoint checkpoint) {
        monitor.phase(
                "pages",
                checkpoint.segments().stream()
                        .mapToLong(segment -> segment.bytes() - copyOf(segment).bytes())
                        .sum());
        for (PinnedSegment segment : checkpoint.segments()) {
            Segment copy = copyOf(segment);
            try {
                if (copy.bytes() < segment.bytes()) {
                    inTarget.put(copy.key(), extend(copy, checkpoint, segment));
                }
            } catch (StoreException e) {
                if (e.state() != SqlState.CANCELED && failedOnce.add(copy.key())) {
                    return false;
                }
                throw e.state() == SqlState.UNDEFINED_FILE ? unreachable(segment.space(), e) : e;
            }
            checkpoint.release(segment);
        }
        return true;
    }

    private Segment extend(Segment copy, PinnedCheckpoint checkpoint, PinnedSegment segment) {
        try (FileOutput out = target.write(target.segmentFile(copy, backup, copy.bytes()), monitor::advance)) {
            checkpoint.read(segment, (int) copy.bytes(), target.readBuffer(), out::write);
            Piece piece = out.finish(backup, copy.bytes());
            return new Segment(
                    copy.space(),
                    copy.number(),
                    Stream.concat(copy.pieces().stream(), Stream.of(piece)).toList());
        }
    }

    private StoreException unreachable(int space, StoreException cause) {
        String name = names.get().get(space);
        return name == null
                ? cause
                : new RefusedException(
                        SqlState.UNDEFINED_FILE,
                        "tablespace \"" + name + "\" cannot be backed up, because " + cause.getMessage()
                                + "; put its files back, or DISCARD it");
    }
}
