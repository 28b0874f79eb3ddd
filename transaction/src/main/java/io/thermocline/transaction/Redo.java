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
    private final RowAccess access;
    private final Leaf leaf;
    private final ValueBuffer row = new ValueBuffer();

    Redo(TransactionManager manager, BufferPool pool) {
        this.manager = manager;
        this.access = new RowAccess(pool);
        this.leaf = new Leaf(pool);
    }

    @Override
    public void put(int store, byte[] key, byte[] value) {
        RowVersion.setInline(row, RowVersion.NO_WRITER, value);
        replace(store, key, false);
    }

    @Override
    public void delete(int store, byte[] key) {
        replace(store, key, true);
    }

    @Override
    public void part(int store, byte[] key, long valueId, int index, byte[] bytes) {
        manager.noteValueId(valueId);
        Store target = manager.stores.find(store);
        if (target != null) {
            target.largeValues.putPart(leaf, valueId, index, bytes);
        }
    }

    @Override
    public void putLarge(int store, byte[] key, long valueId, int length) {
        RowVersion.setLarge(row, RowVersion.NO_WRITER, new LargeValues.Ref(valueId, length));
        replace(store, key, false);
    }

    private void replace(int storeId, byte[] key, boolean delete) {
        Store store = manager.stores.find(storeId);
        if (store == null) {
            return;
        }
        for (int attempt = 0; ; attempt++) {
            boolean found = store.rows.locate(access, key);
            if (found && RowVersion.isLarge(access.row())) {
                store.largeValues.remove(leaf, RowVersion.largeValue(access.row()));
            }
            if (delete
                    ? !found || store.rows.tryRemove(access, key, attempt, () -> {})
                    : store.rows.tryPut(access, key, row, attempt, () -> {})) {
                return;
            }
        }
    }
}
