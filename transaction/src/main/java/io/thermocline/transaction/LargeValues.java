package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.Intent;
import java.nio.ByteBuffer;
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

    private static byte[] key(long id, int part) {
        return ByteBuffer.allocate(KEY_BYTES).putLong(id).putInt(part).array();
    }

    void putPart(Leaf leaf, long id, int part, byte[] bytes) {
        tree.put(leaf, key(id, part), bytes, bytes.length);
    }

    /** The whole value, or null if it has been purged. */
    byte @Nullable [] read(Leaf leaf, Ref ref) {
        byte[] value = new byte[ref.length()];
        ValueBuffer buffer = new ValueBuffer();
        Intent intent = ref.parts() > READ_AHEAD_PARTS ? Intent.SCAN : Intent.READ;
        for (int part = 0, requested = 1; part < ref.parts(); part++) {
            while (requested < Math.min(ref.parts(), part + READ_AHEAD_PARTS)) {
                tree.prefetch(leaf, key(ref.id(), requested++));
            }
            if (!tree.get(leaf, key(ref.id(), part), intent, buffer)) {
                return null;
            }
            System.arraycopy(buffer.bytes(), 0, value, part * PART_BYTES, buffer.length());
        }
        return value;
    }

    /** Removes whichever parts exist. */
    void remove(Leaf leaf, Ref ref) {
        for (int part = 0; part < ref.parts(); part++) {
            tree.remove(leaf, key(ref.id(), part));
        }
    }
}
