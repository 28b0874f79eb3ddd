package io.thermocline.recovery.backup;

import io.thermocline.cold.Availability;
import io.thermocline.cold.StoreImport;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Homes;
import io.thermocline.recovery.backup.BackupIndex.Tablespace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a restore puts each tablespace: in the directory that was named for it, or else in the database's own. */
final class Relocation {
    private final Disk disk;
    private final Map<Integer, Tablespace> bySpace = new LinkedHashMap<>();
    private final Map<Integer, Path> named = new HashMap<>();
    private final List<Path> claimed = new ArrayList<>();

    /** Checks the request, and writes nothing. The log of {@code next} may create tablespaces that the base lacks. */
    Relocation(Disk disk, Restore.Request request, BackupIndex base, @Nullable BackupIndex next) {
        this.disk = disk;
        List<Tablespace> known = new ArrayList<>(base.tablespaces());
        known.forEach(tablespace -> bySpace.put(tablespace.space(), tablespace));
        for (Tablespace later : next == null ? List.<Tablespace>of() : next.tablespaces()) {
            known.add(later);
            // Not discarded even if it was by then: the log has all its rows.
            bySpace.putIfAbsent(
                    later.space(),
                    new Tablespace(later.space(), later.name(), later.compressed(), false, later.hadLocation()));
        }
        Path home = disk.realPath(request.directory().toAbsolutePath());
        request.locations().forEach((name, directory) -> {
            requireSuitable(directory, home);
            if (named.put(spaceOf(name, known), directory) != null) {
                throw new RefusedException(
                        SqlState.INVALID_PARAMETER, "tablespace \"" + name + "\" is named twice, once by another name");
            }
        });
    }

    private static int spaceOf(String name, List<Tablespace> known) {
        List<Tablespace> candidates = known.stream()
                .filter(tablespace -> !tablespace.name().isEmpty())
                .toList();
        return candidates.stream()
                .filter(tablespace -> tablespace.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new RefusedException(
                        SqlState.UNDEFINED_OBJECT,
                        "the backup has no files of a tablespace \"" + name + "\"; it has those of "
                                + candidates.stream()
                                        .map(Tablespace::name)
                                        .distinct()
                                        .toList()))
                .space();
    }

    private void requireSuitable(Path directory, Path home) {
        if (!directory.isAbsolute() || !directory.equals(directory.normalize())) {
            throw new RefusedException(
                    SqlState.INVALID_DEFINITION,
                    "a tablespace's location must be absolute, and " + directory + " is not");
        }
        if (disk.realPath(directory).startsWith(home)) {
            throw new RefusedException(
                    SqlState.OBJECT_IN_USE,
                    directory + " lies within the new database, where a tablespace goes if it is given no directory");
        }
        Target.requireFreeStanding(disk, directory);
        Homes.requireEmpty(disk, directory, Set.of());
    }

    void place(StoreImport store) {
        bySpace.forEach((space, tablespace) -> {
            Path directory = named.get(space);
            store.place(
                    space,
                    directory == null ? store.standardDirectory(space) : directory,
                    tablespace.compressed(),
                    tablespace.discarded() ? Availability.DISCARDED : Availability.ONLINE);
            if (directory != null) {
                claimed.add(directory);
            }
        });
    }

    /** Tells of the tablespaces that a user might look for elsewhere. */
    void report(Monitor monitor) {
        for (Tablespace tablespace : bySpace.values()) {
            if (tablespace.hadLocation()
                    && !tablespace.name().isEmpty()
                    && !tablespace.discarded()
                    && !named.containsKey(tablespace.space())) {
                monitor.notice("tablespace \"" + tablespace.name()
                        + "\" had a location of its own, and is restored within the database's directory");
            }
        }
    }

    /** Empties the named directories again. */
    void delete() {
        claimed.forEach(directory -> StoreImport.clear(disk, directory));
    }
}
