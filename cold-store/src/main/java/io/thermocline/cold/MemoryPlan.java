package io.thermocline.cold;

import io.thermocline.io.Disk;

/**
 * How the store's memory is shared out.
 *
 * @param bufferBytes the size of each large buffer, and so of the largest read or write
 * @param batchChanges how many changes fill a batch, however small they are
 * @param readBuffers how many page reads can be in flight
 * @param oldEntries how many {@link OldEntries} stay in memory
 * @param frames how many directory chunks stay in memory
 */
record MemoryPlan(int bufferBytes, int batchChanges, int readBuffers, int oldEntries, int frames) {
    /** A packed page may straddle two blocks. */
    static final int READ_BUFFER_BYTES = 2 * Disk.BLOCK_BYTES;

    /** Two batches for staging, one for the cleaner's survivors, the cleaner's input and the writer's output. */
    private static final int LARGE_BUFFERS = 5;

    private static final int HEAP_BYTES_PER_CHANGE = 128;
    private static final int HEAP_BYTES_PER_OLD_ENTRY = 24;

    static MemoryPlan of(ColdStoreOptions options) {
        long memory = options.memoryBytes();
        int bufferBytes =
                Layouts.blockFloor(Math.clamp(Math.min(memory / 20, options.segmentBytes() / 4), 32 << 10, 1 << 20));
        int batchChanges = bufferBytes / 1024;
        int readBuffers = Math.clamp(memory / 24 / READ_BUFFER_BYTES, 8, 256);
        int oldEntries = Math.clamp(memory / 12 / HEAP_BYTES_PER_OLD_ENTRY, 1, 1 << 18);
        long rest = memory
                - (long) LARGE_BUFFERS * bufferBytes
                - 3L * batchChanges * HEAP_BYTES_PER_CHANGE
                - (long) readBuffers * READ_BUFFER_BYTES
                - (long) oldEntries * HEAP_BYTES_PER_OLD_ENTRY
                - Disk.BLOCK_BYTES;
        int frames = Math.clamp(rest / Disk.BLOCK_BYTES, 1, Integer.MAX_VALUE);
        return new MemoryPlan(bufferBytes, batchChanges, readBuffers, oldEntries, frames);
    }
}
