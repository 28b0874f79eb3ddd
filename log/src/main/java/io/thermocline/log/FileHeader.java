package io.thermocline.log;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;

/**
 * The first block of a log file, which {@link Sector}s follow. Numbers are little-endian. Every version of the format
 * keeps the first three fields, so that damage can be told from a newer version.
 *
 * <pre>
 *  0  int      CRC32C of the rest of the block
 *  4  8 bytes  "THERMLOG"
 * 12  int      format version
 * 16  2 longs  database id, high half first
 * 32  long     timeline
 * 40  long     generation: counts the openings of the log
 * 48  long     position of the first record
 * 56  long     the same for the file before, or -1
 * 64           zeros
 * </pre>
 */
record FileHeader(UUID databaseId, long timeline, long generation, long start, long previousStart) {
    static final int BYTES = Disk.BLOCK_BYTES;

    private static final long MAGIC = 0x474f4c4d52454854L;
    private static final int VERSION = 1;

    static FileHeader first(UUID databaseId, long timeline) {
        return new FileHeader(databaseId, timeline, 1, LogPoint.START.position(), -1);
    }

    /** The header of the file that continues this one at {@code end}, or takes its place if it holds no record. */
    FileHeader next(long end, long generation) {
        return new FileHeader(databaseId, timeline, generation, end, end == start ? previousStart : start);
    }

    /** The position at which the payload of {@code position}'s sector begins. */
    long sectorStart(long position) {
        return position - (position - start) % Sector.PAYLOAD_BYTES;
    }

    /** Where in the file {@code position}'s sector lies. */
    long sectorOffset(long position) {
        return BYTES + (position - start) / Sector.PAYLOAD_BYTES * Sector.BYTES;
    }

    /** Where in the file {@code position}'s block lies. */
    long blockOffset(long position) {
        return sectorOffset(position) / Disk.BLOCK_BYTES * Disk.BLOCK_BYTES;
    }

    /** The position that a file of {@code fileBytes} reaches. */
    long positionAtSize(long fileBytes) {
        return start + (fileBytes - BYTES) / Sector.BYTES * Sector.PAYLOAD_BYTES;
    }

    void write(DiskFile file, MemorySegment scratch) {
        ByteBuffer fields = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
        fields.putInt(0).putLong(MAGIC).putInt(VERSION);
        fields.putLong(databaseId.getMostSignificantBits()).putLong(databaseId.getLeastSignificantBits());
        fields.putLong(timeline).putLong(generation).putLong(start).putLong(previousStart);
        MemorySegment block = scratch.asSlice(0, BYTES);
        fields.putInt(0, checksum(fields.array()));
        file.write(0, block.copyFrom(MemorySegment.ofArray(fields.array())));
    }

    static FileHeader read(DiskFile file, MemorySegment scratch) {
        MemorySegment block = scratch.asSlice(0, BYTES);
        if (file.read(0, block) < BYTES) {
            throw new DamageException(file.path(), file.size(), "the file ends within its header");
        }
        byte[] bytes = block.toArray(JAVA_BYTE);
        ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (fields.getInt() != checksum(bytes) || fields.getLong() != MAGIC) {
            throw new DamageException(file.path(), 0, "this is not the sound header of a log file");
        }
        int version = fields.getInt();
        if (version != VERSION) {
            throw new RefusedException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    file.path() + " has log format " + version + ", and this release reads format " + VERSION
                            + "; open it with a newer release");
        }
        UUID databaseId = new UUID(fields.getLong(), fields.getLong());
        return new FileHeader(databaseId, fields.getLong(), fields.getLong(), fields.getLong(), fields.getLong());
    }

    private static int checksum(byte[] block) {
        return Checksums.of(block, Integer.BYTES, BYTES - Integer.BYTES);
    }
}
