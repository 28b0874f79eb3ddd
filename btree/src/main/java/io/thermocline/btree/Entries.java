package io.thermocline.btree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A reusable copy on the heap of the entries of neighbouring nodes, in key order, with the fences around them. */
public final class Entries {
    private byte[] bytes = new byte[0];
    /** Entry {@code i} has its key from bound {@code 2i} and its value from bound {@code 2i + 1}. */
    private int[] bounds = new int[1];

    private int count;
    private byte[] lowerFence = Node.LOWEST_KEY;
    private byte @Nullable [] upperFence;

    public int count() {
        return count;
    }

    /** The least key that these nodes could hold. */
    public byte[] lowerFence() {
        return lowerFence;
    }

    /** The least key of the next node, or null if there is none. */
    public byte @Nullable [] upperFence() {
        return upperFence;
    }

    /** The array that holds all keys and values. */
    public byte[] bytes() {
        return bytes;
    }

    public int keyOffset(int index) {
        return bounds[2 * index];
    }

    public int keyLength(int index) {
        return valueOffset(index) - keyOffset(index);
    }

    public int valueOffset(int index) {
        return bounds[2 * index + 1];
    }

    public int valueLength(int index) {
        return keyOffset(index + 1) - valueOffset(index);
    }

    public byte[] key(int index) {
        return Arrays.copyOfRange(bytes, keyOffset(index), valueOffset(index));
    }

    public void readValue(int index, ValueBuffer value) {
        value.set(bytes, valueOffset(index), valueLength(index));
    }

    public int compareKey(int index, byte[] key) {
        return Arrays.compareUnsigned(bytes, keyOffset(index), valueOffset(index), key, 0, key.length);
    }

    public int compareKey(int index, Entries other, int otherIndex) {
        return Arrays.compareUnsigned(
                bytes,
                keyOffset(index),
                valueOffset(index),
                other.bytes,
                other.keyOffset(otherIndex),
                other.valueOffset(otherIndex));
    }

    /** The number of entries whose keys are less than {@code key}. */
    public int countBelow(byte[] key) {
        int low = 0;
        int high = count;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (compareKey(middle, key) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Makes this the copy of an empty tree. */
    public void clear() {
        startAt(Node.LOWEST_KEY);
    }

    void startAt(byte[] lowerFence) {
        this.count = 0;
        this.lowerFence = lowerFence;
        this.upperFence = null;
    }

    void endAt(byte @Nullable [] upperFence) {
        this.upperFence = upperFence;
    }

    /** Adds an entry, and returns where in {@link #bytes} to write its key and then its value. */
    int append(int keyLength, int valueLength) {
        int start = keyOffset(count);
        int end = start + keyLength + valueLength;
        // A key's head is written whole, even where the key is shorter.
        if (end + Node.HEAD_BYTES > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(end + Node.HEAD_BYTES, bytes.length * 2));
        }
        if (2 * count + 2 >= bounds.length) {
            bounds = Arrays.copyOf(bounds, 4 * count + 33);
        }
        bounds[2 * count + 1] = start + keyLength;
        bounds[2 * count + 2] = end;
        count++;
        return start;
    }
}
