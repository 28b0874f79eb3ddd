package io.thermocline.partitioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.DamageException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/**
 * Reads back the columns that a {@link KeyEncoder} added, given the same types and orders. Bytes that it cannot have
 * written are a {@link DamageException}.
 */
public final class KeyDecoder {
    private final byte[] key;
    private int offset;

    public KeyDecoder(byte[] key) {
        this.key = key;
    }

    /** Passes over the next column if it is NULL, and returns whether it was. */
    public boolean skipNull(KeyOrder order) {
        if (next(0) == KeyEncoder.nullMarker(order)) {
            return true;
        }
        offset--;
        return false;
    }

    public boolean readBoolean(KeyOrder order) {
        int value = next(beginValue(order));
        if (value > 1) {
            throw damage("a boolean is neither false nor true");
        }
        return value == 1;
    }

    public long readLong(KeyOrder order) {
        int mask = beginValue(order);
        long bits = 0;
        for (int i = 0; i < Long.BYTES; i++) {
            bits = bits << Byte.SIZE | next(mask);
        }
        return bits ^ Long.MIN_VALUE;
    }

    public double readDouble(KeyOrder order) {
        return Double.longBitsToDouble(KeyEncoder.flipIfNegative(readLong(order)));
    }

    public byte[] readBytes(KeyOrder order) {
        int mask = beginValue(order);
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        while (true) {
            int b = next(mask);
            if (b == 0) {
                int following = next(mask);
                if (following == 0) {
                    return value.toByteArray();
                }
                if (following != KeyEncoder.AFTER_ZERO) {
                    throw damage("a zero byte is not escaped");
                }
            }
            value.write(b);
        }
    }

    public String readText(KeyOrder order) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(readBytes(order))).toString();
        } catch (CharacterCodingException e) {
            throw damage("a text is not UTF-8");
        }
    }

    /** The number of bytes that the columns read so far take. */
    public int offset() {
        return offset;
    }

    /** Returns the mask for the value's bytes. */
    private int beginValue(KeyOrder order) {
        if (next(0) != KeyEncoder.VALUE) {
            throw damage("a column holds no value");
        }
        return KeyEncoder.mask(order);
    }

    private int next(int mask) {
        if (offset == key.length) {
            throw damage("it ends within a column");
        }
        return (key[offset++] ^ mask) & 0xff;
    }

    private DamageException damage(String problem) {
        return new DamageException(
                "a key of " + key.length + " bytes is damaged before byte " + offset + ": " + problem);
    }
}
