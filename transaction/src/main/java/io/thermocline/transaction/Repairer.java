package io.thermocline.transaction;

import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.hot.RowAccess;
import io.thermocline.swizzling.Gate;

/** Makes one thread's {@link Repair}s: at once, or by way of the {@link Backlog} if the store is away. */
final class Repairer {
    private final Backlog backlog;
    private final Snapshots snapshots;
    private final Gate gate;
    private final RowAccess access;
    private final Leaf leaf;

    Repairer(Backlog backlog, Snapshots snapshots, Gate gate, RowAccess access, Leaf leaf) {
        this.backlog = backlog;
        this.snapshots = snapshots;
        this.gate = gate;
        this.access = access;
        this.leaf = leaf;
    }

    /** {@code row} is empty where there is none, and must not be the access's own. */
    void submit(Store store, Repair repair, byte[] key, ValueBuffer row) {
        if (store.away) {
            backlog.add(leaf, store, repair, key, row);
        } else {
            apply(store, repair, key, row);
        }
    }

    void apply(Store store, Repair repair, byte[] key, ValueBuffer row) {
        switch (repair) {
            case RESTORE_ROW -> restore(store, key, row, () -> {});
            case REDO_ROW -> redo(store, key, row);
            case REDO_PART -> store.largeValues.tree().put(leaf, key, row.bytes(), row.length());
            case FREE_VALUE -> store.largeValues.remove(leaf, RowVersion.largeValue(row));
            case PURGE_ROW -> removeIfDead(store, key);
        }
    }

    /** Makes a {@link Repair#RESTORE_ROW}, and runs {@code alongside} in the same pass through the gate. */
    void restore(Store store, byte[] key, ValueBuffer before, Runnable alongside) {
        // The purger may have come for a tombstone while our row covered it, and will not come again.
        boolean keep = before.length() > 0 && !Purger.isDead(before, snapshots);
        for (int attempt = 0; ; attempt++) {
            boolean found = store.rows.locate(access, key);
            if (!keep && !found) {
                insideGate(alongside);
                return;
            }
            if (keep
                    ? store.rows.tryPut(access, key, before, attempt, alongside)
                    : store.rows.tryRemove(access, key, attempt, alongside)) {
                break;
            }
        }
        if (keep && Purger.isDead(before, snapshots)) {
            removeIfDead(store, key);
        }
    }

    private void redo(Store store, byte[] key, ValueBuffer row) {
        LargeValues.Ref value = row.length() > 0 && RowVersion.isLarge(row) ? RowVersion.largeValue(row) : null;
        for (int attempt = 0; ; attempt++) {
            // The old row matters only if it may have a large value to free.
            boolean isBlind = row.length() > 0 && store.largeValues.tree().pages() == 0;
            boolean found = isBlind ? store.rows.locateBlindly(access, key) : store.rows.locate(access, key);
            if (found
                    && RowVersion.isLarge(access.row())
                    && !RowVersion.largeValue(access.row()).equals(value)) {
                store.largeValues.remove(leaf, RowVersion.largeValue(access.row()));
            }
            if (row.length() == 0
                    ? !found || store.rows.tryRemove(access, key, attempt, () -> {})
                    : store.rows.tryPut(access, key, row, attempt, () -> {})) {
                return;
            }
        }
    }

    private void removeIfDead(Store store, byte[] key) {
        int attempt = 0;
        while (store.rows.locate(access, key)
                && Purger.isDead(access.row(), snapshots)
                && !store.rows.tryRemove(access, key, attempt, () -> {})) {
            attempt++;
        }
    }

    void insideGate(Runnable change) {
        int ticket = gate.enter();
        change.run();
        gate.leave(ticket);
    }
}
