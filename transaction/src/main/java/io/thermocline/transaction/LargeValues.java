package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.Intent;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The values of one store that are too long for a leaf, cut into parts of a page each. They live in a tree of their
 * own, keyed by value id and part number, so they are paged, checkpointed and read ahead like everything else, and a
 * row moves between tiers without them. A value is written once and never changed.
 */
record LargeValues(BTree tree) {
    private static final int KEY_BYTES = Long.BYTES + Integer.BYTES;
    static final int PART_BYTES = BTree.maxValueBytes(KEY_BYTES, KEY_BYTES);

    private static final int READ_AHEAD_PARTS = 8;

    /** What a row holds in place of a large value. */
    record Ref(long id, int length) {
        int parts() {
            return Math.ceilDiv(length, PART_BYTES);
        }
    }

    static byte[] key(long id, int part) {
        return ByteBuffer.allocate(KEY_BYTES).putLong(id).putInt(part).array();
    }

    void putPart(Leaf leaf, long id, int part, byte[] bytes) {
        tree.put(leaf, key(id, part), bytes, bytes.length);
    }

    /** The whole value, in the array that {@code space} gives for its length; or null if it has been purged. */
    byte @Nullable [] read(Leaf leaf, Ref ref, IntFunction<byte[]> space) {
        byte[] value = allocate(space, ref.length());
        ValueBuffer buffer = new ValueBuffer();
        Intent intent = ref.parts() > READ_AHEAD_PARTS ? Intent.SCAN : Intent.READ;
        for (int part = 0; part < ref.parts(); part++) {
            readAhead(leaf, ref, part);
            if (!tree.get(leaf, key(ref.id(), part), intent, buffer)) {
                return null;
            }
            System.arraycopy(buffer.bytes(), 0, value, part * PART_BYTES, buffer.length());
        }
        return value;
    }

    private static byte[] allocate(IntFunction<byte[]> space, int length) {
        try {
            return space.apply(length);
        } catch (OutOfMemoryError e) {
            throw new RefusedException(
                    SqlState.OUT_OF_MEMORY,
                    "the Java heap has no room for a value of " + length + " bytes; raise -Xmx");
        }
    }

    /** Removes whichever parts exist. */
    void remove(Leaf leaf, Ref ref) {
        for (int part = 0; part < ref.parts(); part++) {
            readAhead(leaf, ref, part);
            tree.remove(leaf, key(ref.id(), part));
        }
    }

    /** Asks for the parts that have come within reach at this one. */
    private void readAhead(Leaf leaf, Ref ref, int part) {
        int end = Math.min(ref.parts(), part + READ_AHEAD_PARTS + 1);
        for (int next = part == 0 ? 1 : part + READ_AHEAD_PARTS; next < end; next++) {
            tree.prefetch(leaf, key(ref.id(), next));
        }
    }
}
