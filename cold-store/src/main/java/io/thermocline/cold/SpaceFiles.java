package io.thermocline.cold;

import io.thermocline.cold.Placement.Folder;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;

/** Compares the segment table of a space that is away with what its directories hold. */
record SpaceFiles(
        Disk disk,
        UUID databaseId,
        StateLock lock,
        Spaces spaces,
        SegmentTable segments,
        Placements placements,
        Folders folders) {

    /** Refuses (58P01) unless each directory is the space's own, and has every segment that holds a page. */
    void requirePresent(int space) {
        for (Folder folder : placements.of(space).inUse()) {
            Path directory = placements.directory(space, folder);
            String objection =
                    folder.isStandard() ? null : folders.objection(space, folder, Marker.read(disk, directory));
            if (objection != null) {
                throw new RefusedException(SqlState.UNDEFINED_FILE, objection);
            }
            requireSegments(space, folder, directory);
        }
    }

    private void requireSegments(int space, Folder folder, Path directory) {
        Set<Path> present = new HashSet<>(SegmentNames.in(disk, directory));
        for (Segment segment : segmentsIn(space, folder, Segment::isNeeded)) {
            Path path = SegmentNames.path(directory, segment);
            if (!present.contains(path)) {
                throw new RefusedException(
                        SqlState.UNDEFINED_FILE,
                        (disk.exists(directory) ? "the file " + path : "the directory " + directory) + " is missing");
            }
        }
    }

    /** Points the segments at their directories, and deletes those that the table lacks. */
    void adopt(int space) {
        for (Folder folder : placements.of(space).inUse()) {
            Path directory = placements.directory(space, folder);
            if (!folder.isStandard()) {
                folders.mark(space, folder);
            }
            Set<Path> unclaimed = new LinkedHashSet<>(SegmentNames.in(disk, directory));
            for (Segment segment : segmentsIn(space, folder, _ -> true)) {
                segment.directory = directory;
                if (unclaimed.remove(segment.path()) && segment.unmeasured) {
                    measure(segment);
                }
            }
            unclaimed.forEach(disk::delete);
        }
    }

    private void measure(Segment segment) {
        try (DiskFile file = disk.open(segment.path())) {
            long bytes = file.size();
            try (var _ = lock.hold()) {
                segments.measured(segment, bytes);
            }
        }
    }

    /** Checks the directory to which a folder's files are said to have moved: each one's header and length. */
    void verify(int space, Folder moved, Runnable poll) {
        Path directory = placements.directory(space, moved);
        if (!disk.exists(directory)) {
            throw new RefusedException(SqlState.UNDEFINED_FILE, "the directory " + directory + " is missing");
        }
        Marker found = Marker.read(disk, directory);
        if (found != null && folders.objection(space, moved, found) != null) {
            throw Folders.taken(directory);
        }
        requireSegments(space, moved, directory);
        Map<Path, Integer> lengths = new TreeMap<>();
        if (found == null) {
            // The others will be deleted as leftovers, so they must be known to be this space's.
            SegmentNames.in(disk, directory).forEach(path -> lengths.put(path, 0));
        }
        segmentsIn(space, moved, Segment::isNeeded)
                .forEach(segment -> lengths.put(SegmentNames.path(directory, segment), segment.endBytes));
        try (Arena arena = Arena.ofShared()) {
            MemorySegment block = arena.allocate(SegmentHeader.BYTES, Disk.BLOCK_BYTES);
            lengths.forEach((path, length) -> {
                poll.run();
                verifyFile(space, path, length, block);
            });
        }
    }

    private void verifyFile(int space, Path path, int length, MemorySegment block) {
        try (DiskFile file = disk.open(path)) {
            new SegmentHeader(databaseId, space, SegmentNames.number(path))
                    .verify(block.asSlice(0, file.read(0, block)), path);
            if (file.size() < length) {
                throw new DamageException(path, file.size(), "the file is cut short");
            }
        }
    }

    private List<Segment> segmentsIn(int space, Folder folder, Predicate<Segment> wanted) {
        try (var _ = lock.hold()) {
            return spaces.get(space).segmentsIn(folder.id()).filter(wanted).toList();
        }
    }
}
