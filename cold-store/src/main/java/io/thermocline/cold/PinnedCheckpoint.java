package io.thermocline.cold;

import io.thermocline.cold.Placement.Folder;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * A published checkpoint whose segments can be copied, though later checkpoints do without them. For one thread.
 *
 * <p>Only the deletion of their files is put off. They leave the segment table and the space budget as ever, so a slow
 * copy holds no writer back. Nor does it hold back an administrator: dropping a space or a directory deletes its files at
 * once, and the reader must then start again from a later checkpoint.
 */
public final class PinnedCheckpoint implements AutoCloseable {
    /** What is on record of a space that has a placement. */
    public record PlacedSpace(boolean compressed, Availability availability, boolean hasOwnLocation) {}

    /** The first bytes of a segment, which never change. */
    public static final class PinnedSegment {
        private final Segment segment;
        private final Folder folder;
        private final int bytes;
        private boolean kept;

        PinnedSegment(Segment segment, Folder folder, int bytes) {
            this.segment = segment;
            this.folder = folder;
            this.bytes = bytes;
        }

        public int space() {
            return segment.space;
        }

        public int number() {
            return segment.number;
        }

        public int bytes() {
            return bytes;
        }
    }

    private static final MemorySegment ZEROS = MemorySegment.ofArray(new byte[Disk.BLOCK_BYTES]);

    private final Pinner pinner;
    private final SpaceFiles store;
    private final long number;
    private final byte[] record;
    private final Map<Integer, PlacedSpace> placed = new TreeMap<>();
    private final List<PinnedSegment> segments;

    /** Called while no checkpoint can be published. */
    PinnedCheckpoint(Pinner pinner, long number, byte[] record, List<PinnedSegment> named) {
        this.pinner = pinner;
        this.store = pinner.store();
        this.number = number;
        this.record = record;
        for (int space : store.placements().spaces()) {
            Placement placement = store.placements().of(space);
            boolean ownLocation = placement.inUse().stream().anyMatch(folder -> !folder.isStandard());
            placed.put(space, new PlacedSpace(placement.compressed(), placement.availability(), ownLocation));
        }
        this.segments = named.stream()
                .filter(segment -> !isDiscarded(segment.space()))
                .sorted(Comparator.comparingInt(PinnedSegment::space).thenComparingInt(PinnedSegment::number))
                .toList();
        segments.forEach(segment -> setKept(segment, true));
    }

    private boolean isDiscarded(int space) {
        PlacedSpace found = placed.get(space);
        return found != null && found.availability() == Availability.DISCARDED;
    }

    /** The record that was published with it. */
    public byte[] record() {
        return record.clone();
    }

    public Map<Integer, PlacedSpace> placedSpaces() {
        return placed;
    }

    /** All that it names, but for those of discarded spaces. */
    public List<PinnedSegment> segments() {
        return segments;
    }

    /**
     * Passes a segment to {@code sink} in parts, and verifies its pages.
     *
     * @param from 0, or the segment's length in an earlier checkpoint
     * @param buffer at least two blocks
     * @throws DamageException if a page is unsound, and is not known to be dead
     * @throws RefusedException (58P01) if the file is not there
     */
    public void read(PinnedSegment pinned, int from, MemorySegment buffer, Consumer<MemorySegment> sink) {
        try (DiskFile file = open(pinned)) {
            MemorySegment block = buffer.asSlice(0, SegmentHeader.BYTES);
            new SegmentHeader(store.databaseId(), pinned.space(), pinned.number())
                    .verify(block.asSlice(0, file.read(0, block)), file.path());
            if (from == 0) {
                sink.accept(block);
            }
            NavigableSet<Integer> unsoundBlocks = new TreeSet<>();
            int position = Math.max(from, SegmentHeader.BYTES);
            for (int start = position; start < pinned.bytes; ) {
                int length = (int) Math.min(buffer.byteSize(), pinned.bytes - start);
                MemorySegment window = readFully(file, start, buffer.asSlice(0, length));
                // A page that starts in the last block may end beyond it, so that block is left for the next read.
                int stop = start + length == pinned.bytes ? length : length - Disk.BLOCK_BYTES;
                while (position < start + stop) {
                    int step = soundBytesAt(window, position - start, pinned.number(), position);
                    if (step == 0) {
                        unsoundBlocks.add(Layouts.blockFloor(position));
                    }
                    position += Math.max(step, StoredPage.ALIGNMENT);
                }
                sink.accept(window.asSlice(0, stop));
                start += stop;
            }
            if (!unsoundBlocks.isEmpty()) {
                requireDead(pinned, file, unsoundBlocks, buffer);
            }
        }
    }

    private DiskFile open(PinnedSegment pinned) {
        Path directory = store.placements().directory(pinned.space(), pinned.folder);
        Path path = SegmentNames.path(directory, pinned.segment);
        // The space may be offline, and its directory that of the database which this one is a copy of.
        String objection = pinned.folder.isStandard()
                ? null
                : store.folders().objection(pinned.space(), pinned.folder, Marker.read(store.disk(), directory));
        if (objection != null || !store.disk().exists(path)) {
            throw new RefusedException(
                    SqlState.UNDEFINED_FILE, objection != null ? objection : "the file " + path + " is missing");
        }
        return store.disk().openToRead(path);
    }

    private static MemorySegment readFully(DiskFile file, int position, MemorySegment window) {
        int count = file.read(position, window);
        if (count < window.byteSize()) {
            throw new DamageException(file.path(), position + count, "the file is cut short");
        }
        return window;
    }

    /** The length of the page that starts there, or of the zeros that end a write; 0 if it is neither. */
    private static int soundBytesAt(MemorySegment window, int at, int segment, int position) {
        if (StoredPage.isIntact(window, at, (int) window.byteSize(), segment, position)) {
            return StoredPage.stride(StoredPage.imageLength(window, at));
        }
        int padding = Layouts.blockCeiling(at) - at;
        return MemorySegment.mismatch(window, at, at + padding, ZEROS, 0, padding) < 0 ? padding : 0;
    }

    /** Damage to a dead page does no harm. Only the directory tells, and only while this is the last checkpoint. */
    private void requireDead(
            PinnedSegment pinned, DiskFile file, NavigableSet<Integer> unsoundBlocks, MemorySegment buffer) {
        try (var _ = pinner.cleaner().exclude()) {
            if (pinner.directory().published() != number) {
                throw new DamageException(file.path(), unsoundBlocks.first(), "a page fails its checksum");
            }
            int chunks = SpaceRecord.read(pinner.control(), pinned.space())
                    .chunkPages()
                    .size();
            for (int index = 0; index < chunks; index++) {
                byte[] entries = pinner.control().get(ControlKey.chunk(pinned.space(), index));
                for (int slot = 0; entries != null && slot < Chunk.ENTRIES; slot++) {
                    long location = Chunk.get(MemorySegment.ofArray(entries), slot);
                    if (Location.segment(location) == pinned.number()
                            && unsoundBlocks.contains(Layouts.blockFloor(Location.position(location)))) {
                        requireIntact(file, location, buffer);
                    }
                }
            }
        }
    }

    private static void requireIntact(DiskFile file, long location, MemorySegment buffer) {
        int position = Location.position(location);
        int start = Layouts.blockFloor(position);
        int length = Layouts.blockCeiling(position + Location.storedBytes(location)) - start;
        if (!StoredPage.isIntact(
                readFully(file, start, buffer.asSlice(0, length)),
                position - start,
                length,
                Location.segment(location),
                position)) {
            throw new DamageException(file.path(), position, "a page fails its checksum");
        }
    }

    /** Lets a checkpoint delete a segment that has been copied. */
    public void release(PinnedSegment pinned) {
        setKept(pinned, false);
    }

    private void setKept(PinnedSegment pinned, boolean kept) {
        if (pinned.kept != kept) {
            pinned.kept = kept;
            pinned.segment.copiers.addAndGet(kept ? 1 : -1);
        }
    }

    @Override
    public void close() {
        segments.forEach(this::release);
        pinner.files().deleteRetired();
    }
}
