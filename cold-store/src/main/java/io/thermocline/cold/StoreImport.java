package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Lays out a new store from the copy of a {@link PinnedCheckpoint}. It takes the control store's values as they were
 * copied, and says where the segments go. Each space gets one directory.
 */
public final class StoreImport implements ControlStore.Changes {
    /** The control store holds a commit's values in memory. */
    private static final long COMMIT_BYTES = 8 * Sizes.MIB;

    private static final int CHANGE_OVERHEAD_BYTES = 64;

    private final ControlStore control;
    private final Placements placements;
    private final Folders folders;
    private final List<Consumer<ControlStore.Changes>> pending = new ArrayList<>();
    private long pendingBytes;

    /** The arguments are those with which the store will be opened. The control store is empty. */
    public StoreImport(Disk disk, Path directory, ControlStore control, UUID databaseId) {
        this.control = control;
        this.placements = new Placements(control, directory);
        this.folders = new Folders(disk, placements, databaseId, _ -> false);
    }

    @Override
    public void put(long key, byte[] value) {
        add(key, value.length, changes -> changes.put(key, value));
    }

    @Override
    public void delete(long key) {
        add(key, 0, changes -> changes.delete(key));
    }

    private void add(long key, int bytes, Consumer<ControlStore.Changes> change) {
        // Placements above all: they would point the new store at somebody else's directories.
        if (!ControlKey.isOfCheckpoint(key)) {
            throw new DamageException("the key " + HexFormat.of().toHexDigits(key) + " is no part of a checkpoint");
        }
        pending.add(change);
        pendingBytes += CHANGE_OVERHEAD_BYTES + bytes;
        if (pendingBytes >= COMMIT_BYTES) {
            flush();
        }
    }

    /** Makes the values so far durable. */
    public void flush() {
        control.commit(changes -> pending.forEach(change -> change.accept(changes)));
        pending.clear();
        pendingBytes = 0;
    }

    public Path standardDirectory(int space) {
        return placements.directory(space, Placement.Folder.standard(0));
    }

    /** Gives a space a placement, and marks its directory as the new store's. */
    public void place(int space, Path directory, boolean compressed, Availability availability) {
        folders.claim(space, new Placement(availability, compressed, List.of()), directory);
    }

    /** The directory of a space's segments. A standard one may not exist yet. */
    public Path directory(int space) {
        return placements.directory(space, placements.of(space).folders().getFirst());
    }

    public Path segmentFile(int space, int number) {
        return SegmentNames.path(directory(space), number);
    }

    /** Deletes what an import has put in a directory that it was given for a space. */
    public static void clear(Disk disk, Path directory) {
        SegmentNames.in(disk, directory).forEach(disk::delete);
        disk.delete(directory.resolve(Marker.NAME));
    }
}
