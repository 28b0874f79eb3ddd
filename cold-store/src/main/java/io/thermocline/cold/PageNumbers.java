package io.thermocline.cold;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * The page numbers of one space that are known to be free. The lowest goes first, so that the directory stays dense.
 *
 * <p>A freed number can be used again at once. Whoever takes it is in the epoch of the free or a later one, so to a
 * checkpoint the two are just further changes of one page. Guarded by the state lock.
 */
final class PageNumbers {
    /** The numbers of one chunk. It is kept only while it has a bit set. */
    private static final class Group {
        final int index;
        final BitSet free = new BitSet(Chunk.ENTRIES);

        /** Allocated and never staged, so that freeing them concerns nothing else. */
        final BitSet unstaged = new BitSet(Chunk.ENTRIES);

        Group(int index) {
            this.index = index;
        }
    }

    private final Map<Long, Group> groups = new HashMap<>();
    private final PriorityQueue<Group> withFree = new PriorityQueue<>(Comparator.comparingInt(group -> group.index));
    private long freeCount;

    long freeCount() {
        return freeCount;
    }

    void addFree(int chunkIndex, int slot) {
        Group group = groups.computeIfAbsent((long) chunkIndex, _ -> new Group(chunkIndex));
        if (group.free.isEmpty()) {
            withFree.add(group);
        }
        group.free.set(slot);
        group.unstaged.clear(slot);
        freeCount++;
    }

    long take() {
        Group group = withFree.element();
        int slot = group.free.nextSetBit(0);
        group.free.clear(slot);
        group.unstaged.set(slot);
        if (group.free.isEmpty()) {
            withFree.remove();
        }
        freeCount--;
        return Chunk.pageNumber(group.index, slot);
    }

    boolean isFree(long pageId) {
        Group group = groups.get(Chunk.indexOf(pageId));
        return group != null && group.free.get(Chunk.slotOf(pageId));
    }

    void markStaged(long pageId) {
        Group group = groups.get(Chunk.indexOf(pageId));
        if (group == null) {
            return;
        }
        group.unstaged.clear(Chunk.slotOf(pageId));
        if (group.unstaged.isEmpty() && group.free.isEmpty()) {
            groups.remove(Chunk.indexOf(pageId));
        }
    }

    boolean isUnstaged(long pageId) {
        Group group = groups.get(Chunk.indexOf(pageId));
        return group != null && group.unstaged.get(Chunk.slotOf(pageId));
    }
}
