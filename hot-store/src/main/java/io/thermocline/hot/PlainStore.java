package io.thermocline.hot;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.TreeState;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.Intent;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Rows in a single tree: the store of disk, memory and volatile tablespaces. */
public final class PlainStore implements RowStore {
    private final RowTree rows;
    private final boolean inMemory;
    private final Heat heat = new Heat();

    public PlainStore(BTree tree, boolean inMemory, RowTrimmer trimmer) {
        this.rows = new RowTree(tree, trimmer);
        this.inMemory = inMemory;
    }

    @Override
    public boolean read(RowAccess access, byte[] key) {
        long faults = access.faults();
        boolean found = rows.find(access.upper, key, Intent.READ, access.row);
        access.countLookup(heat, faults);
        return found;
    }

    @Override
    public boolean locate(RowAccess access, byte[] key) {
        long faults = access.faults();
        boolean found = rows.find(access.upper, key, Intent.WRITE, access.row);
        access.countMiss(heat, faults);
        return found;
    }

    @Override
    public boolean tryPut(RowAccess access, byte[] key, ValueBuffer row, int attempt, Runnable alongside) {
        Leaf leaf = access.upper;
        return rows.ensureRoom(leaf, key, row.length(), access.scratch, attempt)
                && rows.tree().change(leaf, attempt, () -> {
                    leaf.put(key, row.bytes(), row.length());
                    alongside.run();
                });
    }

    @Override
    public boolean tryRemove(RowAccess access, byte[] key, int attempt, Runnable alongside) {
        Leaf leaf = access.upper;
        boolean removed = rows.tree().change(leaf, attempt, () -> {
            leaf.remove();
            alongside.run();
        });
        if (removed) {
            rows.tidy(leaf, key);
        }
        return removed;
    }

    @Override
    public RowCursor scan(RowAccess access, byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        return new RowCursor(access.upper, rows.tree(), null, from, to, descending);
    }

    @Override
    public @Nullable Pick pick(RowAccess access, RandomGenerator random) {
        return rows.pick(access, random);
    }

    @Override
    public Heat heat() {
        return heat;
    }

    @Override
    public List<BTree> trees() {
        return List.of(rows.tree());
    }

    @Override
    public void abandon() {
        rows.tree().abandon();
    }

    @Override
    public RowStoreState state() {
        return new RowStoreState(rows.tree().state(), TreeState.EMPTY, null);
    }

    @Override
    public long hotPages() {
        return inMemory ? rows.tree().pages() : 0;
    }
}
