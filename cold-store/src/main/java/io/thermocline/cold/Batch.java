package io.thermocline.cold;

import io.thermocline.io.Disk;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Changes in order of arrival, with copies of their images. Laid out as stored pages, these fit one write. */
final class Batch {
    private final MemorySegment images;
    private final int maxChanges;
    private final List<Change> changes = new ArrayList<>();
    private final Map<Long, Change> newest = new HashMap<>();
    private int usedBytes;

    Batch(Arena arena, int bytes, int maxChanges) {
        this.images = arena.allocate(bytes, StoredPage.ALIGNMENT);
        this.maxChanges = maxChanges;
    }

    boolean isEmpty() {
        return changes.isEmpty();
    }

    int usedBytes() {
        return usedBytes;
    }

    /** Whether it takes no more images. It always takes removals. */
    boolean isFull() {
        return usedBytes + Disk.BLOCK_BYTES > images.byteSize() || changes.size() >= maxChanges;
    }

    Change addImage(long pageId, long epoch, Segment.Kind kind, MemorySegment image, long origin) {
        MemorySegment copy = images.asSlice(usedBytes, image.byteSize()).copyFrom(image);
        usedBytes += StoredPage.stride((int) image.byteSize());
        Change change = new Change(pageId, epoch, kind, copy, origin);
        add(change);
        return change;
    }

    void addRemoval(long pageId, long epoch) {
        add(Change.removal(pageId, epoch));
    }

    private void add(Change change) {
        changes.add(change);
        Change previous = newest.put(change.pageId, change);
        if (previous != null && previous.epoch == change.epoch) {
            previous.done = true;
        }
    }

    @Nullable
    Change newest(long pageId) {
        return newest.get(pageId);
    }

    /** Drops the changes of one space. */
    void cancel(int space) {
        changes.stream().filter(change -> PageId.space(change.pageId) == space).forEach(change -> change.done = true);
    }

    List<Change> changes() {
        return changes;
    }

    void clear() {
        changes.clear();
        newest.clear();
        usedBytes = 0;
    }
}
