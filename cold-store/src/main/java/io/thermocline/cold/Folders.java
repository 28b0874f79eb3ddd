package io.thermocline.cold;

import io.thermocline.cold.Placement.Folder;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes directories into use and gives them up. A folder is on record as leaving both before its first file is made and
 * after its last is needed, so whatever a crash leaves behind is found and deleted by the next opening.
 */
final class Folders {
    static final int MAX_PER_SPACE = 64;

    private final Disk disk;
    private final Placements placements;
    private final UUID databaseId;
    private final Predicate<Path> holdsThisDatabase;

    Folders(Disk disk, Placements placements, UUID databaseId, Predicate<Path> holdsThisDatabase) {
        this.disk = disk;
        this.placements = placements;
        this.databaseId = databaseId;
        this.holdsThisDatabase = holdsThisDatabase;
    }

    /** Adds a directory to a placement, and records that. A failure leaves everything as it was. */
    void claim(int space, Placement placement, Path directory) {
        if (placement.unusedFolderId() >= MAX_PER_SPACE) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED, "a tablespace has at most " + MAX_PER_SPACE + " locations");
        }
        requireUnlisted(directory);
        String path = placements.pathOf(space, directory);
        if (path.isEmpty()) {
            placements.save(space, placement.with(Folder.standard(placement.unusedFolderId())));
            return;
        }
        requireNoFilesOfOurKind(directory);
        long token = UUID.randomUUID().getLeastSignificantBits();
        Folder folder = new Folder(placement.unusedFolderId(), path, token, missingLevels(directory), false);
        Marker marker = marker(space, folder);
        placements.save(space, placement.with(folder.withLeaving(true)));
        try {
            disk.createDirectories(directory);
            marker.create(disk, directory.resolve(Marker.NAME));
            disk.syncDirectory(directory);
            placements.save(space, placement.with(folder));
        } catch (StoreException e) {
            release(space, folder);
            throw e;
        }
    }

    /** Refuses a directory that some space has, even if it is missing at the moment. */
    void requireUnlisted(Path directory) {
        Marker.requireFits(directory);
        Path real = disk.realPath(directory);
        for (int space : placements.spaces()) {
            for (Folder folder : placements.of(space).folders()) {
                if (disk.realPath(placements.directory(space, folder)).equals(real)) {
                    throw taken(directory);
                }
            }
        }
    }

    private void requireNoFilesOfOurKind(Path directory) {
        if (disk.exists(directory)
                && disk.list(directory).stream()
                        .anyMatch(name -> name.equals(Marker.NAME) || SegmentNames.matches(name))) {
            throw taken(directory);
        }
    }

    static RefusedException taken(Path directory) {
        return new RefusedException(
                SqlState.OBJECT_IN_USE,
                "the directory " + directory
                        + " is already in use by a tablespace, of this database or another; choose a different one");
    }

    private int missingLevels(Path directory) {
        int levels = 0;
        for (Path path = directory; path != null && !disk.exists(path); path = path.getParent()) {
            levels++;
        }
        return levels;
    }

    private Marker marker(int space, Folder folder) {
        Path home = disk.realPath(placements.home());
        Path directory = disk.realPath(placements.directory(space, folder));
        Marker.requireFits(home);
        Marker.requireFits(directory);
        return new Marker(databaseId, space, folder.token(), home.toString(), directory.toString());
    }

    /** Why a directory with this marker, or with none, is not the folder; null if it is. */
    @Nullable
    String objection(int space, Folder folder, @Nullable Marker found) {
        Path directory = placements.directory(space, folder);
        if (found == null) {
            return disk.exists(directory)
                    ? directory.resolve(Marker.NAME) + " is missing or damaged"
                    : "the directory " + directory + " is missing";
        }
        if (!found.databaseId().equals(databaseId) || found.space() != space || found.token() != folder.token()) {
            return "the directory " + directory + " belongs to another tablespace";
        }
        Marker ours = marker(space, folder);
        boolean weAreACopy = found.directory().equals(ours.directory())
                && !found.home().equals(ours.home())
                && !disk.realPath(Path.of(found.home())).toString().equals(ours.home())
                && holdsThisDatabase.test(Path.of(found.home()));
        return weAreACopy
                ? "the directory " + directory + " belongs to the database in " + found.home()
                        + ", of which this one is a copy"
                : null;
    }

    /** Brings the marker up to date, after the database or the directory has moved. */
    void mark(int space, Folder folder) {
        Path directory = placements.directory(space, folder);
        Marker marker = marker(space, folder);
        if (!marker.equals(Marker.read(disk, directory))) {
            Path next = directory.resolve(Marker.NEXT_NAME);
            disk.delete(next);
            marker.create(disk, next);
            disk.rename(next, directory.resolve(Marker.NAME));
            disk.syncDirectory(directory);
        }
    }

    /** Deletes what was made for a folder that no checkpoint needs. A failure leaves that to the next opening. */
    void release(int space, Folder folder) {
        try {
            placements.saveLeaving(space, folder);
            Path directory = placements.directory(space, folder);
            if (disk.exists(directory)) {
                deleteFiles(space, folder, directory);
            }
            deleteEmpty(directory, folder.madeLevels());
            placements.save(space, placements.of(space).without(folder));
        } catch (StoreException e) {
            System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, e.getMessage());
        }
    }

    private void deleteFiles(int space, Folder folder, Path directory) {
        Marker found = Marker.read(disk, directory);
        boolean ours = folder.isStandard() || objection(space, folder, found) == null;
        if (ours) {
            SegmentNames.in(disk, directory).forEach(disk::delete);
            // The marker goes last: without it, nothing would show whose the segments are.
            disk.syncDirectory(directory);
        }
        // One that is not intact is the remains of a claim that failed.
        if (ours || (found == null && disk.exists(directory.resolve(Marker.NAME)))) {
            disk.delete(directory.resolve(Marker.NEXT_NAME));
            disk.delete(directory.resolve(Marker.NAME));
            disk.syncDirectory(directory);
        }
    }

    private void deleteEmpty(Path directory, int levels) {
        Path path = directory;
        for (int level = 0; level < levels && path != null; level++) {
            if (disk.exists(path) && disk.list(path).isEmpty()) {
                disk.delete(path);
            }
            path = path.getParent();
            // Or power loss could bring the directory back when nothing records it any more.
            if (path != null && disk.exists(path)) {
                disk.syncDirectory(path);
            }
        }
    }
}
