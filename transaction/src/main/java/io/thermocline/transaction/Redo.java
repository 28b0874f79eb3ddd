package io.thermocline.transaction;

import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.hot.RowAccess;
import io.thermocline.log.Replay;

/**
 * Applies logged changes at restart. Each replaying thread has its own. Replayed rows need no header and no undo, and
 * those of a store that has been dropped meanwhile are passed over.
 */
public final class Redo implements Replay {
    private final TransactionManager manager;
    private final Repairer repairer;
    private final ValueBuffer row = new ValueBuffer();

    Redo(TransactionManager manager, BufferPool pool) {
        this.manager = manager;
        this.repairer = manager.newRepairer(new RowAccess(pool), new Leaf(pool));
    }

    @Override
    public void put(int store, byte[] key, byte[] value) {
        RowVersion.setInline(row, RowVersion.NO_WRITER, value);
        submit(store, Repair.REDO_ROW, key);
    }

    @Override
    public void delete(int store, byte[] key) {
        row.reset(0);
        submit(store, Repair.REDO_ROW, key);
    }

    @Override
    public void part(int store, byte[] key, long valueId, int index, byte[] bytes) {
        manager.noteValueId(valueId);
        row.set(bytes, 0, bytes.length);
        submit(store, Repair.REDO_PART, LargeValues.key(valueId, index));
    }

    @Override
    public void putLarge(int store, byte[] key, long valueId, int length) {
        RowVersion.setLarge(row, RowVersion.NO_WRITER, new LargeValues.Ref(valueId, length));
        submit(store, Repair.REDO_ROW, key);
    }

    private void submit(int storeId, Repair repair, byte[] key) {
        Store store = manager.stores.find(storeId);
        if (store != null) {
            repairer.submit(store, repair, key, row);
        }
    }
}
