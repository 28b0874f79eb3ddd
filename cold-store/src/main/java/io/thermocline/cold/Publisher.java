package io.thermocline.cold;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * Publishes checkpoints. Once an epoch's changes are flushed, only the cleaner could still alter the checkpoint's
 * version of directory and segment table. So it alone is kept out; the next epoch's reads and writes go on.
 */
final class Publisher {
    private final StateLock lock;
    private final Spaces spaces;
    private final Directory directory;
    private final SegmentTable segments;
    private final SegmentFiles files;
    private final ControlStore control;
    private final UUID databaseId;
    private final Traffic traffic;

    Publisher(
            StateLock lock,
            Spaces spaces,
            Directory directory,
            SegmentTable segments,
            SegmentFiles files,
            ControlStore control,
            UUID databaseId,
            Traffic traffic) {
        this.lock = lock;
        this.spaces = spaces;
        this.directory = directory;
        this.segments = segments;
        this.files = files;
        this.control = control;
        this.databaseId = databaseId;
        this.traffic = traffic;
    }

    /** Called with the cleaner's lock, after a flush. */
    void publish(long epoch, byte[] record) {
        Map<Integer, SpaceRecord> records = new TreeMap<>();
        List<Chunk> chunks;
        Map<Integer, Integer> condemnedChunkCounts = new TreeMap<>();
        // Before the sync, so that the segments' recorded ends cover nothing that a crash could tear.
        try (var _ = lock.hold()) {
            for (SpaceState space : spaces.all()) {
                if (space.condemned) {
                    condemnedChunkCounts.put(space.id, space.chunks.size());
                } else if (space.wasEverWritten()) {
                    var entries = segments.checkpointEntries(space);
                    records.put(space.id, new SpaceRecord(epoch, space.nextSegment, entries, List.of()));
                }
            }
            chunks = directory.changedChunks().stream()
                    .filter(chunk -> !condemnedChunkCounts.containsKey(chunk.space))
                    .toList();
        }
        files.sync();

        control.commit(changes -> {
            condemnedChunkCounts.forEach((space, count) -> deleteSpace(changes, space, count));
            chunks.forEach(chunk -> putChunk(changes, chunk));
            records.forEach((space, spaceRecord) -> putSpace(changes, space, spaceRecord));
            put(changes, ControlKey.RECORD, record);
            put(changes, ControlKey.ROOT, new RootRecord(databaseId, epoch, List.copyOf(records.keySet())).encode());
        });

        directory.advanceTo(epoch, () -> {
            condemnedChunkCounts.keySet().forEach(spaces::remove);
            files.retire(segments.published());
        });
    }

    private static void deleteSpace(ControlStore.Changes changes, int space, int chunks) {
        changes.delete(ControlKey.space(space));
        for (int index = 0; index < chunks; index++) {
            changes.delete(ControlKey.chunk(space, index));
        }
    }

    private void putChunk(ControlStore.Changes changes, Chunk chunk) {
        byte[] entries = directory.checkpointVersion(chunk);
        if (entries == null) {
            changes.delete(chunk.key());
        } else {
            put(changes, chunk.key(), entries);
        }
    }

    private void putSpace(ControlStore.Changes changes, int space, SpaceRecord record) {
        List<Integer> chunkPages;
        try (var _ = lock.hold()) {
            chunkPages = directory.chunkPages(space);
        }
        put(changes, ControlKey.space(space), record.withChunkPages(chunkPages).encode());
    }

    private void put(ControlStore.Changes changes, long key, byte[] value) {
        changes.put(key, value);
        traffic.bytesWritten.add(value.length);
    }
}
