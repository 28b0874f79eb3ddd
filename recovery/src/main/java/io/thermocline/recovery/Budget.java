package io.thermocline.recovery;

import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.log.LogOptions;
import io.thermocline.swizzling.Frames;

/**
 * How the memory budget is spent, and the sizes that follow from it.
 *
 * @param checkpointLogBytes this much log calls for a checkpoint
 * @param workBytes kept from the pool for SQL's sorts and hashes
 * @param overhangBytes what buffers that were sized for a larger budget take beyond their share of this one
 */
public record Budget(
        long totalBytes,
        int poolFrames,
        long sketchBytes,
        ColdStoreOptions coldStore,
        LogOptions log,
        long checkpointLogBytes,
        long workBytes,
        long overhangBytes) {
    public static final long MIN_BYTES = 8 * Sizes.MIB;
    public static final long MAX_BYTES = 4096 * Sizes.GIB;

    /** A budget without work memory. */
    public Budget(
            long totalBytes,
            int poolFrames,
            long sketchBytes,
            ColdStoreOptions coldStore,
            LogOptions log,
            long checkpointLogBytes) {
        this(totalBytes, poolFrames, sketchBytes, coldStore, log, checkpointLogBytes, 0, 0);
    }

    public static void requireValid(long bytes) {
        if (bytes < MIN_BYTES || bytes > MAX_BYTES) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "a memory budget of " + Sizes.format(bytes) + " is too " + (bytes < MIN_BYTES ? "small" : "large")
                            + " to work in; choose from " + Sizes.format(MIN_BYTES) + " to " + Sizes.format(MAX_BYTES));
        }
    }

    public static Budget of(long bytes) {
        requireValid(bytes);
        // A twentieth holds the write buffers, and the page directory of some twelve times the budget.
        long coldStore = Math.max(bytes / 20, 512 * Sizes.KIB);
        int log = Integer.highestOneBit((int) Math.clamp(bytes / 64, 256 * Sizes.KIB, 8 * Sizes.MIB));
        long sketch = Math.min(bytes / 48, 256 * Sizes.MIB);
        // The files run a few segments over their bound, which should be little beside data that fills the budget.
        long segment = Math.clamp(Long.highestOneBit(bytes / 8), Sizes.MIB, 8 * Sizes.MIB);
        int frames = (int) ((bytes - coldStore - log - sketch) / Frames.FRAME_BYTES);
        return new Budget(
                bytes,
                frames,
                sketch,
                new ColdStoreOptions(coldStore, segment),
                new LogOptions(log, 16 * Sizes.MIB),
                // A checkpoint may write the whole pool, but a restart must replay up to twice this.
                Math.clamp(bytes / 2, 64 * Sizes.MIB, Sizes.GIB));
    }

    /** Moves a twelfth of the pool, or {@code maxBytes} if that is less, to work memory. */
    public Budget withWorkMemory(long maxBytes) {
        int frames = (int) Math.min(poolFrames / 12, maxBytes / Frames.FRAME_BYTES);
        long work = workBytes + (long) frames * Frames.FRAME_BYTES;
        return new Budget(
                totalBytes, poolFrames - frames, sketchBytes, coldStore, log, checkpointLogBytes, work, overhangBytes);
    }

    /** The write buffers, the cache of the page directory and the log buffer, which keep their size once opened. */
    public long bufferBytes() {
        return coldStore.memoryBytes() + log.bufferBytes();
    }

    /** This budget for a database that was opened with another. The pool makes up the difference in the buffers. */
    Budget withBuffersOf(Budget opened) {
        long overhang = opened.bufferBytes() - bufferBytes();
        long frames = poolFrames - Math.ceilDiv(overhang, Frames.FRAME_BYTES);
        if (frames * Frames.FRAME_BYTES < MIN_BYTES / 2) {
            throw new RefusedException(
                    SqlState.OUT_OF_MEMORY,
                    "a memory budget of " + Sizes.format(totalBytes) + " leaves too little beside the "
                            + Math.ceilDiv(opened.bufferBytes(), Sizes.MIB)
                            + " MiB of buffers that the database got when it was opened with "
                            + Sizes.format(opened.totalBytes)
                            + "; choose a larger one, or open it again with this one");
        }
        return new Budget(
                totalBytes,
                (int) frames,
                sketchBytes,
                opened.coldStore,
                opened.log,
                checkpointLogBytes,
                workBytes,
                Math.max(0, overhang));
    }

    /** How far memory and volatile tablespaces may grow together. */
    public long memoryTablespaceBytes() {
        return (totalBytes - workBytes - overhangBytes) / 4 * 3;
    }
}
