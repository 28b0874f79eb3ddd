package io.thermocline.sql.spill;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.BitSet;

/**
 * A temporary file of equal blocks, which are used again once freed. It is never synced.
 *
 * <p>A block's <i>receipt</i> is its number in the high half of a long and its CRC32C in the low half.
 */
final class BlockFile {
    private final Spill spill;
    private final DiskFile file;
    private final BitSet taken = new BitSet();
    private int firstMaybeFree;
    private long bytes;

    BlockFile(Spill spill, DiskFile file) {
        this.spill = spill;
        this.file = file;
    }

    Path path() {
        return file.path();
    }

    long bytes() {
        return bytes;
    }

    /** Stores a whole block, and returns its receipt. */
    long write(byte[] block) {
        int number = taken.nextClearBit(firstMaybeFree);
        long position = (long) number * block.length;
        MemorySegment buffer = spill.takeBuffer();
        try {
            MemorySegment.copy(block, 0, buffer, JAVA_BYTE, 0, block.length);
            file.write(position, buffer);
        } finally {
            spill.returnBuffer(buffer);
        }
        taken.set(number);
        firstMaybeFree = number + 1;
        bytes = Math.max(bytes, position + block.length);
        return ((long) number << Integer.SIZE) | Integer.toUnsignedLong(Checksums.of(block, 0, block.length));
    }

    void read(long receipt, byte[] block) {
        long position = (long) number(receipt) * block.length;
        MemorySegment buffer = spill.takeBuffer();
        try {
            int count = file.read(position, buffer);
            MemorySegment.copy(buffer, JAVA_BYTE, 0, block, 0, block.length);
            if (count < block.length || Checksums.of(block, 0, block.length) != (int) receipt) {
                throw new DamageException(path(), position, "the block is not what was written");
            }
        } finally {
            spill.returnBuffer(buffer);
        }
    }

    void free(long receipt) {
        taken.clear(number(receipt));
        firstMaybeFree = Math.min(firstMaybeFree, number(receipt));
    }

    private static int number(long receipt) {
        return (int) (receipt >>> Integer.SIZE);
    }

    void close() {
        file.close();
    }
}
