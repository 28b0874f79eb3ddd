package io.thermocline.recovery;

import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What can be told about a directory without opening a database in it. */
public final class Homes {
    /** What systems put into a directory that its user takes to be empty. */
    private static final Set<String> CLUTTER = Set.of("lost+found", ".DS_Store");

    private Homes() {}

    /** Whether it holds a database, or one that is being made. */
    public static boolean isDatabase(Disk disk, Path directory) {
        return Stream.of(Home.MANIFEST, Home.CREATING, Home.RESTORING)
                .anyMatch(name -> disk.exists(directory.resolve(name)));
    }

    /** The first name that keeps a directory from counting as empty. */
    public static Optional<String> firstOccupant(Disk disk, Path directory, Set<String> ignored) {
        return disk.list(directory).stream()
                .filter(name -> !CLUTTER.contains(name) && !ignored.contains(name))
                .findFirst();
    }

    /** Refuses a directory that exists and is not empty. */
    public static void requireEmpty(Disk disk, Path directory, Set<String> ignored) {
        if (disk.exists(directory)) {
            firstOccupant(disk, directory, ignored).ifPresent(name -> {
                throw new RefusedException(
                        SqlState.NOT_IN_PREREQUISITE_STATE,
                        directory + " is not empty: it holds \"" + name + "\"; choose an empty directory or a new one");
            });
        }
    }

    /** Refuses a directory that lies within a database. */
    public static void requireOutsideDatabases(Disk disk, Path directory) {
        for (Path path = disk.realPath(directory).getParent(); path != null; path = path.getParent()) {
            if (isDatabase(disk, path)) {
                throw new RefusedException(
                        SqlState.OBJECT_IN_USE,
                        directory + " lies within the database in " + path + "; choose a directory outside it");
            }
        }
    }
}
