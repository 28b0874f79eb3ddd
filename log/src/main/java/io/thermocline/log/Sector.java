package io.thermocline.log;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.io.Checksums;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The image of one sector of a log file, the largest unit that power loss cannot tear. Numbers are little-endian.
 *
 * <pre>
 *   0  int    CRC32C of all that follows
 *   4  short  bytes of payload in use
 *   6  long   the position that was synced before this was written
 *  14         payload: 498 bytes of the record stream, or fewer and zeros
 * 512  long   position of the payload     } covered by the checksum,
 * 520  long   generation of the file      } but not stored
 * </pre>
 */
final class Sector {
    static final int BYTES = 512;
    static final int PAYLOAD_BYTES = 498;

    private static final int USED = 4;
    private static final int SYNCED = 6;
    private static final int PAYLOAD = 14;
    private static final int POSITION = 512;
    private static final int GENERATION = 520;

    private final byte[] image = new byte[GENERATION + Long.BYTES];
    private final ByteBuffer fields = ByteBuffer.wrap(image).order(ByteOrder.LITTLE_ENDIAN);

    /** Takes {@code length} bytes of the stream, which continue the payload or, at a sector's start, replace it. */
    void append(FileHeader file, Ring ring, long position, int length, long synced) {
        long start = file.sectorStart(position);
        int used = (int) (position - start) + length;
        ring.copy(position, image, PAYLOAD + used - length, length);
        seal(file, start, used, synced);
    }

    /** Replaces the payload, for a file of which nothing is synced yet. */
    void fill(FileHeader file, long start, MemorySegment payload) {
        int used = (int) payload.byteSize();
        MemorySegment.copy(payload, JAVA_BYTE, 0, image, PAYLOAD, used);
        seal(file, start, used, file.start());
    }

    private void seal(FileHeader file, long start, int used, long synced) {
        Arrays.fill(image, PAYLOAD + used, BYTES, (byte) 0);
        fields.putShort(USED, (short) used).putLong(SYNCED, synced);
        fields.putInt(0, checksum(file, start));
    }

    void store(MemorySegment target, long offset) {
        MemorySegment.copy(image, 0, target, JAVA_BYTE, offset, BYTES);
    }

    /** Returns whether the bytes are a sound sector of {@code file} with the payload from {@code start}. */
    boolean load(MemorySegment source, long offset, FileHeader file, long start) {
        MemorySegment.copy(source, JAVA_BYTE, offset, image, 0, BYTES);
        // What a recycled file held before fails the third test for certain, and not only by its checksum.
        return used() > 0
                && used() <= PAYLOAD_BYTES
                && synced() >= file.start()
                && fields.getInt(0) == checksum(file, start);
    }

    int used() {
        return fields.getShort(USED);
    }

    long synced() {
        return fields.getLong(SYNCED);
    }

    void copyPayload(int from, byte[] target, int offset, int length) {
        System.arraycopy(image, PAYLOAD + from, target, offset, length);
    }

    private int checksum(FileHeader file, long start) {
        fields.putLong(POSITION, start).putLong(GENERATION, file.generation());
        return Checksums.of(image, USED, image.length - USED);
    }
}
