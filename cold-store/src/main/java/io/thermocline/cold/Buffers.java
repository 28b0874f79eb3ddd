package io.thermocline.cold;

import io.thermocline.io.Disk;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;

/** A bounded supply of equal, aligned buffers, allocated as they are first needed. Guarded by the state lock. */
final class Buffers {
    /** Aligning an allocation costs up to a block, so buffers are cut from slabs. */
    private static final int SLAB_BUFFERS = 32;

    private final Arena arena;
    private final long bufferBytes;
    private final ArrayDeque<MemorySegment> spare = new ArrayDeque<>();
    private int unallocated;

    Buffers(Arena arena, int bufferBytes, int limit) {
        this.arena = arena;
        this.bufferBytes = bufferBytes;
        this.unallocated = limit;
    }

    boolean isExhausted() {
        return spare.isEmpty() && unallocated == 0;
    }

    /** Raises the limit by one. */
    void stretch() {
        unallocated++;
    }

    MemorySegment take() {
        if (spare.isEmpty()) {
            int count = Math.min(unallocated, SLAB_BUFFERS);
            MemorySegment slab = arena.allocate(count * bufferBytes, Disk.BLOCK_BYTES);
            unallocated -= count;
            for (int i = 0; i < count; i++) {
                spare.push(slab.asSlice(i * bufferBytes, bufferBytes));
            }
        }
        return spare.pop();
    }

    void give(MemorySegment buffer) {
        spare.push(buffer);
    }
}
