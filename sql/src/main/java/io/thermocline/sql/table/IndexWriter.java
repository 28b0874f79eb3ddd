package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Adds and removes the entries of secondary indexes, and so keeps their unique keys unique. */
final class IndexWriter {
    private final Router router;
    private final Context context;
    private final ValueBuffer existing = new ValueBuffer();
    private final Map<StoredIndex, TableReader> readers = new HashMap<>();

    IndexWriter(Router router, Context context) {
        this.router = router;
        this.context = context;
    }

    /**
     * Returns null, or the entry of the row that is in the way.
     *
     * @param rowIsStored the entry's own row is in its partition already
     */
    StoredIndex.@Nullable Entry add(
            Partition partition, StoredIndex index, StoredIndex.Entry entry, boolean rowIsStored) {
        Place place = partition.placeOf(index);
        Txn transaction = context.transaction();
        if (index.definition().placement().ready()) {
            place.tablespace().admitPut(entry.key().length); // Otherwise its builder sees to the room.
        }
        if (!entry.unique()) {
            transaction.overwrite(place.store(), entry.key(), entry.value());
            return null;
        }
        while (!transaction.putIfAbsent(place.store(), entry.key(), entry.value(), existing)) {
            StoredIndex.Entry holder = new StoredIndex.Entry(entry.key(), existing.toArray(), true);
            // An entry that a dropped partition left behind may be this very one.
            boolean own = rowIsStored && Arrays.equals(holder.value(), entry.value());
            Predicate<View> isLive = view -> isLive(view, partition, index, entry.key());
            // An index that is being built has dead entries too.
            boolean mayBeDead =
                    index.isGlobal() || !index.definition().placement().ready();
            if (!own && (!mayBeDead || holdsNow(isLive))) {
                return holder;
            }
            if (own || lockUnless(isLive, place.store(), entry.key())) {
                transaction.overwrite(place.store(), entry.key(), entry.value());
                return null;
            }
            context.checkCancelled();
        }
        return null;
    }

    /** Adds the entry of a row whose key no snapshot has seen in its partition. Returns false if that takes an {@link #add}. */
    boolean tryAddForUnusedKey(Partition partition, StoredIndex index, StoredIndex.Entry entry) {
        // A global index, or one that is being built, may have entries that no row of this partition accounts for.
        if (entry.unique()
                || index.isGlobal()
                || !index.definition().placement().ready()) {
            return false;
        }
        Place place = partition.placeOf(index);
        place.tablespace().admitPut(entry.key().length);
        context.transaction().putUnused(place.store(), entry.key(), entry.value());
        return true;
    }

    /** While an index is being built, a duplicate row that it has not reached must not take another's entry with it. */
    void remove(Place place, StoredIndex index, StoredIndex.Entry entry) {
        Txn transaction = context.transaction();
        if (entry.unique() && !index.definition().placement().ready()) {
            if (transaction.putIfAbsent(place.store(), entry.key(), entry.value(), existing)
                    || Arrays.equals(existing.toArray(), entry.value())) {
                transaction.erase(place.store(), entry.key(), false);
            }
        } else {
            transaction.erase(place.store(), entry.key(), false);
        }
    }

    /** Whether a global index has this key, and the entry's row still exists. */
    boolean isLive(StoredIndex index, byte[] entryKey) {
        return holdsNow(view -> isLive(view, index, entryKey));
    }

    /** Locks the entry of a global index if its row is gone, and returns whether it did. */
    boolean lockIfDead(StoredIndex index, byte[] entryKey) {
        return lockUnless(
                view -> isLive(view, index, entryKey),
                requireNonNull(index.global).store(),
                entryKey);
    }

    private boolean holdsNow(Predicate<View> test) {
        try (View latest = router.latest()) {
            return test.test(latest);
        }
    }

    private boolean lockUnless(Predicate<View> isLive, Store store, byte[] entryKey) {
        return holdsNow(latest -> !isLive.test(latest)
                && latest.read(store, entryKey, existing)
                && context.transaction().lock(latest, store, entryKey, RowLock.UPDATE, WhenLocked.WAIT, existing)
                        == Outcome.DONE);
    }

    private boolean isLive(View view, Partition partition, StoredIndex index, byte[] entryKey) {
        if (index.isGlobal()) {
            return isLive(view, index, entryKey);
        }
        return view.read(partition.placeOf(index).store(), entryKey, existing)
                && new EntryProof(router.table(), index)
                        .holds(view, partition, new StoredIndex.Entry(entryKey, existing.toArray(), true));
    }

    private boolean isLive(View view, StoredIndex index, byte[] entryKey) {
        TableReader reader = readers.get(index);
        if (reader == null || !reader.reads(router.table())) {
            reader = new TableReader(router.table(), index, TableReader.Demand.ROWS, context);
            readers.put(index, reader);
        }
        try {
            return reader.findGlobalEntry(view, entryKey);
        } finally {
            reader.close();
        }
    }
}
