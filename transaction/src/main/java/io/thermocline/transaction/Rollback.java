package io.thermocline.transaction;

import io.thermocline.btree.Leaf;
import io.thermocline.hot.RowAccess;
import java.util.function.BiFunction;

/** Takes back a transaction's changes, newest first. Each step is atomic, so a checkpoint may fall between any two. */
final class Rollback {
    private final Stores stores;
    private final BiFunction<RowAccess, Leaf, Repairer> repairers;
    private final Runnable pace;

    Rollback(Stores stores, BiFunction<RowAccess, Leaf, Repairer> repairers, Runnable pace) {
        this.pace = pace;
        this.stores = stores;
        this.repairers = repairers;
    }

    /** Undoes the transaction's records from {@code offset} on. After a failure it may be called again. */
    void to(Slot slot, long offset, boolean afterRestart) {
        UndoLog undo = slot.undo;
        UndoRecord record = slot.record;
        Repairer repairer = repairers.apply(slot.access, slot.leaf);
        Runnable unlink = () -> undo.unlink(record);
        while (undo.lastRecord() >= offset) {
            pace.run();
            undo.readExisting(undo.lastRecord(), slot.leaf, record);
            Store store = stores.find(record.store());
            record.readBefore(slot.newRow);
            if (store != null && record.has(UndoRecord.CREATES_STORE | UndoRecord.DROPS_STORE)) {
                repairer.insideGate(() -> {
                    undoDefinition(store, record);
                    unlink.run();
                });
            } else if (store == null || (afterRestart && !store.kind.isLogged())) {
                repairer.insideGate(unlink);
            } else if (store.away || record.has(UndoRecord.CREATES_VALUE)) {
                Repair repair = record.has(UndoRecord.CREATES_VALUE) ? Repair.FREE_VALUE : Repair.RESTORE_ROW;
                repairer.submit(store, repair, record.key(), slot.newRow);
                repairer.insideGate(unlink);
            } else {
                repairer.restore(store, record.key(), slot.newRow, unlink);
            }
        }
    }

    private void undoDefinition(Store store, UndoRecord record) {
        if (record.has(UndoRecord.CREATES_STORE)) {
            stores.drop(store);
        } else {
            store.dropper = RowVersion.NO_WRITER;
        }
    }
}
