package io.thermocline.cold;

import io.thermocline.cold.Placement.Folder;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskException;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Compares a checkpoint's segment table with its page directory, and with the files. It reads no page. */
public final class SegmentAudit {
    /** Is told what is found. */
    public interface Listener {
        void damage(int space, String message);

        /** A segment that the checkpoint has done with, and that should be gone unless a crash came first. */
        void leftover(int space, Path file);

        /** A file that the store would never have made. */
        void foreign(Path file);
    }

    private final StoredPages pages;
    private final Listener listener;

    public SegmentAudit(StoredPages pages, Listener listener) {
        this.pages = pages;
        this.listener = listener;
    }

    public void run() {
        for (int id : pages.presentSpaces()) {
            StoredPages.Space space = pages.space(id);
            checkAccounts(space);
            space.record().segments().forEach(entry -> attempt(id, () -> checkFile(id, entry)));
            pages.placements.of(id).inUse().forEach(folder -> attempt(id, () -> checkFolder(space, folder)));
        }
        checkOtherDirectories();
    }

    private boolean attempt(int space, Runnable check) {
        try {
            check.run();
            return true;
        } catch (DamageException | DiskException e) {
            listener.damage(space, String.valueOf(e.getMessage()));
            return false;
        }
    }

    private void checkAccounts(StoredPages.Space space) {
        if (space.record().checkpoint() != pages.root.checkpoint()) {
            misrecorded(space, "is of checkpoint " + space.record().checkpoint() + ", not " + pages.root.checkpoint());
        }
        Map<Integer, Long> liveBytes = new HashMap<>();
        boolean complete = true;
        for (int next = 0; next < space.record().chunkPages().size(); next++) {
            int index = next;
            complete &= attempt(space.id(), () -> addChunk(space, index, liveBytes));
        }
        for (SpaceRecord.Entry entry : space.record().segments()) {
            long found = liveBytes.getOrDefault(entry.number(), 0L);
            if (complete && found != entry.liveBytes()) {
                misrecorded(
                        space,
                        "counts " + entry.liveBytes() + " live bytes in segment " + entry.number() + ", which has "
                                + found);
            }
            if (entry.number() >= space.record().nextSegment()) {
                misrecorded(space, "would use segment number " + entry.number() + " again");
            }
        }
    }

    private void addChunk(StoredPages.Space space, int index, Map<Integer, Long> liveBytes) {
        MemorySegment entries = pages.chunk(space.id(), index);
        int stored = Chunk.ENTRIES - Chunk.emptySlots(entries).cardinality();
        int recorded = space.record().chunkPages().get(index);
        if (stored != recorded) {
            misrecorded(space, "counts " + recorded + " pages in chunk " + index + ", which has " + stored);
        }
        for (int slot = 0; slot < Chunk.ENTRIES; slot++) {
            long location = Chunk.get(entries, slot);
            if (location == Location.NONE) {
                continue;
            }
            SpaceRecord.Entry segment = space.segments().get(Location.segment(location));
            if (segment == null || Location.position(location) + Location.storedBytes(location) > segment.endBytes()) {
                misrecorded(space, "lacks the place of page " + space.id() + ":" + Chunk.pageNumber(index, slot));
            }
            liveBytes.merge(Location.segment(location), (long) Location.storedBytes(location), Long::sum);
        }
    }

    private void misrecorded(StoredPages.Space space, String problem) {
        listener.damage(
                space.id(),
                String.valueOf(ControlKey.damage(pages.control.path(), ControlKey.space(space.id()), problem)
                        .getMessage()));
    }

    private void checkFile(int space, SpaceRecord.Entry entry) {
        Path path = pages.path(space, entry.number());
        if (!pages.disk.exists(path)) {
            throw new DamageException(path + " is missing");
        }
        DiskFile file = pages.file(path);
        MemorySegment block = pages.buffer.asSlice(0, SegmentHeader.BYTES);
        new SegmentHeader(pages.databaseId(), space, entry.number())
                .verify(block.asSlice(0, file.read(0, block)), path);
        if (file.size() < entry.endBytes()) {
            throw new DamageException(
                    path, file.size(), "the file is cut short; it had " + entry.endBytes() + " bytes");
        }
    }

    private void checkFolder(StoredPages.Space space, Folder folder) {
        Path directory = pages.placements.directory(space.id(), folder);
        boolean online = pages.placements.of(space.id()).availability() == Availability.ONLINE;
        for (String name : pages.disk.exists(directory) ? pages.disk.list(directory) : List.<String>of()) {
            Path file = directory.resolve(name);
            if (SegmentNames.matches(name)) {
                int number = SegmentNames.number(file);
                // A higher number is that of a segment which was begun after the checkpoint.
                if (online
                        && number < space.record().nextSegment()
                        && !space.segments().containsKey(number)) {
                    listener.leftover(space.id(), file);
                }
            } else if (folder.isStandard()) {
                listener.foreign(file);
            }
        }
        if (!folder.isStandard() && !isMarked(space.id(), folder)) {
            throw new DamageException(
                    directory.resolve(Marker.NAME) + " is missing or damaged, or is another tablespace's");
        }
    }

    private boolean isMarked(int space, Folder folder) {
        Marker marker = Marker.read(pages.disk, pages.placements.directory(space, folder));
        return marker != null
                && marker.databaseId().equals(pages.databaseId())
                && marker.space() == space
                && marker.token() == folder.token();
    }

    /** A space without a record may have been written since the checkpoint, so only its name is looked at. */
    private void checkOtherDirectories() {
        if (pages.disk.exists(pages.directory)) {
            pages.disk.list(pages.directory).stream()
                    .filter(name -> !name.matches("\\d+") && !name.equals(ScratchFile.NAME))
                    .forEach(name -> listener.foreign(pages.directory.resolve(name)));
        }
    }
}
