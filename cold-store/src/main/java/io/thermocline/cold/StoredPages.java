package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The pages of the last checkpoint, read straight from the control store and the segments, for one thread. It writes
 * nothing and shares nothing with an open store, which must publish no checkpoint meanwhile.
 */
public final class StoredPages implements AutoCloseable {
    private static final int CACHED_CHUNKS = 1024;
    private static final int OPEN_FILES = 128;

    /** A space's record, with its segments by number. */
    record Space(int id, SpaceRecord record, Map<Integer, SpaceRecord.Entry> segments) {}

    final Disk disk;
    final Path directory;
    final ControlStore control;
    final RootRecord root;
    final Placements placements;
    final Map<Integer, Space> spaces = new TreeMap<>();
    final MemorySegment buffer = Arena.ofAuto().allocate(MemoryPlan.READ_BUFFER_BYTES, Disk.BLOCK_BYTES);

    private final SequencedMap<Long, MemorySegment> chunks = new LinkedHashMap<>(16, 0.75f, true);
    private final SequencedMap<Path, DiskFile> files = new LinkedHashMap<>(16, 0.75f, true);

    /**
     * Reads the checkpoint's root and segment tables.
     *
     * @param directory the one that holds the spaces' standard directories
     */
    public StoredPages(Disk disk, Path directory, ControlStore control) {
        this.disk = disk;
        this.directory = directory;
        this.control = control;
        this.root = RootRecord.decode(ControlKey.require(control, ControlKey.ROOT), control.path());
        this.placements = new Placements(control, directory);
        for (int id : root.spaces()) {
            SpaceRecord record = SpaceRecord.read(control, id);
            spaces.put(
                    id,
                    new Space(
                            id,
                            record,
                            record.segments().stream()
                                    .collect(Collectors.toMap(SpaceRecord.Entry::number, entry -> entry))));
        }
    }

    public UUID databaseId() {
        return root.databaseId();
    }

    /** The spaces that have a placement on record, and whether each is compressed. */
    public Map<Integer, Boolean> compression() {
        return placements.spaces().stream()
                .collect(Collectors.toMap(
                        space -> space, space -> placements.of(space).compressed()));
    }

    public byte[] checkpointRecord() {
        return ControlKey.require(control, ControlKey.RECORD);
    }

    /** Whether a space was given up, or else taken offline and out of reach. Its pages are then nobody's concern. */
    public boolean isAway(int space) {
        Placement placement = placements.of(space);
        return switch (placement.availability()) {
            case ONLINE -> false;
            case DISCARDED -> true;
            case OFFLINE ->
                !placement.inUse().stream()
                        .allMatch(folder -> folder.isStandard()
                                ? !SegmentNames.in(disk, placements.directory(space, folder))
                                        .isEmpty()
                                : disk.exists(
                                        placements.directory(space, folder).resolve(Marker.NAME)));
        };
    }

    /** The spaces that have a page or had one, and are not away. */
    public int[] presentSpaces() {
        return spaces.keySet().stream()
                .filter(space -> !isAway(space))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** How many pages the space's record says that it has. */
    public long count(int space) {
        Space found = spaces.get(space);
        return found == null
                ? 0
                : found.record.chunkPages().stream().mapToLong(pages -> pages).sum();
    }

    /** The space's pages, but for those in a damaged part of the directory. */
    public LongStream pageIds(int space) {
        Space found = spaces.get(space);
        return LongStream.range(0, found == null ? 0 : found.record.chunkPages().size())
                .flatMap(index -> pageIds(space, (int) index));
    }

    private LongStream pageIds(int space, int index) {
        try {
            MemorySegment entries = chunk(space, index);
            return LongStream.range(0, Chunk.ENTRIES)
                    .filter(slot -> Chunk.get(entries, (int) slot) != Location.NONE)
                    .map(slot -> PageId.of(space, Chunk.pageNumber(index, (int) slot)));
        } catch (DamageException e) {
            return LongStream.empty();
        }
    }

    /** Whether the id is within the part of the directory that is in use. */
    public boolean isInRange(long pageId) {
        Space space = spaces.get(PageId.space(pageId));
        return space != null
                && PageId.number(pageId) > 0
                && Chunk.indexOf(pageId) < space.record.chunkPages().size();
    }

    /** Copies a page's image to the start of {@code target}, and returns its length. */
    public int read(long pageId, MemorySegment target) {
        long location = locate(pageId);
        if (location == Location.NONE) {
            throw damage(pageId, "is not in the page directory");
        }
        Path path = path(PageId.space(pageId), Location.segment(location));
        int position = Location.position(location);
        int at = position % Disk.BLOCK_BYTES;
        MemorySegment blocks = buffer.asSlice(0, Layouts.blockCeiling(at + Location.storedBytes(location)));
        if (!disk.exists(path)) {
            throw new DamageException(path + " is missing");
        }
        if (file(path).read(position - at, blocks) < at + Location.storedBytes(location)) {
            throw new DamageException(path, file(path).size(), "the file is cut short");
        }
        if (!StoredPage.isIntact(
                buffer,
                at,
                at + Location.storedBytes(location),
                Location.segment(location),
                Location.position(location))) {
            throw damage(pageId, "fails its checksum");
        }
        if (StoredPage.pageId(buffer, at) != pageId) {
            throw damage(pageId, "is not there, but an image of " + PageId.toString(StoredPage.pageId(buffer, at)));
        }
        MemorySegment image = StoredPage.image(buffer, at);
        if (!StoredPage.isCompressed(buffer, at)) {
            target.copyFrom(image);
            return (int) image.byteSize();
        }
        int length = Lz4.expand(image, target, 0);
        if (length == Lz4.MALFORMED) {
            throw damage(pageId, "is not an LZ4 block");
        }
        return length;
    }

    /** An error about a page, with its file and position. */
    public DamageException damage(long pageId, String problem) {
        long location = locate(pageId);
        String text = "page " + PageId.toString(pageId) + " " + problem;
        return location == Location.NONE
                ? new DamageException(control.path() + " is damaged: " + text)
                : new DamageException(
                        path(PageId.space(pageId), Location.segment(location)), Location.position(location), text);
    }

    private long locate(long pageId) {
        return isInRange(pageId)
                ? Chunk.get(chunk(PageId.space(pageId), (int) Chunk.indexOf(pageId)), Chunk.slotOf(pageId))
                : Location.NONE;
    }

    MemorySegment chunk(int space, int index) {
        if (chunks.size() > CACHED_CHUNKS) {
            chunks.pollFirstEntry();
        }
        return chunks.computeIfAbsent(ControlKey.chunk(space, index), key -> {
            boolean isEmpty = space(space).record.chunkPages().get(index) == 0;
            byte[] entries = isEmpty ? new byte[Chunk.BYTES] : ControlKey.require(control, key);
            if (entries.length != Chunk.BYTES) {
                throw ControlKey.damage(control.path(), key, "is not a chunk of the page directory");
            }
            return MemorySegment.ofArray(entries);
        });
    }

    Space space(int id) {
        return requireNonNull(spaces.get(id));
    }

    Path path(int space, int segment) {
        return Optional.ofNullable(space(space).segments.get(segment))
                .flatMap(entry -> placements.of(space).folders().stream()
                        .filter(folder -> folder.id() == entry.folder())
                        .map(folder -> placements.directory(space, folder))
                        .map(home -> new Segment(space, segment, entry.kind(), entry.folder(), home).path())
                        .findAny())
                .orElseThrow(() -> ControlKey.damage(
                        control.path(), ControlKey.space(space), "does not say where segment " + segment + " is"));
    }

    DiskFile file(Path path) {
        if (files.size() > OPEN_FILES) {
            files.pollFirstEntry().getValue().close();
        }
        return files.computeIfAbsent(path, disk::openToRead);
    }

    @Override
    public void close() {
        files.values().forEach(DiskFile::close);
        files.clear();
    }
}
