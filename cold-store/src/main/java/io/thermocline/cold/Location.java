package io.thermocline.cold;

/**
 * A directory entry: where a page lies within its space.
 *
 * <pre>
 * bits 34..63  segment number, from 1
 * bits 12..33  position in the segment, in units of 16 bytes
 * bits  0..11  length of the image
 * </pre>
 */
final class Location {
    /** The page is not stored. */
    static final long NONE = 0;

    /** Equal to no location, since no image is that long. */
    static final long INVALID = -1;

    static final int MAX_SEGMENT = (1 << 30) - 1;

    private static final int LENGTH_BITS = 12;
    private static final int POSITION_BITS = 22;

    private Location() {}

    static long of(int segment, int position, int imageLength) {
        return ((long) segment << POSITION_BITS | position / StoredPage.ALIGNMENT) << LENGTH_BITS | imageLength;
    }

    static int segment(long location) {
        return (int) (location >>> (POSITION_BITS + LENGTH_BITS));
    }

    static int position(long location) {
        return ((int) (location >>> LENGTH_BITS) & ((1 << POSITION_BITS) - 1)) * StoredPage.ALIGNMENT;
    }

    static int imageLength(long location) {
        return (int) location & ((1 << LENGTH_BITS) - 1);
    }

    static int storedBytes(long location) {
        return StoredPage.bytes(imageLength(location));
    }
}
