package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.swizzling.Gate;

/** Takes back a transaction's changes, newest first. Each step is atomic, so a checkpoint may fall between any two. */
final class Rollback {
    private final Stores stores;
    private final Snapshots snapshots;
    private final Gate gate;

    Rollback(Stores stores, Snapshots snapshots, Gate gate) {
        this.stores = stores;
        this.snapshots = snapshots;
        this.gate = gate;
    }

    /** Undoes the transaction's records from {@code offset} on. After a failure it may be called again. */
    void to(Slot slot, long offset, boolean afterRestart) {
        UndoLog undo = slot.undo;
        UndoRecord record = slot.record;
        Runnable unlink = () -> undo.unlink(record);
        while (undo.lastRecord() >= offset) {
            undo.readExisting(undo.lastRecord(), slot.leaf, record);
            Store store = stores.find(record.store());
            boolean existed = record.readBefore(slot.newRow);
            if (store != null && record.has(UndoRecord.CREATES_STORE)) {
                insideGate(() -> {
                    stores.drop(store);
                    unlink.run();
                });
            } else if (store == null
                    || record.has(UndoRecord.DROPS_STORE)
                    || (afterRestart && !store.kind.isLogged())) {
                insideGate(unlink);
            } else if (record.has(UndoRecord.CREATES_VALUE)) {
                store.largeValues.remove(slot.leaf, RowVersion.largeValue(slot.newRow));
                insideGate(unlink);
            } else {
                restore(slot, store, record.key(), existed, unlink);
            }
        }
    }

    private void restore(Slot slot, Store store, byte[] key, boolean existed, Runnable unlink) {
        ValueBuffer before = slot.newRow;
        // The purger may have come for a tombstone while our row covered it, and will not come again.
        boolean keep = existed && !Purger.isDead(before, snapshots);
        for (int attempt = 0; ; attempt++) {
            boolean found = store.rows.locate(slot.access, key);
            if (!keep && !found) {
                insideGate(unlink);
                return;
            }
            if (keep
                    ? store.rows.tryPut(slot.access, key, before, attempt, unlink)
                    : store.rows.tryRemove(slot.access, key, attempt, unlink)) {
                break;
            }
        }
        if (keep && Purger.isDead(before, snapshots)) {
            Purger.removeIfDead(store, key, slot.access, snapshots);
        }
    }

    private void insideGate(Runnable change) {
        int ticket = gate.enter();
        change.run();
        gate.leave(ticket);
    }
}
