package io.thermocline.cold;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.UUID;

/**
 * The first block of a segment file.
 *
 * <pre>
 *  0  long  magic: "THRMPAGE"
 *  8  int   format version
 * 12  int   CRC32C of bytes 16..39
 * 16  long  database id, high half
 * 24  long  database id, low half
 * 32  int   space
 * 36  int   segment number
 * 40        zeros
 * </pre>
 */
record SegmentHeader(UUID databaseId, int space, int number) {
    static final int BYTES = Disk.BLOCK_BYTES;

    private static final long MAGIC = Layouts.wrap("THRMPAGE".getBytes(UTF_8)).getLong();
    private static final int VERSION = 8;
    private static final int CHECKSUM = 12;
    private static final int ID_HIGH = 16;
    private static final int ID_LOW = 24;
    private static final int SPACE = 32;
    private static final int NUMBER = 36;
    private static final int END = 40;

    void write(MemorySegment block) {
        block.fill((byte) 0);
        block.set(Layouts.LONG, 0, MAGIC);
        block.set(Layouts.INT, VERSION, Layouts.FORMAT_VERSION);
        block.set(Layouts.LONG, ID_HIGH, databaseId.getMostSignificantBits());
        block.set(Layouts.LONG, ID_LOW, databaseId.getLeastSignificantBits());
        block.set(Layouts.INT, SPACE, space);
        block.set(Layouts.INT, NUMBER, number);
        block.set(Layouts.INT, CHECKSUM, checksum(block));
    }

    /** Checks that {@code bytes}, read from the start of {@code file}, are this header. */
    void verify(MemorySegment bytes, Path file) {
        if (bytes.byteSize() < BYTES || bytes.get(Layouts.LONG, 0) != MAGIC) {
            throw new DamageException(file, 0, "it does not start as a segment does");
        }
        // The control store has vouched for the format, so another version here is damage too.
        int version = bytes.get(Layouts.INT, VERSION);
        if (version != Layouts.FORMAT_VERSION) {
            throw new DamageException(file, VERSION, "it claims format version " + version);
        }
        if (bytes.get(Layouts.INT, CHECKSUM) != checksum(bytes)) {
            throw new DamageException(file, 0, "its header fails its checksum");
        }
        var found = new SegmentHeader(
                new UUID(bytes.get(Layouts.LONG, ID_HIGH), bytes.get(Layouts.LONG, ID_LOW)),
                bytes.get(Layouts.INT, SPACE),
                bytes.get(Layouts.INT, NUMBER));
        if (!found.equals(this)) {
            throw new DamageException(file, ID_HIGH, "it is " + found + ", not " + this);
        }
    }

    private static int checksum(MemorySegment block) {
        return Checksums.of(block, ID_HIGH, END - ID_HIGH);
    }

    @Override
    public String toString() {
        return "segment " + number + " of space " + space + " in database " + databaseId;
    }
}
