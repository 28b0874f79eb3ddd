package io.thermocline.cold;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Where and how one space keeps its segments. */
record Placement(Availability availability, boolean compressed, List<Folder> folders) {
    /** That of a space for which nothing else is on record. */
    static final Placement DEFAULT = new Placement(Availability.ONLINE, false, List.of(Folder.standard(0)));

    /**
     * One directory of a space.
     *
     * @param path empty for the space's standard directory; relative if it lies within the database's
     * @param token tells its {@link Marker} from that of an earlier space with the same number
     * @param madeLevels how many of the path's last names were created for it
     * @param leaving it is not, or no longer, in use, and whatever was put there is to be deleted
     */
    record Folder(int id, String path, long token, int madeLevels, boolean leaving) {
        static Folder standard(int id) {
            return new Folder(id, "", 0, 1, false);
        }

        boolean isOverflow() {
            return id == Overflow.FOLDER;
        }

        boolean isStandard() {
            return path.isEmpty();
        }

        Folder withLeaving(boolean value) {
            return new Folder(id, path, token, madeLevels, value);
        }
    }

    List<Folder> inUse() {
        return folders.stream().filter(folder -> !folder.leaving()).toList();
    }

    /** Those in use that the administrator has chosen. */
    List<Folder> chosen() {
        return inUse().stream().filter(folder -> !folder.isOverflow()).toList();
    }

    Placement with(Availability value) {
        return new Placement(value, compressed, folders);
    }

    /** Replaces the folder that has this one's id, or else adds it. */
    Placement with(Folder folder) {
        Map<Integer, Folder> byId = new LinkedHashMap<>();
        folders.forEach(other -> byId.put(other.id(), other));
        byId.put(folder.id(), folder);
        return new Placement(availability, compressed, List.copyOf(byId.values()));
    }

    Placement without(Folder folder) {
        return new Placement(
                availability,
                compressed,
                folders.stream().filter(other -> other.id() != folder.id()).toList());
    }

    int unusedFolderId() {
        return IntStream.iterate(0, id -> id + 1)
                .filter(id -> folders.stream().noneMatch(folder -> folder.id() == id))
                .findFirst()
                .orElseThrow();
    }
}
