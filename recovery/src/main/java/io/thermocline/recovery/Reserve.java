package io.thermocline.recovery;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.DiskFile;
import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A file that only takes room, so that no other program can. A write that finds the disk full <i>draws</i> on it: cuts a
 * piece off, and tries again. The pieces are small, because whoever has filled the disk may take what is left of one.
 */
final class Reserve {
    private static final long SMALLEST_PIECE_BYTES = 16 * Sizes.KIB;

    /** Where growing means writing, a draw waits no longer than this takes. */
    private static final long GROWTH_STEP_BYTES = 32 * Sizes.MIB;

    private final Disk disk;
    private final Path path;
    private final ReentrantLock lock = new ReentrantLock();

    /** The writes that are drawing. Growing would take their pieces away again. */
    private final AtomicInteger drawers = new AtomicInteger();

    private volatile long bytes;
    private volatile boolean drawnOn;

    Reserve(Disk disk, Path path) {
        this.disk = disk;
        this.path = path;
        this.bytes = measure();
    }

    private long measure() {
        if (!disk.exists(path)) {
            return 0;
        }
        try (DiskFile file = disk.open(path)) {
            return file.size() & -Disk.BLOCK_BYTES;
        }
    }

    long bytes() {
        return bytes;
    }

    /** Whether a write has met a full disk since {@link #forgetDraws}. */
    boolean isDrawnOn() {
        return drawnOn;
    }

    void forgetDraws() {
        drawnOn = false;
    }

    /** Grows as far towards {@code wanted} as the disk allows, and returns whether it got there. */
    boolean tryGrowTo(long wanted) {
        lock.lock();
        try {
            while (bytes < wanted && drawers.get() == 0) {
                if (bytes == 0 && !disk.exists(path)) {
                    disk.create(path).close();
                }
                resize(Math.min(wanted + Disk.BLOCK_BYTES - 1, bytes + GROWTH_STEP_BYTES));
            }
        } catch (DiskException e) {
            bytes = measure();
            if (!e.isDiskFull()) {
                throw e;
            }
        } finally {
            lock.unlock();
        }
        return bytes >= wanted;
    }

    /** Gives up {@code piece} bytes, or as many as lie above {@code floor}. Returns whether there were any. */
    boolean giveUp(long piece, long floor) {
        lock.lock();
        try {
            long rest = Math.max(floor + Disk.BLOCK_BYTES - 1, bytes - piece) & -Disk.BLOCK_BYTES;
            boolean any = rest < bytes;
            if (any) {
                resize(rest);
            }
            return any;
        } finally {
            lock.unlock();
        }
    }

    private void resize(long size) {
        if (!disk.exists(path)) {
            bytes = 0; // Somebody who needed the room has deleted it.
            return;
        }
        disk.resize(path, size & -Disk.BLOCK_BYTES);
        bytes = size & -Disk.BLOCK_BYTES;
    }

    /** Whether the disk has no room for a piece more. */
    boolean isDiskFull() {
        return !tryGrowTo(bytes + SMALLEST_PIECE_BYTES);
    }

    /**
     * Makes a write that can be repeated, drawing for it if need be.
     *
     * @param floor how much this kind of write must leave to more urgent ones
     */
    <T extends @Nullable Object> T drawFor(long writeBytes, LongSupplier floor, Supplier<T> write) {
        try {
            return write.get();
        } catch (DiskException e) {
            if (!e.isDiskFull()) {
                throw e;
            }
        }
        drawers.incrementAndGet();
        try {
            for (long piece = Math.max(writeBytes, SMALLEST_PIECE_BYTES); ; piece *= 2) {
                boolean gave = giveUp(piece, floor.getAsLong());
                try {
                    return write.get();
                } catch (DiskException e) {
                    if (!gave || !e.isDiskFull()) {
                        throw e;
                    }
                }
            }
        } finally {
            drawers.decrementAndGet();
            drawnOn = true;
        }
    }
}
