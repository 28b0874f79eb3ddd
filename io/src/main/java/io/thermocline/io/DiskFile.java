package io.thermocline.io;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/**
 * An open file, safe for many threads. Buffers are native memory from a shared or automatic arena, aligned to
 * {@link Disk#BLOCK_BYTES} as positions and lengths are.
 */
public interface DiskFile extends AutoCloseable {
    Path path();

    long size();

    /** Fills {@code buffer}, and returns the number of bytes read: fewer only at the end of the file. */
    int read(long position, MemorySegment buffer);

    /** Writes all of {@code buffer}. Until {@link #sync}, power loss may keep any subset of its 512-byte sectors. */
    void write(long position, MemorySegment buffer);

    /** Makes earlier writes and the file's size durable. After a failure their fate is unknown for good. */
    void sync();

    @Override
    void close();
}
