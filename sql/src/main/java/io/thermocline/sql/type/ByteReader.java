package io.thermocline.sql.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.DamageException;
import java.util.Arrays;
import java.util.Objects;

/** Reads what a {@link ByteWriter} wrote. Bytes that end too soon are a {@link DamageException}. */
public final class ByteReader {
    private static final byte[] EMPTY = {};

    private byte[] bytes;
    private int position;
    private int end;

    public ByteReader() {
        this(EMPTY);
    }

    public ByteReader(byte[] bytes) {
        this.bytes = bytes;
        this.end = bytes.length;
    }

    public void reset(byte[] bytes, int offset, int end) {
        this.bytes = bytes;
        this.position = Objects.checkFromToIndex(offset, end, bytes.length);
        this.end = end;
    }

    public boolean hasMore() {
        return position < end;
    }

    public int position() {
        return position;
    }

    public void skip(int count) {
        take(count);
    }

    /** The next byte, from 0 to 255. */
    public int readByte() {
        return bytes[take(1)] & 0xFF;
    }

    public long readVarint() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = bytes[take(1)];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw damaged("a number does not end");
    }

    public long readSignedVarint() {
        long folded = readVarint();
        return (folded >>> 1) ^ -(folded & 1);
    }

    public long readFixed(int count) {
        long value = 0;
        for (int i = take(count); i < position; i++) {
            value = (value << Byte.SIZE) | (bytes[i] & 0xFF);
        }
        return value;
    }

    /** Reads a varint that counts things of at least a byte each, which must all be there. */
    public int readCount() {
        long count = readVarint();
        if (count < 0 || count > end - position) {
            throw damaged("a length runs past the end");
        }
        return (int) count;
    }

    public byte[] readBlob() {
        int start = take(readCount());
        return Arrays.copyOfRange(bytes, start, position);
    }

    public String readString() {
        int start = take(readCount());
        return new String(bytes, start, position - start, UTF_8);
    }

    private int take(int count) {
        int start = position;
        if (count < 0 || count > end - start) {
            throw damaged("it ends too soon");
        }
        position = start + count;
        return start;
    }

    DamageException damaged(String problem) {
        return new DamageException("a stored value is damaged at byte " + position + " of " + end + ": " + problem);
    }
}
