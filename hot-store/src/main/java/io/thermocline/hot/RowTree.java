package io.thermocline.hot;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Entries;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.Intent;
import io.thermocline.io.StoreException;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A tree of rows: one in which space can be won back from version headers before a leaf is split. */
record RowTree(BTree tree, RowTrimmer trimmer) {
    /** Seeks the key, and copies its row if it has one. */
    boolean find(Leaf leaf, byte[] key, Intent intent, ValueBuffer row) {
        return tree.get(leaf, key, intent, row);
    }

    /** Returns whether the sought leaf has room for the row. If not, makes room, and the key must be sought anew. */
    boolean ensureRoom(Leaf leaf, byte[] key, int rowLength, ValueBuffer scratch, int attempt) {
        if (leaf.shortfall(key, rowLength) == 0) {
            return true;
        }
        if (!leaf.isMissing() && !tryTrim(leaf, scratch, attempt)) {
            return false;
        }
        if (leaf.shortfall(key, rowLength) == 0) {
            return true;
        }
        tree.split(leaf, key, rowLength);
        return false;
    }

    private boolean tryTrim(Leaf leaf, ValueBuffer scratch, int attempt) {
        trimmer.refresh();
        return tree.change(leaf, attempt, () -> leaf.trim(trimmer, scratch));
    }

    /** Follows up a removal. */
    void tidy(Leaf leaf, byte[] key) {
        if (leaf.isUnderfull()) {
            try {
                tree.merge(leaf, key);
            } catch (StoreException e) {
                return; // The removal stands, and the next one in this leaf tries again.
            }
        }
    }

    /** Copies a random row of a random leaf. */
    RowStore.@Nullable Pick pick(RowAccess access, RandomGenerator random) {
        Entries entries = access.upper.scratch();
        tree.readAnyLeaf(access.upper, random, entries);
        if (entries.count() == 0) {
            return null;
        }
        int index = random.nextInt(entries.count());
        entries.readValue(index, access.row);
        return new RowStore.Pick(entries.key(index), entries.count());
    }
}
