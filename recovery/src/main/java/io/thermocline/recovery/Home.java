package io.thermocline.recovery;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A database's directory, claimed by this process.
 *
 * <p>A new database is first marked by a copy of its manifest under another name, which is removed when all else is in
 * place. So a crash during creation is told apart both from a directory of other files and from a damaged database.
 */
final class Home implements AutoCloseable {
    static final String MANIFEST = "thermocline.manifest";
    static final String CREATING = "thermocline.creating";
    static final String RESTORING = "thermocline.restoring";
    static final String LOCK = "thermocline.lock";
    static final String RESERVE = "thermocline.reserve";
    static final String CONTROL = "control";
    static final String PAGES = "pages";
    static final String LOG = "log";
    static final String TEMPORARY = "temp";

    private final Disk disk;
    private final Path directory;
    private final Disk.Claim claim;
    private final boolean isNew;
    private final Manifest manifest;

    /** @param restored the manifest that a restore is to give it, if that is who opens it */
    Home(Disk disk, Path directory, @Nullable Manifest restored) {
        this.disk = disk;
        this.directory = directory;
        disk.createDirectories(directory);
        if (restored == null) {
            requireNoUnfinishedRestore(disk, directory);
        }
        // Before the claim, so that no lock file is left among somebody else's files.
        if (!Homes.isDatabase(disk, directory)) {
            requireEmpty();
        }
        this.claim = disk.claim(directory.resolve(LOCK));
        try {
            this.isNew = restored == null
                    && (disk.exists(directory.resolve(CREATING)) || !disk.exists(directory.resolve(MANIFEST)));
            this.manifest = restored != null ? restored : isNew ? beginCreation() : readManifest(disk, directory);
            emptyTemporary();
        } catch (RuntimeException e) {
            claim.close();
            throw e;
        }
    }

    static void requireNoUnfinishedRestore(Disk disk, Path directory) {
        if (disk.exists(directory.resolve(RESTORING)) && !disk.exists(directory.resolve(MANIFEST))) {
            throw new RefusedException(
                    SqlState.NOT_A_DATABASE,
                    directory + " holds a restore that has not finished; unless that is still running, delete the"
                            + " directory and restore again");
        }
    }

    private void requireEmpty() {
        Homes.firstOccupant(disk, directory, Set.of(LOCK, CREATING)).ifPresent(name -> {
            throw new RefusedException(
                    SqlState.NOT_A_DATABASE,
                    directory + " is not a Thermocline database: it holds \"" + name + "\" and no " + MANIFEST
                            + "; choose an empty directory or a new one");
        });
    }

    private Manifest beginCreation() {
        Path marker = directory.resolve(CREATING);
        Manifest begun = disk.exists(marker) ? Manifest.read(disk, marker) : null;
        if (begun == null) {
            requireEmpty();
            begun = Manifest.fresh();
        }
        begun.write(disk, marker);
        return begun;
    }

    static Manifest readManifest(Disk disk, Path directory) {
        Manifest read = Manifest.read(disk, directory.resolve(MANIFEST));
        if (read == null) {
            throw new DamageException(directory.resolve(MANIFEST), 0, "it does not start as a manifest does");
        }
        return read;
    }

    private void emptyTemporary() {
        if (disk.exists(temporary())) {
            disk.list(temporary()).forEach(name -> disk.delete(temporary().resolve(name)));
        }
    }

    /** Whether another directory holds a database with this one's id, and so is its copy or its original. */
    boolean hasTwinIn(Path other) {
        Manifest found = disk.exists(other.resolve(MANIFEST)) ? Manifest.read(disk, other.resolve(MANIFEST)) : null;
        return found != null && found.databaseId().equals(manifest.databaseId());
    }

    /** Refuses a directory for a tablespace if it lies among this database's own files, or within another database. */
    void requireClearOfDatabases(Path location) {
        Path real = disk.realPath(location);
        Path home = disk.realPath(directory);
        if (real.equals(home)
                || Stream.of(control(), pages(), log(), temporary(), directory.resolve(CREATING))
                        .map(disk::realPath)
                        .anyMatch(real::startsWith)) {
            throw new RefusedException(
                    SqlState.OBJECT_IN_USE,
                    "the directory " + location + " is in use for the database's own files; choose a different one");
        }
        for (Path path = real; path != null && !path.equals(home); path = path.getParent()) {
            if (disk.exists(path.resolve(MANIFEST))) {
                throw new RefusedException(
                        SqlState.OBJECT_IN_USE,
                        "the directory " + location + " is in use by the database in " + path
                                + "; choose a different one");
            }
        }
    }

    boolean isNew() {
        return isNew;
    }

    void finishCreation() {
        manifest.write(disk, directory.resolve(MANIFEST));
        disk.delete(directory.resolve(CREATING));
        disk.syncDirectory(directory);
    }

    Manifest manifest() {
        return manifest;
    }

    Path control() {
        return directory.resolve(CONTROL);
    }

    Path pages() {
        return directory.resolve(PAGES);
    }

    Path log() {
        return directory.resolve(LOG);
    }

    Path reserve() {
        return directory.resolve(RESERVE);
    }

    Path temporary() {
        return directory.resolve(TEMPORARY);
    }

    @Override
    public void close() {
        claim.close();
    }
}
