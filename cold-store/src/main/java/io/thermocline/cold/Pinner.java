package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.cold.PinnedCheckpoint.PinnedSegment;
import io.thermocline.cold.Placement.Folder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Copies the control store as of one checkpoint, and keeps that checkpoint's segments from being deleted.
 *
 * <p>The page directory can take gigabytes, and checkpoints must not wait for so long a copy. So it is first copied
 * while they go on. Then they are held off, for the chunks that they have changed meanwhile and the few other values.
 */
record Pinner(SpaceFiles store, ControlStore control, Directory directory, SegmentFiles files, Cleaner cleaner) {
    PinnedCheckpoint pin(ControlStore.Changes copy) {
        long first;
        Map<Integer, SpaceRecord> earlier;
        try (var _ = cleaner.exclude()) {
            store.lock().checkOpen();
            first = directory.published();
            earlier = spaceRecords();
        }
        Set<Long> missing = new HashSet<>();
        earlier.forEach((space, record) -> storedChunks(space, record).forEach(key -> {
            if (!copyChunk(key, copy)) {
                missing.add(key);
            }
        }));
        try (var _ = cleaner.exclude()) {
            Map<Integer, SpaceRecord> records = spaceRecords();
            for (long key : changedSince(first, earlier, records.keySet())) {
                copyChunk(key, copy);
                missing.remove(key);
            }
            missing.forEach(key -> ControlKey.require(control, key));
            records.forEach((space, record) ->
                    copy.put(ControlKey.space(space), inOneFolder(record).encode()));
            byte[] record = ControlKey.require(control, ControlKey.RECORD);
            copy.put(ControlKey.RECORD, record);
            copy.put(ControlKey.ROOT, ControlKey.require(control, ControlKey.ROOT));
            return new PinnedCheckpoint(this, directory.published(), record, keepSegments(records));
        }
    }

    private Map<Integer, SpaceRecord> spaceRecords() {
        Map<Integer, SpaceRecord> records = new TreeMap<>();
        RootRecord.decode(ControlKey.require(control, ControlKey.ROOT), control.path())
                .spaces()
                .forEach(space -> records.put(space, SpaceRecord.read(control, space)));
        return records;
    }

    private static List<Long> storedChunks(int space, SpaceRecord record) {
        return IntStream.range(0, record.chunkPages().size())
                .filter(index -> record.chunkPages().get(index) > 0)
                .mapToObj(index -> ControlKey.chunk(space, index))
                .toList();
    }

    /** Returns whether the chunk exists. */
    private boolean copyChunk(long key, ControlStore.Changes copy) {
        byte[] entries = control.get(key);
        if (entries == null) {
            copy.delete(key);
        } else {
            copy.put(key, entries);
        }
        return entries != null;
    }

    private Set<Long> changedSince(long checkpoint, Map<Integer, SpaceRecord> earlier, Set<Integer> spaces) {
        Set<Long> keys = new LinkedHashSet<>();
        earlier.forEach((space, record) -> {
            if (!spaces.contains(space)) {
                keys.addAll(storedChunks(space, record));
            }
        });
        try (var _ = store.lock().hold()) {
            spaces.stream()
                    .flatMap(space -> store.spaces().get(space).chunks.stream())
                    .filter(chunk -> chunk.storedIn > checkpoint)
                    .forEach(chunk -> keys.add(chunk.key()));
        }
        return keys;
    }

    /** As it is to be restored: with every segment in the first folder, and none longer than its synced bytes. */
    private static SpaceRecord inOneFolder(SpaceRecord record) {
        List<SpaceRecord.Entry> entries = record.segments().stream()
                .map(entry -> new SpaceRecord.Entry(
                        entry.number(), entry.endBytes(), entry.endBytes(), entry.liveBytes(), entry.kind(), 0))
                .toList();
        return new SpaceRecord(record.checkpoint(), record.nextSegment(), entries, record.chunkPages());
    }

    private List<PinnedSegment> keepSegments(Map<Integer, SpaceRecord> records) {
        List<PinnedSegment> pinned = new ArrayList<>();
        try (var _ = store.lock().hold()) {
            records.forEach((space, record) -> {
                for (SpaceRecord.Entry entry : record.segments()) {
                    Segment segment =
                            requireNonNull(store.spaces().get(space).segments.get(entry.number()));
                    pinned.add(new PinnedSegment(segment, folderOf(segment), entry.endBytes()));
                }
            });
        }
        return pinned;
    }

    private Folder folderOf(Segment segment) {
        return store.placements().of(segment.space).folders().stream()
                .filter(folder -> folder.id() == segment.folder)
                .findAny()
                .orElseThrow();
    }
}
