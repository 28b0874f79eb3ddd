package io.thermocline.cold;

import io.thermocline.cold.Placement.Folder;
import io.thermocline.io.StoreException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Places spaces in directories, and takes them out of service. The calls that concern one space come one at a time.
 * Directories are absolute and normalized.
 *
 * <p>A space is <i>away</i> while its files may not be touched: it is offline or discarded, or they were missing at
 * opening. Checkpoints carry its part of the page directory along, so it can return at any later time.
 */
public final class SpaceAdmin {
    private final StateLock lock;
    private final Spaces spaces;
    private final SegmentTable segments;
    private final Placements placements;
    private final Folders folders;
    private final SpaceFiles spaceFiles;
    private final SegmentFiles files;
    private final PageWriter writer;
    private final Cleaner cleaner;
    private final Map<Integer, String> problems = new ConcurrentHashMap<>();

    SpaceAdmin(SpaceFiles spaceFiles, SegmentFiles files, PageWriter writer, Cleaner cleaner) {
        this.lock = spaceFiles.lock();
        this.spaces = spaceFiles.spaces();
        this.segments = spaceFiles.segments();
        this.placements = spaceFiles.placements();
        this.folders = spaceFiles.folders();
        this.spaceFiles = spaceFiles;
        this.files = files;
        this.writer = writer;
        this.cleaner = cleaner;
    }

    /** Finishes what a crash interrupted, and looks for each space's files. */
    void restart() {
        for (int space : placements.spaces()) {
            placements.of(space).folders().stream()
                    .filter(folder -> folder.leaving() || (folder.isOverflow() && !hasSegments(space, folder)))
                    .forEach(folder -> folders.release(space, folder));
        }
        for (int space : placements.spaces()) {
            setAway(space, true);
            if (placements.of(space).availability() == Availability.ONLINE && isPresent(space)) {
                spaceFiles.adopt(space);
                setAway(space, false);
            }
        }
    }

    private boolean isPresent(int space) {
        try {
            spaceFiles.requirePresent(space);
            return true;
        } catch (StoreException e) {
            problems.put(space, String.valueOf(e.getMessage()));
            return false;
        }
    }

    /** The spaces that were {@linkplain #create created}, or given a directory, and have not been deleted. */
    public Set<Integer> placedSpaces() {
        return placements.spaces();
    }

    /** What is on record, except that a space whose files were missing is offline. */
    public Availability availability(int space) {
        return problems.containsKey(space)
                ? Availability.OFFLINE
                : placements.of(space).availability();
    }

    /** What was missing at opening, until another availability is recorded. */
    public @Nullable String problem(int space) {
        return problems.get(space);
    }

    public boolean isCompressed(int space) {
        return placements.of(space).compressed();
    }

    public List<Path> directories(int space) {
        return placements.of(space).chosen().stream()
                .map(folder -> placements.directory(space, folder))
                .toList();
    }

    public Path standardDirectory(int space) {
        return placements.directory(space, Folder.standard(0));
    }

    public long fileBytes(int space) {
        try (var _ = lock.hold()) {
            return spaces.get(space).segments.values().stream()
                    .mapToLong(segment -> segment.fileBytes)
                    .sum();
        }
    }

    /** Places a space that has no page yet. */
    public void create(int space, Path directory, boolean compressed) {
        folders.claim(space, new Placement(Availability.ONLINE, compressed, List.of()), directory);
        spaceFiles.adopt(space);
    }

    public void addDirectory(int space, Path directory) {
        if (directories(space).contains(directory)) {
            throw Folders.taken(directory);
        }
        folders.claim(space, placements.of(space), directory);
        // So that the new directory takes its share at once.
        try (var _ = writer.exclude();
                var _ = lock.hold()) {
            segments.stopGrowing(spaces.get(space));
        }
    }

    /**
     * Moves every page out of one of a space's {@link #directories}, and gives that up.
     *
     * @param pace is run between steps, and may throw to cancel
     */
    public void dropDirectory(int space, Path directory, Runnable pace, Runnable checkpoint) {
        Folder folder = folder(space, directory);
        setDraining(space, folder.id());
        try {
            while (hasSegments(space, folder)) {
                pace.run();
                if (!cleaner.drain(space, folder.id())) {
                    checkpoint.run();
                }
            }
            // If no checkpoint was needed, the directory may still be due for a sync, which would fail once it is gone.
            files.sync();
            files.forget(segment -> segment.space == space && segment.folder == folder.id());
            placements.saveLeaving(space, folder);
            folders.release(space, folder);
        } finally {
            setDraining(space, SpaceState.NO_FOLDER);
        }
    }

    private void setDraining(int space, int folder) {
        try (var _ = writer.exclude();
                var _ = lock.hold()) {
            spaces.get(space).drainingFolder = folder;
            segments.stopGrowing(spaces.get(space));
        }
    }

    private boolean hasSegments(int space, Folder folder) {
        try (var _ = lock.hold()) {
            return spaces.get(space).segmentsIn(folder.id()).findAny().isPresent();
        }
    }

    /** Repoints one of the {@link #directories} of a space that is away, if the files are there. */
    public void renameDirectory(int space, Path from, Path to, Runnable poll) {
        Folder old = folder(space, from);
        if (!spaceFiles.disk().realPath(to).equals(spaceFiles.disk().realPath(from))) {
            folders.requireUnlisted(to);
        }
        String path = placements.pathOf(space, to);
        Folder moved = new Folder(old.id(), path, old.token(), path.isEmpty() ? 1 : 0, false);
        spaceFiles.verify(space, moved, poll);
        if (!moved.isStandard()) {
            folders.mark(space, moved);
        }
        placements.save(space, placements.of(space).with(moved));
    }

    private Folder folder(int space, Path directory) {
        return placements.of(space).chosen().get(directories(space).indexOf(directory));
    }

    /** Records what the next opening is to do with a space. */
    public void record(int space, Availability availability) {
        placements.save(space, placements.of(space).with(availability));
        problems.remove(space);
    }

    /** Syncs and closes the files of a space whose pages nobody changes any more. It is then away. */
    public void close(int space) {
        try (var _ = cleaner.exclude()) {
            cleaner.leave(space);
            writer.flush();
            files.sync();
            setAway(space, true);
        }
        files.deleteRetired();
        files.forget(segment -> segment.space == space);
    }

    /** Brings back a space that is away, or refuses (58P01) if its files are not all there. */
    public void open(int space) {
        spaceFiles.requirePresent(space);
        spaceFiles.adopt(space);
        setAway(space, false);
    }

    /**
     * Gives up all pages of a space that nobody uses any more, between two checkpoints. The next one omits the space,
     * and then it may be {@linkplain #delete deleted}.
     */
    public void condemn(int space) {
        try (var _ = cleaner.exclude()) {
            cleaner.cancel(space);
            writer.cancel(space);
            try (var _ = lock.hold()) {
                segments.setAway(spaces.get(space), true);
                spaces.get(space).condemned = true;
            }
        }
        files.forget(segment -> segment.space == space);
    }

    /** Deletes the files of a space that no checkpoint holds. What cannot be deleted now goes at the next opening. */
    public void delete(int space) {
        placements.of(space).folders().forEach(folder -> folders.release(space, folder));
        problems.remove(space);
    }

    private void setAway(int space, boolean away) {
        try (var _ = lock.hold()) {
            segments.setAway(spaces.get(space), away);
        }
    }
}
