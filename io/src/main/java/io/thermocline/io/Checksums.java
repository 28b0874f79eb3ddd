package io.thermocline.io;

import java.lang.foreign.MemorySegment;
import java.util.zip.CRC32C;

/** CRC32C, which guards every stored byte. */
public final class Checksums {
    private Checksums() {}

    public static int of(byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    public static int of(MemorySegment memory, long offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(memory.asSlice(offset, length).asByteBuffer());
        return (int) crc.getValue();
    }
}
