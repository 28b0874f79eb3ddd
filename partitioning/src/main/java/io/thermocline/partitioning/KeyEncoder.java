package io.thermocline.partitioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import java.util.Arrays;

/**
 * Builds keys of at most 64 KiB whose unsigned byte order is the order of their columns. One thread at a time uses it.
 *
 * <pre>
 * column   0 for a NULL that sorts first, 2 for one that sorts last, or 1 and a value;
 *          in a descending column, every bit of the value is inverted
 * boolean  0 or 1
 * long     8 bytes, highest first, with the sign bit inverted
 * double   its IEEE 754 bits as a long, with all but the sign bit inverted if it is negative
 * bytes    the bytes with 255 after each 0, then 0 0
 * text     its UTF-8 as bytes, which sorts by code point
 * </pre>
 *
 * No column is a prefix of another, so the keys that share their first columns share a prefix.
 */
public final class KeyEncoder {
    static final int VALUE = 1;
    static final int AFTER_ZERO = 0xff;

    private static final int MAX_BYTES = 64 * 1024;

    private byte[] key = new byte[32];
    private int length;

    static int nullMarker(KeyOrder order) {
        return order.hasNullsFirst() ? VALUE - 1 : VALUE + 1;
    }

    static int mask(KeyOrder order) {
        return order.isDescending() ? 0xff : 0;
    }

    /** Turns sign and magnitude into two's complement order, and back. */
    static long flipIfNegative(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    public KeyEncoder addNull(KeyOrder order) {
        put(nullMarker(order));
        return this;
    }

    public KeyEncoder addBoolean(boolean value, KeyOrder order) {
        put(VALUE);
        put((value ? 1 : 0) ^ mask(order));
        return this;
    }

    public KeyEncoder addLong(long value, KeyOrder order) {
        put(VALUE);
        for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            put((int) ((value ^ Long.MIN_VALUE) >>> shift) ^ mask(order));
        }
        return this;
    }

    /** As in PostgreSQL, -0 equals 0, and all NaNs are equal and above infinity. */
    public KeyEncoder addDouble(double value, KeyOrder order) {
        return addLong(flipIfNegative(Double.doubleToLongBits(value == 0 ? 0 : value)), order);
    }

    public KeyEncoder addBytes(byte[] value, KeyOrder order) {
        int mask = mask(order);
        put(VALUE);
        for (byte b : value) {
            put(b ^ mask);
            if (b == 0) {
                put(AFTER_ZERO ^ mask);
            }
        }
        put(mask);
        put(mask);
        return this;
    }

    /** Refuses half a surrogate pair, which UTF-8 cannot hold. */
    public KeyEncoder addText(String value, KeyOrder order) {
        if (value.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
            throw new RefusedException(SqlState.INVALID_PARAMETER, "text in a key holds half of a surrogate pair");
        }
        return addBytes(value.getBytes(UTF_8), order);
    }

    public byte[] toBytes() {
        return Arrays.copyOf(key, length);
    }

    /** Starts a new key. */
    public KeyEncoder reset() {
        length = 0;
        return this;
    }

    private void put(int b) {
        if (length == key.length) {
            if (length == MAX_BYTES) {
                throw new RefusedException(
                        SqlState.LIMIT_EXCEEDED, "an encoded key can have at most " + Sizes.format(MAX_BYTES));
            }
            key = Arrays.copyOf(key, 2 * length);
        }
        key[length++] = (byte) b;
    }
}
