package io.thermocline.partitioning;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Comparisons of keys. */
final class KeyBytes {
    private static final byte[] LOWEST = {};

    private KeyBytes() {}

    /** No key is below the empty one, so it can stand for a missing lower bound. */
    static byte[] orLowest(byte @Nullable [] bound) {
        return bound == null ? LOWEST : bound;
    }

    /** Whether {@code key} is above {@code high}, where null is no bound. */
    static boolean isAbove(byte[] key, byte @Nullable [] high) {
        return high != null && Arrays.compareUnsigned(key, high) > 0;
    }

    /** The index of the last of {@code sorted} that is not above the first {@code length} bytes of the key, or -1. */
    static int floor(byte[][] sorted, byte[] key, int length) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Arrays.compareUnsigned(sorted[middle], 0, sorted[middle].length, key, 0, length) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }
}
