package io.thermocline.sql.spill;

import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A view of a key and, right behind it, a value. Whoever hands one out moves it on at the next call. */
public final class Entry {
    private static final byte[] EMPTY = {};
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    byte[] bytes = EMPTY;
    int start;
    int keyBytes;
    int valueBytes;
    private final ByteReader reader = new ByteReader();

    /** Views all that has been written, of which the first {@code keyLength} bytes are the key. */
    public Entry view(ByteWriter written, int keyLength) {
        return view(written.array(), 0, keyLength, written.length() - keyLength);
    }

    Entry view(byte[] array, int offset, int keyLength, int valueLength) {
        bytes = array;
        start = offset;
        keyBytes = keyLength;
        valueBytes = valueLength;
        return this;
    }

    /** Lets go of the bytes, which an idle statement must not keep alive. */
    public void forget() {
        view(EMPTY, 0, 0, 0);
        reader.reset(EMPTY, 0, 0);
    }

    int length() {
        return keyBytes + valueBytes;
    }

    public ByteReader value() {
        reader.reset(bytes, start + keyBytes, start + length());
        return reader;
    }

    public void writeKey(ByteWriter out) {
        out.writeBytes(bytes, start, keyBytes);
    }

    Entry copyOfKey() {
        return new Entry().view(Arrays.copyOfRange(bytes, start, start + keyBytes), 0, keyBytes, 0);
    }

    public boolean hasKeyOf(Entry other) {
        return Arrays.equals(bytes, start, start + keyBytes, other.bytes, other.start, other.start + other.keyBytes);
    }

    public int compareKeys(Entry other) {
        return Arrays.compareUnsigned(
                bytes, start, start + keyBytes, other.bytes, other.start, other.start + other.keyBytes);
    }

    /** A hash of the key. Hash tables use its low half, so those who split their input use the high one. */
    public long hash() {
        return hashOfFirst(keyBytes);
    }

    long hashOfFirst(int count) {
        long hash = count;
        int at = start;
        int end = start + count;
        for (; at + Long.BYTES <= end; at += Long.BYTES) {
            hash = mix(hash ^ (long) LONGS.get(bytes, at));
        }
        long rest = 1;
        for (; at < end; at++) {
            rest = (rest << Byte.SIZE) | (bytes[at] & 0xFF);
        }
        return mix(hash ^ rest);
    }

    private static long mix(long value) {
        long bits = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }
}
