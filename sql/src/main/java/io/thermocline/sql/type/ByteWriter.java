package io.thermocline.sql.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.Arrays;
import java.util.Objects;

/** A growing array of bytes, meant to be reset and used again. {@link ByteReader} reads what it writes. */
public final class ByteWriter {
    private static final int MAX_BYTES = 1 << 30;
    private static final int MAX_VARINT_BYTES = 10;

    private byte[] bytes = new byte[64];
    private int length;

    public void reset() {
        length = 0;
    }

    /** Drops all but the first bytes. */
    public void truncate(int newLength) {
        length = Objects.checkIndex(newLength, length + 1);
    }

    public int length() {
        return length;
    }

    /** The array itself, good up to {@link #length} and until the next write. */
    public byte[] array() {
        return bytes;
    }

    public byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }

    public void writeByte(int value) {
        reserve(1);
        bytes[length++] = (byte) value;
    }

    public void writeBytes(byte[] source, int offset, int count) {
        reserve(count);
        System.arraycopy(source, offset, bytes, length, count);
        length += count;
    }

    /** Writes an unsigned number, seven bits to a byte from the lowest; the top bit says that more follow. */
    public void writeVarint(long value) {
        reserve(MAX_VARINT_BYTES);
        long rest = value;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes[length++] = (byte) (rest | 0x80);
        }
        bytes[length++] = (byte) rest;
    }

    /** Writes 0, -1, 1, -2... as the varints 0, 1, 2, 3... */
    public void writeSignedVarint(long value) {
        writeVarint((value << 1) ^ (value >> 63));
    }

    /** Writes the lowest {@code count} bytes of a number, highest first. */
    public void writeFixed(long value, int count) {
        reserve(count);
        for (int shift = (count - 1) * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            bytes[length++] = (byte) (value >>> shift);
        }
    }

    /** Writes a varint length and the bytes. */
    public void writeBlob(byte[] value) {
        writeVarint(value.length);
        writeBytes(value, 0, value.length);
    }

    /** Writes a text as the blob of its UTF-8. */
    public void writeString(String text) {
        int start = length;
        writeVarint(text.length());
        if (!tryAscii(text, text.length())) {
            length = start;
            writeBlob(text.getBytes(UTF_8));
        }
    }

    /** Writes the UTF-8 of the first {@code chars} of a text, and no length. */
    void writeUtf8(String text, int chars) {
        if (!tryAscii(text, chars)) {
            byte[] encoded = text.substring(0, chars).getBytes(UTF_8);
            writeBytes(encoded, 0, encoded.length);
        }
    }

    private boolean tryAscii(String text, int chars) {
        reserve(chars);
        byte[] target = bytes;
        int start = length;
        for (int i = 0; i < chars; i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                return false;
            }
            target[start + i] = (byte) c;
        }
        length += chars;
        return true;
    }

    /** Flips every bit written from {@code start} on, which reverses the order of prefix-free keys. */
    void invertFrom(int start) {
        for (int i = start; i < length; i++) {
            bytes[i] = (byte) ~bytes[i];
        }
    }

    private void reserve(int count) {
        if (count > bytes.length - length) {
            grow((long) length + count);
        }
    }

    private void grow(long needed) {
        if (needed > MAX_BYTES) {
            throw new SqlException(SqlState.LIMIT_EXCEEDED, "row is too big: maximum size " + MAX_BYTES);
        }
        bytes = Arrays.copyOf(bytes, Math.clamp(2L * bytes.length, (int) needed, MAX_BYTES));
    }
}
