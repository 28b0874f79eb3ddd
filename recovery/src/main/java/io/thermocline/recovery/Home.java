package io.thermocline.recovery;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A database's directory, claimed by this process.
 *
 * <p>A new database is first marked by a copy of its manifest under another name, which is removed when all else is in
 * place. So a crash during creation is told apart both from a directory of other files and from a damaged database.
 */
final class Home implements AutoCloseable {
    private static final String MANIFEST = "thermocline.manifest";
    private static final String CREATING = "thermocline.creating";
    private static final String LOCK = "thermocline.lock";
    /** What may lie in a directory that still counts as empty. */
    private static final Set<String> HARMLESS = Set.of(LOCK, "lost+found", ".DS_Store");

    private final Disk disk;
    private final Path directory;
    private final Disk.Claim claim;
    private final boolean isNew;
    private final Manifest manifest;

    Home(Disk disk, Path directory) {
        this.disk = disk;
        this.directory = directory;
        disk.createDirectories(directory);
        // Before the claim, so that no lock file is left among somebody else's files.
        List<String> names = disk.list(directory);
        if (!names.contains(MANIFEST) && !names.contains(CREATING)) {
            requireEmpty(names);
        }
        this.claim = disk.claim(directory.resolve(LOCK));
        try {
            this.isNew = disk.exists(directory.resolve(CREATING)) || !disk.exists(directory.resolve(MANIFEST));
            this.manifest = isNew ? beginCreation() : readManifest();
            emptyTemporary();
        } catch (RuntimeException e) {
            claim.close();
            throw e;
        }
    }

    private void requireEmpty(List<String> names) {
        names.stream()
                .filter(name -> !HARMLESS.contains(name) && !name.equals(CREATING))
                .findFirst()
                .ifPresent(name -> {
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
            requireEmpty(disk.list(directory));
            begun = Manifest.fresh();
        }
        begun.write(disk, marker);
        return begun;
    }

    private Manifest readManifest() {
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
        return directory.resolve("control");
    }

    Path pages() {
        return directory.resolve("pages");
    }

    Path log() {
        return directory.resolve("log");
    }

    Path temporary() {
        return directory.resolve("temp");
    }

    @Override
    public void close() {
        claim.close();
    }
}
