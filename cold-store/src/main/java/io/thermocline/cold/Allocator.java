package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.Comparator;
import java.util.List;

/**
 * Hands out page numbers without I/O. No free list is stored: after a restart, every number that the directory gives
 * no location is free, and becomes known as such when its chunk is first loaded. Guarded by the state lock.
 */
final class Allocator {
    private static final int MAX_CHUNKS = (int) Math.min(PageId.MAX_NUMBER / Chunk.ENTRIES, Integer.MAX_VALUE - 8);

    /** With fewer free numbers than this, a space looks for more in chunks that nobody has loaded. */
    private static final int LOW_SUPPLY = 4 * Chunk.ENTRIES;

    private static final int CHUNKS_PER_REFILL = 8;

    private final Spaces spaces;
    private final Directory directory;

    Allocator(Spaces spaces, Directory directory) {
        this.spaces = spaces;
        this.directory = directory;
    }

    /** Sets up a space from its record, which says how many pages each chunk has. */
    void restore(SpaceState space, List<Integer> chunkPages) {
        chunkPages.forEach(pages -> addChunk(space, pages));
        space.chunks.stream()
                .filter(chunk -> !chunk.examined && chunk.storedPages < Chunk.ENTRIES)
                .sorted(Comparator.comparingInt(chunk -> chunk.storedPages))
                .forEach(space.unexamined::add);
    }

    long allocate(int spaceId) {
        if (spaceId < 0 || spaceId > PageId.MAX_SPACE) {
            throw new IllegalArgumentException("there is no space " + spaceId);
        }
        SpaceState space = spaces.get(spaceId);
        if (space.numbers.freeCount() == 0) {
            addChunk(space, 0);
        }
        return PageId.of(spaceId, space.numbers.take());
    }

    private static void addChunk(SpaceState space, int storedPages) {
        if (space.chunks.size() == MAX_CHUNKS) {
            throw new RefusedException(SqlState.LIMIT_EXCEEDED, "space " + space.id + " has no page numbers left");
        }
        Chunk chunk = new Chunk(space.id, space.chunks.size(), storedPages);
        space.chunks.add(chunk);
        if (storedPages == 0) {
            chunk.examined = true;
            for (int slot = 0; slot < Chunk.ENTRIES; slot++) {
                space.numbers.addFree(chunk.index, slot);
            }
        }
    }

    void markStaged(long pageId) {
        numbersOfAllocated(pageId).markStaged(pageId);
    }

    /** Takes a number back, and returns whether the page has an image to be removed. */
    boolean free(long pageId) {
        PageNumbers numbers = numbersOfAllocated(pageId);
        boolean hasImage = !numbers.isUnstaged(pageId);
        numbers.addFree((int) Chunk.indexOf(pageId), Chunk.slotOf(pageId));
        return hasImage;
    }

    private PageNumbers numbersOfAllocated(long pageId) {
        Chunk chunk = directory.chunkOf(pageId);
        if (chunk == null || spaces.get(chunk.space).numbers.isFree(pageId)) {
            throw new IllegalArgumentException("page " + PageId.toString(pageId) + " is not allocated");
        }
        return spaces.get(chunk.space).numbers;
    }

    boolean wantsRefill(int spaceId) {
        SpaceState space = spaces.get(spaceId);
        return !space.unexamined.isEmpty() && space.numbers.freeCount() < LOW_SUPPLY;
    }

    /** Loads a few chunks for the sake of their free numbers. May release the lock. */
    void refill() {
        for (SpaceState space : List.copyOf(spaces.all())) {
            int loads = 0;
            while (loads < CHUNKS_PER_REFILL && wantsRefill(space.id)) {
                Chunk chunk = space.unexamined.remove();
                if (!chunk.examined) {
                    loads++;
                    examine(chunk);
                }
            }
        }
    }

    private void examine(Chunk chunk) {
        try {
            directory.load(chunk);
        } catch (DamageException expected) {
            // It is reported to whoever needs one of the chunk's pages. Allocation can do without.
        }
    }
}
