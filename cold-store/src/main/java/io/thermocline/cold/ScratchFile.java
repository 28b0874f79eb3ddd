package io.thermocline.cold;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Holds the changed parts of the directory that do not fit in memory. It is never synced, and means nothing after a
 * restart. Each block is:
 *
 * <pre>
 *    0       the entries of a chunk
 * 4064  int  their CRC32C, exclusive-or the block's number
 * </pre>
 */
final class ScratchFile {
    static final String NAME = "directory.scratch";
    static final int NO_BLOCK = -1;

    private final Disk disk;
    private final Path path;
    private final Traffic traffic;
    private @Nullable DiskFile file;

    // Guarded by the state lock.
    private final ArrayDeque<Integer> freeBlocks = new ArrayDeque<>();
    private int blocks;

    ScratchFile(Disk disk, Path directory, Traffic traffic) {
        this.disk = disk;
        this.path = directory.resolve(NAME);
        this.traffic = traffic;
    }

    void deleteLeftover() {
        if (disk.exists(path)) {
            disk.delete(path);
        }
    }

    int allocate() {
        return freeBlocks.isEmpty() ? blocks++ : freeBlocks.pop();
    }

    void release(int block) {
        if (block != NO_BLOCK) {
            freeBlocks.push(block);
        }
    }

    void write(int block, MemorySegment frame) {
        frame.set(Layouts.INT, Chunk.BYTES, checksum(block, frame));
        traffic.write(file(), position(block), frame);
    }

    void read(int block, MemorySegment frame) {
        int count = traffic.read(file(), position(block), frame, traffic.directoryReads);
        if (count < Disk.BLOCK_BYTES || frame.get(Layouts.INT, Chunk.BYTES) != checksum(block, frame)) {
            throw new DamageException(path, position(block), "a chunk of the page directory fails its checksum");
        }
    }

    private static long position(int block) {
        return (long) block * Disk.BLOCK_BYTES;
    }

    private static int checksum(int block, MemorySegment frame) {
        return Checksums.of(frame, 0, Chunk.BYTES) ^ block;
    }

    private synchronized DiskFile file() {
        if (file == null) {
            deleteLeftover();
            file = disk.create(path);
        }
        return file;
    }

    synchronized void close() {
        if (file != null) {
            file.close();
        }
    }
}
