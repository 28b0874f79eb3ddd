package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Brings the store to its last checkpoint, before any other thread knows of it. Reads no segment, and leaves the files of spaces with a placement to {@link SpaceAdmin}. */
record Restart(Disk disk, Path directory, ControlStore control, UUID databaseId) {

    /** Returns the checkpoint's number. */
    long run(Spaces spaces, SegmentTable segments, Allocator allocator, Set<Integer> placed) {
        disk.createDirectories(directory);
        Set<Path> unclaimed = new LinkedHashSet<>(SegmentNames.inStandardDirectories(disk, directory, placed));
        RootRecord root = root(unclaimed);
        for (int id : root.spaces()) {
            SpaceRecord record = SpaceRecord.read(control, id);
            if (record.checkpoint() != root.checkpoint()) {
                throw ControlKey.damage(
                        control.path(),
                        ControlKey.space(id),
                        "is of checkpoint " + record.checkpoint() + ", not " + root.checkpoint());
            }
            spaces.get(id).nextSegment = record.nextSegment();
            allocator.restore(spaces.get(id), record.chunkPages());
            for (SpaceRecord.Entry entry : record.segments()) {
                Segment segment = segments.restore(id, entry);
                Path path = segment.path();
                if (unclaimed.remove(path) && segment.unmeasured) {
                    try (DiskFile file = disk.open(path)) {
                        segments.measured(segment, file.size());
                    }
                }
            }
        }
        unclaimed.forEach(disk::delete);
        return root.checkpoint();
    }

    /** A new store commits a root before its first segment. So a lost control store never passes for an empty one. */
    private RootRecord root(Set<Path> segmentFiles) {
        byte[] stored = control.get(ControlKey.ROOT);
        if (stored == null) {
            if (!segmentFiles.isEmpty()) {
                throw new DamageException(control.path() + " is empty, although " + directory
                        + " holds segments; restore the database from a backup");
            }
            RootRecord root = new RootRecord(databaseId, 0, List.of());
            control.commit(changes -> changes.put(ControlKey.ROOT, root.encode()));
            return root;
        }
        RootRecord root = RootRecord.decode(stored, control.path());
        if (!root.databaseId().equals(databaseId)) {
            throw new DamageException(
                    control.path() + " belongs to database " + root.databaseId() + ", not to " + databaseId);
        }
        return root;
    }
}
