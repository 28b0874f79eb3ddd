package io.thermocline.btree;

import java.util.Arrays;

/** A reusable array that holds a value in its first {@link #length} bytes. */
public final class ValueBuffer {
    private byte[] bytes = new byte[64];
    private int length;

    public byte[] bytes() {
        return bytes;
    }

    public int length() {
        return length;
    }

    /** Sets the length, discarding the contents, and returns the array to fill. */
    public byte[] reset(int length) {
        if (length > bytes.length) {
            bytes = new byte[Math.max(length, bytes.length * 2)];
        }
        this.length = length;
        return bytes;
    }

    public void set(byte[] source, int offset, int length) {
        System.arraycopy(source, offset, reset(length), 0, length);
    }

    /** Removes the first {@code count} bytes. */
    public void drop(int count) {
        if (count > 0) {
            length -= count;
            System.arraycopy(bytes, count, bytes, 0, length);
        }
    }

    public byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }
}
