package io.thermocline.btree;

import io.thermocline.buffer.BufferPool;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The entries from one index up to another, as one node between two fences. */
record Cut(Entries entries, int level, int from, int to, byte[] lowerFence, byte @Nullable [] upperFence) {
    /** The fence to put before an entry. */
    static byte[] fenceBefore(Entries entries, int level, int index) {
        return level > 0 ? entries.key(index) : separator(entries.key(index - 1), entries.key(index));
    }

    /** The shortest key above {@code left} and not above {@code right}. */
    static byte[] separator(byte[] left, byte[] right) {
        return Arrays.copyOf(right, Arrays.mismatch(left, right) + 1);
    }

    int freeBytes() {
        int prefix = Node.prefixLength(lowerFence, upperFence);
        int free = Node.SIZE - Node.HEADER_BYTES - lowerFence.length - (upperFence == null ? 0 : upperFence.length);
        for (int i = from; i < to; i++) {
            int suffix = i == from && level > 0 ? 0 : entries.keyLength(i) - prefix;
            free -= Node.entryBytes(suffix, entries.valueLength(i));
        }
        return free;
    }

    boolean fits() {
        return freeBytes() >= 0;
    }

    /** Makes a latched frame this node. */
    void writeTo(BufferPool pool, int frame) {
        Node node = Node.at(pool.frames(), frame);
        node.format(level, lowerFence, upperFence);
        node.fill(entries, from, to);
        pool.adoptChildren(frame);
    }
}
