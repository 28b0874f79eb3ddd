package io.thermocline.cold;

import io.thermocline.io.Disk;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The directory entries that the next epoch has replaced, but the coming checkpoint still has to record. If a page is
 * replaced twice, its first old entry is the one that counts.
 *
 * <p>When there are too many, each chunk's go to a block of the scratch file, where {@link Location#INVALID} marks the
 * other slots. Guarded by the state lock; the blocks are guarded by the spill lock.
 */
final class OldEntries {
    private static final long[] NO_PAIRS = {};

    /** The old entries of one chunk. Those in the block are older than those in memory. */
    private static final class Saved {
        /** Slot and location by turns, the oldest first. */
        long[] pairs = NO_PAIRS;

        int length;
        int block = ScratchFile.NO_BLOCK;
    }

    private final StateLock lock;
    private final ReentrantLock spillLock = new ReentrantLock();
    private final ScratchFile scratch;
    private final MemorySegment buffer;
    private final int limit;
    private final Map<Chunk, Saved> byChunk = new LinkedHashMap<>();
    private int inMemory;

    OldEntries(StateLock lock, ScratchFile scratch, Arena arena, int limit) {
        this.lock = lock;
        this.scratch = scratch;
        this.buffer = arena.allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
        this.limit = limit;
    }

    void add(Chunk chunk, int slot, long location) {
        Saved saved = byChunk.computeIfAbsent(chunk, _ -> new Saved());
        if (saved.length == saved.pairs.length) {
            saved.pairs = Arrays.copyOf(saved.pairs, 2 * (saved.length * 3 / 4 + 2));
        }
        saved.pairs[saved.length++] = slot;
        saved.pairs[saved.length++] = location;
        inMemory++;
    }

    boolean isFull() {
        return inMemory >= limit;
    }

    /** Runs {@code work} with both locks, so that no spill is under way. Called with neither. */
    void betweenSpills(Runnable work) {
        spillLock.lock();
        try (var _ = lock.hold()) {
            work.run();
        } finally {
            spillLock.unlock();
        }
    }

    /** Moves the entries to the scratch file. Called with neither lock. */
    void spill() {
        betweenSpills(() -> List.copyOf(byChunk.values()).forEach(this::spill));
    }

    private void spill(Saved saved) {
        if (saved.length == 0) {
            return;
        }
        long[] pairs = Arrays.copyOf(saved.pairs, saved.length);
        // A new block, since a failed write would tear the old one.
        int block = scratch.allocate();
        try {
            lock.releasedFor(() -> merge(saved.block, pairs, block));
        } catch (RuntimeException e) {
            scratch.release(block);
            throw e;
        }
        scratch.release(saved.block);
        saved.block = block;
        saved.pairs = Arrays.copyOfRange(saved.pairs, pairs.length, saved.length);
        saved.length = saved.pairs.length;
        inMemory -= pairs.length / 2;
    }

    private void merge(int oldBlock, long[] pairs, int newBlock) {
        if (oldBlock == ScratchFile.NO_BLOCK) {
            buffer.fill((byte) Location.INVALID);
        } else {
            scratch.read(oldBlock, buffer);
        }
        for (int i = 0; i < pairs.length; i += 2) {
            if (Chunk.get(buffer, (int) pairs[i]) == Location.INVALID) {
                Chunk.set(buffer, (int) pairs[i], pairs[i + 1]);
            }
        }
        scratch.write(newBlock, buffer);
    }

    /** Turns a fresh copy of the chunk's newest entries into the checkpoint's. Called {@link #betweenSpills}. */
    void rollBack(Chunk chunk, MemorySegment entries) {
        Saved saved = byChunk.get(chunk);
        if (saved == null) {
            return;
        }
        for (int i = saved.length - 2; i >= 0; i -= 2) {
            Chunk.set(entries, (int) saved.pairs[i], saved.pairs[i + 1]);
        }
        if (saved.block != ScratchFile.NO_BLOCK) {
            lock.releasedFor(() -> scratch.read(saved.block, buffer));
            for (int slot = 0; slot < Chunk.ENTRIES; slot++) {
                if (Chunk.get(buffer, slot) != Location.INVALID) {
                    Chunk.set(entries, slot, Chunk.get(buffer, slot));
                }
            }
        }
    }

    /** Forgets all entries, and returns the chunks that had any. Called {@link #betweenSpills}. */
    Set<Chunk> clear() {
        Set<Chunk> chunks = new LinkedHashSet<>(byChunk.keySet());
        byChunk.values().forEach(saved -> scratch.release(saved.block));
        byChunk.clear();
        inMemory = 0;
        return chunks;
    }
}
