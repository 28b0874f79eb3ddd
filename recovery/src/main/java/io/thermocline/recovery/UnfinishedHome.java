package io.thermocline.recovery;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * The directory that a restore is filling. Its manifest has another name until all else is in place, which keeps everybody
 * else out, during the restore and after one that was interrupted.
 */
public final class UnfinishedHome {
    private final Disk disk;
    private final Path directory;
    private final Manifest manifest;

    /** Takes a directory that is missing or empty, for a new timeline of a database. */
    public UnfinishedHome(Disk disk, Path directory, UUID databaseId) {
        this.disk = disk;
        this.directory = directory.toAbsolutePath();
        // Random, since two restores of one backup know nothing of each other.
        this.manifest = new Manifest(databaseId, UUID.randomUUID().getLeastSignificantBits() & Long.MAX_VALUE);
        // Before the claim too, so that no lock file is left among somebody else's files.
        requireEmpty();
        disk.createDirectories(this.directory);
        try (var _ = disk.claim(file(Home.LOCK))) {
            requireEmpty();
            mark();
        }
    }

    private void requireEmpty() {
        Home.requireNoUnfinishedRestore(disk, directory);
        Homes.requireEmpty(disk, directory, Set.of(Home.LOCK));
    }

    private void mark() {
        try {
            manifest.write(disk, file(Home.RESTORING));
        } catch (DiskException e) {
            disk.delete(file(Home.RESTORING));
            throw e;
        }
    }

    private Path file(String name) {
        return directory.resolve(name);
    }

    public long timeline() {
        return manifest.timeline();
    }

    public Path control() {
        return file(Home.CONTROL);
    }

    public Path pages() {
        return file(Home.PAGES);
    }

    public Path log() {
        return file(Home.LOG);
    }

    /** Restarts from the checkpoint and the log that have been put here. */
    public Storage open(Platform platform, Budget budget) {
        // No limit on undo: no transaction runs, and no tablespace is away.
        return new Storage(directory, manifest, platform, budget, Budget.MAX_BYTES);
    }

    /** Makes it a database. It must be closed. */
    public void finish() {
        disk.rename(file(Home.RESTORING), file(Home.MANIFEST));
        disk.syncDirectory(directory);
    }

    /** Deletes what has been put here. At no point on the way does the directory open as a database. */
    public void delete() {
        if (disk.exists(file(Home.MANIFEST))) {
            disk.rename(file(Home.MANIFEST), file(Home.RESTORING));
            disk.syncDirectory(directory);
        }
        List.of(Home.CONTROL, Home.PAGES, Home.LOG, Home.TEMPORARY, Home.RESERVE)
                .forEach(name -> deleteTree(file(name)));
        disk.delete(file(Home.LOCK));
        disk.delete(file(Home.RESTORING));
        disk.syncDirectory(directory);
    }

    private void deleteTree(Path path) {
        children(path).forEach(name -> deleteTree(path.resolve(name)));
        disk.delete(path);
    }

    private List<String> children(Path path) {
        try {
            return disk.list(path);
        } catch (DiskException _) {
            return List.of(); // It is a file, or is not there.
        }
    }
}
