package io.thermocline.io;

/**
 * A checksum of a set of entries, in any order. Two large sets can thus be compared in one pass over each, with no
 * memory and no lookups.
 */
public final class Tally {
    private long count;
    private long sum;

    public void add(byte[] key, byte[] value) {
        add(key, Checksums.of(value, 0, value.length));
    }

    public void add(byte[] key, int value) {
        count++;
        sum += mix((long) Checksums.of(key, 0, key.length) << Integer.SIZE | Integer.toUnsignedLong(value));
    }

    public long count() {
        return count;
    }

    public long sum() {
        return sum;
    }

    public boolean matches(Tally other) {
        return count == other.count && sum == other.sum;
    }

    /** The finalizer of SplitMix64. Without it, two entries that swapped values would leave the sum as it is. */
    private static long mix(long bits) {
        long mixed = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
