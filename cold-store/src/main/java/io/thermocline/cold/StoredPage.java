package io.thermocline.cold;

import io.thermocline.io.Checksums;
import io.thermocline.io.Disk;
import java.lang.foreign.MemorySegment;

/**
 * A page image as a segment holds it.
 *
 * <pre>
 *  0  int    CRC32C of all that follows, to the end of the image, exclusive-or a hash of its {@link Location}
 *  4  short  stored length: header and image
 *  6  short  flags: 1 if the image is an LZ4 block
 *  8  long   page id
 * 16  long   epoch: the first checkpoint to hold this image
 * 24         the image, then zeros up to a multiple of 16 bytes
 * </pre>
 *
 * The location counts because a misplaced write can put an older image of the same page, sound in itself, where the
 * newest should be.
 */
final class StoredPage {
    static final int HEADER_BYTES = 24;
    static final int ALIGNMENT = 16;

    /** A page larger than this gets a block to itself, which wastes under a sixteenth and halves its read. */
    static final int MAX_PACKED_BYTES = 3840;

    private static final int LENGTH = 4;
    private static final int FLAGS = 6;
    private static final int PAGE_ID = 8;
    private static final int EPOCH = 16;

    private static final short COMPRESSED = 1;

    /** 2^64 divided by the golden ratio, which spreads every bit of a location over the product's high half. */
    private static final long LOCATION_MIXER = 0x9E3779B97F4A7C15L;

    private StoredPage() {}

    /** What an image takes in a segment, and counts as live. */
    static int bytes(int imageLength) {
        return (HEADER_BYTES + imageLength + ALIGNMENT - 1) & -ALIGNMENT;
    }

    static boolean takesBlock(int imageLength) {
        return bytes(imageLength) > MAX_PACKED_BYTES;
    }

    /** The distance from the start of this page to the start of the next. */
    static int stride(int imageLength) {
        return takesBlock(imageLength) ? Disk.BLOCK_BYTES : bytes(imageLength);
    }

    /** Fills {@link #stride} bytes of {@code target} with a change that has been given its location. */
    static void write(MemorySegment target, int at, Change change) {
        MemorySegment image = change.stored;
        int imageLength = (int) image.byteSize();
        int length = HEADER_BYTES + imageLength;
        target.set(Layouts.SHORT, at + LENGTH, (short) length);
        target.set(Layouts.SHORT, at + FLAGS, change.compressed ? COMPRESSED : 0);
        target.set(Layouts.LONG, at + PAGE_ID, change.pageId);
        target.set(Layouts.LONG, at + EPOCH, change.epoch);
        MemorySegment.copy(image, 0, target, at + HEADER_BYTES, imageLength);
        target.asSlice(at + length, stride(imageLength) - length).fill((byte) 0);
        target.set(Layouts.INT, at, checksum(target, at, change.location));
    }

    /**
     * Whether a whole, undamaged page starts at {@code at}, ends by {@code limit}, and was written to this position of
     * this segment.
     */
    static boolean isIntact(MemorySegment source, int at, int limit, int segment, int position) {
        if (limit - at < HEADER_BYTES) {
            return false;
        }
        int length = source.get(Layouts.SHORT, at + LENGTH);
        return length >= HEADER_BYTES
                && length <= Math.min(Disk.BLOCK_BYTES, limit - at)
                && (source.get(Layouts.SHORT, at + FLAGS) & ~COMPRESSED) == 0
                && source.get(Layouts.INT, at)
                        == checksum(source, at, Location.of(segment, position, length - HEADER_BYTES));
    }

    /** Whether the bytes at {@code at} are the zeros between two pages. */
    static boolean isPadding(MemorySegment source, int at) {
        return source.get(Layouts.LONG, at) == 0;
    }

    static boolean isCompressed(MemorySegment source, int at) {
        return source.get(Layouts.SHORT, at + FLAGS) == COMPRESSED;
    }

    static long pageId(MemorySegment source, int at) {
        return source.get(Layouts.LONG, at + PAGE_ID);
    }

    static long epoch(MemorySegment source, int at) {
        return source.get(Layouts.LONG, at + EPOCH);
    }

    static int imageLength(MemorySegment source, int at) {
        return source.get(Layouts.SHORT, at + LENGTH) - HEADER_BYTES;
    }

    static MemorySegment image(MemorySegment source, int at) {
        return source.asSlice(at + HEADER_BYTES, imageLength(source, at));
    }

    private static int checksum(MemorySegment page, int at, long location) {
        int length = HEADER_BYTES + Location.imageLength(location);
        return Checksums.of(page, at + LENGTH, length - LENGTH) ^ (int) ((location * LOCATION_MIXER) >>> Integer.SIZE);
    }
}
