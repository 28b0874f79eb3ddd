package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows each segment from its first write to its deletion, and keeps the {@link SpaceBudget} in step. Does no I/O.
 * Guarded by the state lock.
 */
final class SegmentTable {
    /** The checkpoint that short-lived pages are written for, and the next, which should replace them. */
    private static final int SHORT_GRACE_CHECKPOINTS = 2;

    private static final Comparator<Segment> BY_LIVE_SHARE =
            Comparator.comparingDouble(segment -> (double) segment.liveBytes / segment.fileBytes);

    /** Short-lived pages go on dying by themselves, so copying one counts as this many times as wasteful. */
    private static final int SHORT_LIVED_PATIENCE = 5;

    /** The bytes copied for each byte won. */
    private static final Comparator<Segment> BY_CLEANING_COST =
            Comparator.comparingDouble(segment -> (segment.kind == Segment.Kind.SHORT ? SHORT_LIVED_PATIENCE : 1.0)
                    * segment.liveBytes
                    / (segment.fileBytes - segment.liveBytes));

    private final Spaces spaces;
    private final SpaceBudget budget;
    private final Placements placements;
    private final long segmentBytes;

    SegmentTable(Spaces spaces, SpaceBudget budget, Placements placements, long segmentBytes) {
        this.placements = placements;
        this.spaces = spaces;
        this.budget = budget;
        this.segmentBytes = segmentBytes;
    }

    /** Adds a segment that the last checkpoint names. If its space has a placement, its directory is set later. */
    Segment restore(int space, SpaceRecord.Entry entry) {
        Segment segment = new Segment(
                space,
                entry.number(),
                entry.kind(),
                entry.folder(),
                placements.directory(space, Placement.Folder.standard(0)));
        segment.unmeasured = entry.fileBytes() == SpaceRecord.GROWING;
        spaces.get(space).segments.put(segment.number, segment);
        update(segment, () -> {
            segment.endBytes = entry.endBytes();
            segment.fileBytes = Math.max(entry.endBytes(), entry.fileBytes());
            segment.liveBytes = entry.liveBytes();
            segment.checkpointBytes = entry.liveBytes();
            segment.recorded = true;
        });
        return segment;
    }

    void setAway(SpaceState space, boolean away) {
        stopGrowing(space);
        space.segments.values().forEach(segment -> update(segment, () -> segment.away = away));
    }

    /** Has the space's next writes start new segments. No write to it may be under way. */
    void stopGrowing(SpaceState space) {
        space.growing.values().forEach(segment -> update(segment, () -> segment.growing = false));
        space.growing.clear();
    }

    void measured(Segment segment, long fileBytes) {
        segment.unmeasured = false;
        update(segment, () -> segment.fileBytes = Math.clamp(fileBytes, segment.endBytes, Integer.MAX_VALUE));
    }

    Segment holding(int space, long location) {
        Segment segment = spaces.get(space).segments.get(Location.segment(location));
        if (segment == null) {
            throw new DamageException("the directory of space " + space + " points into segment "
                    + Location.segment(location) + ", which the segment table lacks");
        }
        return segment;
    }

    /** Picks the segment for a write of {@code pages}, and keeps it until each has been passed to {@link #settle}. */
    Segment reserve(int spaceId, Segment.Kind kind, int pages) {
        SpaceState space = spaces.get(spaceId);
        Segment segment = space.growing.computeIfAbsent(kind, _ -> start(space, kind));
        update(segment, () -> segment.unplacedPages += pages);
        return segment;
    }

    private Segment start(SpaceState space, Segment.Kind kind) {
        if (space.nextSegment > Location.MAX_SEGMENT) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "space " + space.id + " has used all of its " + Location.MAX_SEGMENT + " segment numbers");
        }
        Placement.Folder folder = leastUsedFolder(space);
        Segment segment =
                new Segment(space.id, space.nextSegment++, kind, folder.id(), placements.directory(space.id, folder));
        segment.growing = true;
        space.segments.put(segment.number, segment);
        return segment;
    }

    private Placement.Folder leastUsedFolder(SpaceState space) {
        // With none that works, and no overflow folder, all that is left is to try one again.
        return placements.of(space.id).inUse().stream()
                .filter(folder -> folder.id() != space.drainingFolder)
                .min(Comparator.<Placement.Folder, Boolean>comparing(space.unusableFolders::containsKey)
                        .thenComparing(Placement.Folder::isOverflow)
                        .thenComparingLong(
                                folder -> space.segmentsIn(folder.id()).count()))
                .orElseThrow();
    }

    void appended(Segment segment, int endBytes) {
        update(segment, () -> {
            budget.wrote(segment.kind, endBytes - segment.endBytes);
            if (segment.kind == Segment.Kind.SHORT) {
                segment.graceCheckpoints = SHORT_GRACE_CHECKPOINTS;
            }
            segment.endBytes = endBytes;
            segment.fileBytes = endBytes;
            if (endBytes >= segmentBytes) {
                segment.growing = false;
                spaces.get(segment.space).growing.remove(segment.kind);
            }
        });
    }

    /** Notes that reserved pages have reached the directory, or never will. */
    void settle(Segment segment, int pages) {
        update(segment, () -> segment.unplacedPages -= pages);
    }

    /** Moves a page's bytes between two locations, either of which may be {@link Location#NONE}. */
    void move(int space, long from, long to, boolean inCheckpoint) {
        if (from != Location.NONE) {
            addLive(holding(space, from), -Location.storedBytes(from), inCheckpoint);
        }
        if (to != Location.NONE) {
            addLive(holding(space, to), Location.storedBytes(to), inCheckpoint);
        }
    }

    private void addLive(Segment segment, int bytes, boolean inCheckpoint) {
        update(segment, () -> {
            segment.liveBytes += bytes;
            segment.checkpointBytes += inCheckpoint ? bytes : 0;
        });
    }

    @Nullable
    Segment cheapestToClean() {
        return spaces.segments()
                .filter(budget::isCleanable)
                .min(BY_CLEANING_COST)
                .orElse(null);
    }

    /**
     * The emptiest segment within both limits, whether or not it is still growing or in grace. It grows no more. No
     * write may be under way.
     */
    @Nullable
    Segment emptiestWithin(long maxLiveBytes, double maxLiveShare) {
        // Its pages may have to start a segment, and would otherwise go from one small one to the next for ever.
        Segment found = spaces.segments()
                .filter(segment -> budget.gainsByCleaning(segment, SegmentHeader.BYTES)
                        && segment.liveBytes <= Math.min((double) maxLiveBytes, maxLiveShare * segment.fileBytes))
                .min(BY_LIVE_SHARE)
                .orElse(null);
        if (found != null && spaces.get(found.space).growing.remove(found.kind, found)) {
            update(found, () -> found.growing = false);
        }
        return found;
    }

    /** A segment in the folder that has pages for the cleaner to move. */
    @Nullable
    Segment nextToDrain(int space, int folder) {
        return spaces.get(space)
                .segmentsIn(folder)
                .filter(segment -> segment.liveBytes > 0 && segment.unplacedPages == 0)
                .findAny()
                .orElse(null);
    }

    void markDamaged(Segment segment) {
        if (!segment.isEmpty()) {
            update(segment, () -> segment.damaged = true);
        }
    }

    /** The segments that the coming checkpoint needs. */
    List<SpaceRecord.Entry> checkpointEntries(SpaceState space) {
        List<Segment> needed = space.segments.values().stream()
                .filter(segment -> segment.checkpointBytes > 0)
                .toList();
        needed.forEach(segment -> segment.recorded = true);
        return needed.stream()
                .map(segment -> new SpaceRecord.Entry(
                        segment.number,
                        segment.endBytes,
                        segment.growing || segment.unmeasured ? SpaceRecord.GROWING : segment.fileBytes,
                        segment.checkpointBytes,
                        segment.kind,
                        segment.folder))
                .toList();
    }

    /** Starts on the next checkpoint. Forgets and returns the segments that nothing needs any more. */
    List<Segment> published() {
        List<Segment> unneeded = new ArrayList<>();
        for (Segment segment : spaces.segments().toList()) {
            budget.subtract(segment);
            if (isUnneeded(segment)) {
                forget(segment);
                unneeded.add(segment);
            } else {
                segment.checkpointBytes = segment.liveBytes;
                segment.graceCheckpoints = Math.max(0, segment.graceCheckpoints - 1);
                budget.add(segment);
            }
        }
        budget.checkpointPublished();
        budget.judge();
        return unneeded;
    }

    /** Forgets and returns the segments that were written and emptied again between two checkpoints. */
    List<Segment> dropUnrecorded() {
        List<Segment> unneeded = spaces.segments()
                .filter(segment -> !segment.recorded && !segment.growing && isUnneeded(segment))
                .toList();
        for (Segment segment : unneeded) {
            budget.subtract(segment);
            forget(segment);
        }
        budget.judge();
        return unneeded;
    }

    private static boolean isUnneeded(Segment segment) {
        return !segment.away && !segment.isNeeded() && !segment.isInUse();
    }

    private void forget(Segment segment) {
        SpaceState space = spaces.get(segment.space);
        space.segments.remove(segment.number);
        space.growing.remove(segment.kind, segment);
    }

    private void update(Segment segment, Runnable change) {
        budget.subtract(segment);
        change.run();
        budget.add(segment);
        budget.judge();
    }
}
