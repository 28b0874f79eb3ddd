package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Maps page ids to locations, in two versions at once.
 *
 * <p>The chunks hold the newest version, so a read makes one lookup. The coming checkpoint's version differs only where
 * the epoch after it has changed an entry, and those entries are set aside in {@link OldEntries}. Publishing rolls a
 * copy of each changed chunk back, and then forgets them. Nothing is merged afterwards, so nothing can fail afterwards.
 *
 * <p>Called with the state lock, except where noted.
 */
final class Directory {
    private final Spaces spaces;
    private final SegmentTable segments;
    private final ChunkCache cache;
    private final OldEntries oldEntries;

    /** The chunks in which the coming checkpoint differs from the last. */
    private Set<Chunk> changed = new LinkedHashSet<>();

    private volatile long published;

    Directory(Spaces spaces, SegmentTable segments, ChunkCache cache, OldEntries oldEntries) {
        this.spaces = spaces;
        this.segments = segments;
        this.cache = cache;
        this.oldEntries = oldEntries;
    }

    /** The number of the last checkpoint. Needs no lock. */
    long published() {
        return published;
    }

    @Nullable
    Chunk chunkOf(long pageId) {
        SpaceState space = spaces.find(PageId.space(pageId));
        long index = Chunk.indexOf(pageId);
        return space == null || index < 0 || index >= space.chunks.size() ? null : space.chunks.get((int) index);
    }

    /** Whether {@link #get} and {@link #set} will keep the lock. */
    boolean isLoaded(long pageId) {
        Chunk chunk = chunkOf(pageId);
        return chunk == null || chunk.frame != null;
    }

    /** Returns the page's newest location. May release the lock, but returns with the chunk loaded. */
    long get(long pageId) {
        Chunk chunk = chunkOf(pageId);
        return chunk == null ? Location.NONE : Chunk.get(load(chunk), Chunk.slotOf(pageId));
    }

    /** Enters a change of {@code epoch}. May release the lock first. */
    void set(long pageId, long location, long epoch) {
        Chunk chunk = requireNonNull(chunkOf(pageId));
        MemorySegment entries = load(chunk);
        int slot = Chunk.slotOf(pageId);
        long old = Chunk.get(entries, slot);
        if (old == location) {
            return;
        }
        boolean inCheckpoint = epoch <= published + 1;
        segments.move(chunk.space, old, location, inCheckpoint);
        if (inCheckpoint) {
            changed.add(chunk);
        } else {
            oldEntries.add(chunk, slot, old);
        }
        Chunk.set(entries, slot, location);
        chunk.dirty = true;
    }

    /** May release the lock. */
    MemorySegment load(Chunk chunk) {
        MemorySegment entries = cache.load(chunk);
        if (!chunk.examined) {
            // Only now, before any change, does an empty entry prove that its number is free.
            chunk.examined = true;
            PageNumbers numbers = spaces.get(chunk.space).numbers;
            Chunk.emptySlots(entries).stream().forEach(slot -> numbers.addFree(chunk.index, slot));
        }
        return entries;
    }

    boolean needsSpill() {
        return oldEntries.isFull();
    }

    /** Called without the lock. */
    void spill() {
        oldEntries.spill();
    }

    List<Chunk> changedChunks() {
        return changed.stream().sorted(Comparator.comparingLong(Chunk::key)).toList();
    }

    /** Returns the coming checkpoint's version of a chunk, or null if that is empty. Called without the lock. */
    byte @Nullable [] checkpointVersion(Chunk chunk) {
        byte[] bytes = new byte[Chunk.BYTES];
        MemorySegment copy = MemorySegment.ofArray(bytes);
        oldEntries.betweenSpills(() -> {
            MemorySegment.copy(load(chunk), 0, copy, 0, Chunk.BYTES);
            oldEntries.rollBack(chunk, copy);
            chunk.storedPages = Chunk.ENTRIES - Chunk.emptySlots(copy).cardinality();
            chunk.storedIn = published + 1;
        });
        return chunk.storedPages == 0 ? null : bytes;
    }

    /** For each chunk up to the last that has any, how many pages its {@link #checkpointVersion} has. */
    List<Integer> chunkPages(int space) {
        List<Chunk> chunks = spaces.get(space).chunks;
        int count = chunks.size();
        while (count > 0 && chunks.get(count - 1).storedPages == 0) {
            count--;
        }
        return chunks.stream().limit(count).map(chunk -> chunk.storedPages).toList();
    }

    /**
     * Makes the newest version that of the checkpoint after {@code checkpoint}, and runs {@code atOnce} in the same
     * holding of the lock. Called without the lock.
     */
    void advanceTo(long checkpoint, Runnable atOnce) {
        oldEntries.betweenSpills(() -> {
            Set<Chunk> changedSince = oldEntries.clear();
            changed.stream().filter(chunk -> !changedSince.contains(chunk)).forEach(cache::stored);
            changed = changedSince;
            published = checkpoint;
            atOnce.run();
        });
    }
}
