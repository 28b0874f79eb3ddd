package io.thermocline.cold;

import io.thermocline.cold.Placement.Folder;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a location that is full or gone from holding up the write buffers and checkpoints, which all spaces share. Its
 * space's segments go to the other locations, and with none left to the space's standard directory, as an <i>overflow
 * folder</i>. The layers above then let the space grow no more. Once a location has room, the cleaner brings the pages
 * back.
 */
final class Overflow {
    /** The id of the overflow folder, which is above that of any other. */
    static final int FOLDER = Folders.MAX_PER_SPACE;

    private final Disk disk;
    private final StateLock lock;
    private final Spaces spaces;
    private final SegmentTable segments;
    private final Placements placements;
    private final Folders folders;

    /** What a location must have room for beyond the pages that are to come back. */
    private final long marginBytes;

    /** The spaces that have an unusable folder. It changes under the state lock, and is read without. */
    private final Set<Integer> troubled = ConcurrentHashMap.newKeySet();

    private final ReentrantLock probeLock = new ReentrantLock();

    Overflow(SpaceFiles files, long segmentBytes) {
        this.disk = files.disk();
        this.lock = files.lock();
        this.spaces = files.spaces();
        this.segments = files.segments();
        this.placements = files.placements();
        this.folders = files.folders();
        this.marginBytes = segmentBytes / 4;
    }

    /** Follows a failed write, under the writer's lock. Returns whether the next would go to another folder. */
    boolean divert(Segment segment, DiskException failure) {
        Folder folder = placements.of(segment.space).inUse().stream()
                .filter(each -> each.id() == segment.folder && !each.isStandard())
                .findAny()
                .orElse(null);
        if (folder == null || (!failure.isDiskFull() && disk.exists(segment.directory))) {
            return false;
        }
        try (var _ = lock.hold()) {
            SpaceState space = spaces.get(segment.space);
            String problem = failure.isDiskFull() ? " is full" : " is missing";
            space.unusableFolders.put(folder, "its location " + segment.directory + problem);
            troubled.add(space.id);
            segments.stopGrowing(space);
            if (hasUsableFolder(space)) {
                return true;
            }
        }
        return placements.tryAddOverflow(segment.space);
    }

    private boolean hasUsableFolder(SpaceState space) {
        return placements.of(space.id).chosen().stream()
                .anyMatch(folder -> folder.id() != space.drainingFolder && !space.unusableFolders.containsKey(folder));
    }

    boolean isActive(int space) {
        return !troubled.isEmpty() && reason(space) != null;
    }

    /** Why the space overflows, or null if it does not. */
    @Nullable
    String reason(int spaceId) {
        if (!troubled.contains(spaceId)) {
            return null;
        }
        try (var _ = lock.hold()) {
            SpaceState space = spaces.get(spaceId);
            return space.unusableFolders.isEmpty() || hasUsableFolder(space)
                    ? null
                    : String.join(", and ", space.unusableFolders.values());
        }
    }

    /** Takes the folders that work again back into use. */
    void probe(PageWriter writer) {
        probeLock.lock();
        try {
            troubled.forEach(space -> probe(space, writer));
        } finally {
            probeLock.unlock();
        }
    }

    private void probe(int spaceId, PageWriter writer) {
        SpaceState space;
        List<Folder> unusable;
        long bytes;
        try (var _ = lock.hold()) {
            space = spaces.find(spaceId);
            if (space == null) {
                troubled.remove(spaceId);
                return;
            }
            unusable = List.copyOf(space.unusableFolders.keySet());
            bytes = marginBytes
                    + space.segmentsIn(FOLDER).mapToLong(each -> each.liveBytes).sum();
        }
        for (Folder folder : unusable) {
            if (!isInService(spaceId, folder) || hasRoom(spaceId, folder, bytes)) {
                readmit(space, folder, writer);
            }
        }
    }

    private boolean isInService(int space, Folder folder) {
        Placement placement = placements.of(space);
        return placement.availability() == Availability.ONLINE
                && placement.inUse().contains(folder);
    }

    private boolean hasRoom(int space, Folder folder, long bytes) {
        Path directory = placements.directory(space, folder);
        Path probe = SegmentNames.unused(directory);
        try {
            if (folders.objection(space, folder, Marker.read(disk, directory)) != null) {
                return false;
            }
            disk.delete(probe);
            disk.create(probe).close();
            try {
                disk.resize(probe, bytes & -Disk.BLOCK_BYTES);
            } finally {
                disk.delete(probe);
            }
            return true;
        } catch (DiskException e) {
            return false;
        }
    }

    private void readmit(SpaceState space, Folder folder, PageWriter writer) {
        try (var _ = writer.exclude();
                var _ = lock.hold()) {
            space.unusableFolders.remove(folder);
            segments.stopGrowing(space);
            if (space.unusableFolders.isEmpty()) {
                troubled.remove(space.id);
            }
        }
    }

    /** A segment of an overflow folder whose pages a location can take again. Needs the state lock. */
    @Nullable
    Segment nextToBringBack() {
        return placements.spaces().stream()
                .filter(space -> placements.of(space).folders().stream().anyMatch(Folder::isOverflow))
                .map(spaces::find)
                .filter(space -> space != null && hasUsableFolder(space))
                .flatMap(space -> space.segmentsIn(FOLDER))
                .filter(segment -> !segment.away && !segment.growing && segment.hasMovablePages())
                .findAny()
                .orElse(null);
    }
}
