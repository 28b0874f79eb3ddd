package io.thermocline.btree;

import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Visit;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import org.jspecify.annotations.Nullable;

/**
 * A reusable handle on the place of one key in one leaf, positioned by {@link BTree#seek}. It holds no latch: what it
 * says is true only while {@link #isValid} holds, or from a successful {@link #tryChange} until {@link #unlatch}. One
 * thread uses it at a time.
 */
public final class Leaf extends Visit {
    /** Finds bytes at the start of a value that are no longer needed. */
    public interface Trimmer {
        /** Whether a value that starts with this byte is worth a look. */
        boolean mayTrim(byte first);

        /** Rewrites the value so that it can do without its first bytes, and returns their number. */
        int trim(byte[] value);
    }

    private final BufferPool pool;
    private final Frames frames;
    private final Latches latches;
    private @Nullable Entries scratch;

    /** The key's slot, or the complement of the slot where it belongs. */
    int index;
    /** The anchor's frame, at the root. */
    int parent;

    long parentVersion;
    /** The slot of this node in its parent, or -1 at the root. */
    int indexInParent;
    /** The tree has no node of the level that was sought, and this stands at its anchor. */
    boolean missing;

    boolean wasUnswizzled;
    /** The tree of the leaf at which a seek has left this handle; null if it has moved since. */
    @Nullable
    BTree tree;

    public Leaf(BufferPool pool) {
        this.pool = pool;
        this.frames = pool.frames();
        this.latches = pool.latches();
    }

    public boolean found() {
        return index >= 0;
    }

    /** Whether the tree has no leaf at all, and so no room. */
    public boolean isMissing() {
        return missing;
    }

    /** Whether the last descent found the leaf on disk, read ahead, or on its way out of the pool. */
    public boolean wasUnswizzled() {
        return wasUnswizzled;
    }

    /** Whether the leaf is as it was when it was sought. */
    public boolean isValid() {
        return latches.validate(frame, version);
    }

    /** Copies the value of a key that was found, and returns whether the copy is valid. */
    public boolean readValue(ValueBuffer value) {
        node().readValue(index, value);
        return isValid();
    }

    /** Copies the whole leaf, unless it has changed. */
    public boolean readEntries(Entries entries) {
        return readEntries(Node.LOWEST_KEY, null, entries);
    }

    /** Copies the fences, and the entries from {@code from} up to {@code to}: a range that reaches into this leaf. */
    boolean readEntries(byte[] from, byte @Nullable [] to, Entries entries) {
        if (missing) {
            entries.clear();
            return isValid();
        }
        if (!latches.tryShare(frame, version)) {
            return false;
        }
        try {
            Node node = node();
            entries.startAt(node.lowerFence());
            node.copyTo(
                    entries, node.countBelow(from, 0), to == null ? node.count() : node.countBelow(to, node.count()));
            return true;
        } finally {
            latches.unshare(frame);
        }
    }

    /** How many more bytes the leaf would need to give the key a value of this length; none if it fits. */
    public int shortfall(byte[] key, int valueLength) {
        if (missing) {
            return Node.entryBytes(key.length, valueLength);
        }
        Node node = node();
        int needed = found() ? valueLength - node.valueLength(index) : node.bytesFor(key, valueLength);
        return Math.max(0, needed - node.freeBytes());
    }

    /** The space that an entry takes; for latched leaves, or as an estimate. */
    public int bytesOf(int entry) {
        return node().bytesOf(entry);
    }

    /** Whether it is worth calling {@link BTree#merge}. */
    public boolean isUnderfull() {
        return Merger.isUnderfull(node());
    }

    /** Latches the leaf, unless it has changed. The caller is inside the gate. */
    public boolean tryChange() {
        return pool.tryChange(frame, version);
    }

    /** Ends a change. The handle stays valid until the next. */
    public void unlatch() {
        version = latches.unlatch(frame);
    }

    /** Sets the key's value, for which there is room. */
    public void put(byte[] key, byte[] value, int length) {
        if (found()) {
            node().replaceValue(index, value, 0, length);
        } else {
            index = ~index;
            node().insert(index, key, value, 0, length);
        }
    }

    /** Removes the key, which was found. */
    public void remove() {
        node().remove(index);
        index = ~index;
    }

    /** Removes another entry than the key's, which was not found. */
    public void removeOther(int entry) {
        node().remove(entry);
        if (entry < ~index) {
            index = ~(~index - 1);
        }
    }

    /** Shortens every value that {@code trimmer} can, and returns whether there was one. */
    public boolean trim(Trimmer trimmer, ValueBuffer value) {
        Node node = node();
        boolean trimmed = false;
        for (int entry = node.count() - 1; entry >= 0; entry--) {
            if (trimmer.mayTrim(node.firstValueByte(entry))) {
                node.readValue(entry, value);
                int spare = trimmer.trim(value.bytes());
                if (spare > 0) {
                    node.replaceValue(entry, value.bytes(), spare, value.length() - spare);
                    trimmed = true;
                }
            }
        }
        return trimmed;
    }

    /** Space to copy entries to, which a split or merge through this handle overwrites. */
    public Entries scratch() {
        if (scratch == null) {
            scratch = new Entries();
        }
        return scratch;
    }

    Node node() {
        return Node.at(frames, frame);
    }

    int frame() {
        return frame;
    }

    long version() {
        return version;
    }

    /** Saves a descent, if a change follows a read of its row or an insert beside it. */
    @SuppressWarnings("ReferenceEquality")
    boolean trySeekInPlace(BTree sought, byte[] key) {
        if (tree != sought || !isValid()) {
            return false;
        }
        Node node = node();
        if (!node.covers(key)) {
            return false;
        }
        index = node.search(key);
        return isValid();
    }

    void standAt(int frame, long version) {
        this.tree = null;
        this.frame = frame;
        this.version = version;
    }

    boolean isRoot() {
        return indexInParent < 0;
    }
}
