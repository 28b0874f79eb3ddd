package io.thermocline.sql.table;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fits keys of any length into the trees, which take only short ones.
 *
 * <p>A key of {@link #KEPT_BYTES} or more is stored as that many of its bytes and then 16 of its SHA-256. So it is still
 * found exactly, and is in order with every key that differs within the bytes kept. Only those that share all of them are
 * out of order among themselves, and {@link TableReader} sorts these as it meets them.
 */
final class LongKeys {
    /** Two abbreviated keys, of an index and of its table, must fit into one entry's key. */
    static final int KEPT_BYTES = 464;

    private static final int HASH_BYTES = 16;
    static final int ABBREVIATED_BYTES = KEPT_BYTES + HASH_BYTES;

    private LongKeys() {}

    static byte[] stored(byte[] key) {
        if (key.length < KEPT_BYTES) {
            return key;
        }
        byte[] abbreviated = Arrays.copyOf(key, ABBREVIATED_BYTES);
        try {
            System.arraycopy(MessageDigest.getInstance("SHA-256").digest(key), 0, abbreviated, KEPT_BYTES, HASH_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
        return abbreviated;
    }

    /** A bound that is below the stored form of every key from {@code from} on. */
    static byte @Nullable [] lowerBound(byte @Nullable [] from) {
        return from == null || from.length <= KEPT_BYTES ? from : Arrays.copyOf(from, KEPT_BYTES);
    }

    /** A bound that is above the stored form of every key below {@code to}. */
    static byte @Nullable [] upperBound(byte @Nullable [] to) {
        if (to == null || to.length <= KEPT_BYTES) {
            return to;
        }
        byte[] bound = Arrays.copyOf(to, ABBREVIATED_BYTES + 1);
        Arrays.fill(bound, KEPT_BYTES, bound.length, (byte) 0xFF);
        return bound;
    }

    static boolean shareKeptBytes(byte[] one, byte[] other) {
        return Arrays.equals(one, 0, KEPT_BYTES, other, 0, KEPT_BYTES);
    }
}
