package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.spill.Sorter;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Fills an index that writers already keep up, in the order of its keys and without locking a row.
 *
 * <p>{@link #load} adds the entries of one snapshot. Some are dead on arrival, as a writer has erased them before they
 * were there. Once all those writers have ended, {@link #weed} compares that snapshot with a new one, and removes them.
 * In between, a writer who meets an entry of a unique index asks its row.
 */
public final class IndexLoad implements AutoCloseable {
    private final StoredTable table;
    private final StoredIndex index;
    private final Context context;
    private final TableWork work;
    private final EntryProof proof;
    private final ValueBuffer value = new ValueBuffer();
    private final ValueBuffer existing = new ValueBuffer();
    private final Room room;
    private final View loaded;

    /** The statement is in read committed, and has entered the tablespaces of the table and the index. */
    public IndexLoad(StoredTable table, long indexId, Context context) {
        this.table = table;
        this.index = table.index(indexId);
        this.context = context;
        this.work = new TableWork(table.tables, context);
        this.proof = new EntryProof(table, index);
        this.room = Room.watch(
                table.tables,
                table.partitions.all.stream()
                        .map(partition -> partition.placeOf(index).store().id())
                        .toList(),
                context);
        this.loaded = context.transaction().latest();
    }

    /** Fails if the index is unique and the rows are not. {@code progress} counts a row when read, and when entered. */
    public void load(LongConsumer progress) {
        if (index.isGlobal()) {
            load(table.partitions.all, progress);
        } else {
            table.partitions.all.forEach(partition -> load(List.of(partition), progress));
        }
    }

    private void load(List<Partition> partitions, LongConsumer progress) {
        if (partitions.isEmpty()) {
            return;
        }
        Place place = partitions.getFirst().placeOf(index);
        try (Batches batches = new Batches(table.tables, context, room)) {
            work.sorted(sorter -> partitions.forEach(partition -> read(partition, sorter, progress)), entry -> {
                Partition home = homeOf(entry, partitions.getFirst());
                batches.write(place.store(), entry.key(), batch -> enter(batch, home, entry));
                progress.accept(1);
            });
            batches.commit();
        }
    }

    private void read(Partition partition, Sorter sorter, LongConsumer progress) {
        for (RangeCursor rows = loaded.scan(partition.rows().store(), null, null, false); rows.next(); ) {
            context.checkCancelled();
            rows.value(value);
            StoredIndex.Entry entry = proof.entryOf(rows.key(), value);
            work.add(sorter, entry.key(), entry.value(), entry.unique());
            progress.accept(1);
        }
    }

    private Partition homeOf(StoredIndex.Entry entry, Partition local) {
        return index.isGlobal() ? requireNonNull(table.partitions.route(entry.partitionKey())) : local;
    }

    /** What a writer has put under the same key is newer, and stays. */
    private void enter(Txn batch, Partition home, StoredIndex.Entry entry) {
        Store store = home.placeOf(index).store();
        while (!batch.putIfAbsent(store, entry.key(), entry.value(), existing) && entry.unique()) {
            try (View latest = batch.latest()) {
                if (latest.read(store, entry.key(), existing)) {
                    if (!Arrays.equals(existing.toArray(), entry.value()) && proof.holds(latest, home, entry)) {
                        throw Violations.notUnique(table.definition(), index.definition(), proof.row, context.zone());
                    }
                    return;
                }
            }
        }
    }

    /** To be called when every writer that was open during the load has ended. {@code progress} counts rows. */
    public void weed(LongConsumer progress) {
        try (View now = context.transaction().latest();
                Batches batches = new Batches(table.tables, context, room)) {
            for (Partition partition : table.partitions.all) {
                weed(partition, now, batches, progress);
            }
        }
    }

    private void weed(Partition partition, View now, Batches batches, LongConsumer progress) {
        Store tree = partition.placeOf(index).store();
        RangeCursor current = now.scan(partition.rows().store(), null, null, false);
        byte[] currentKey = current.next() ? current.key() : null;
        for (RangeCursor old = loaded.scan(partition.rows().store(), null, null, false); old.next(); ) {
            context.checkCancelled();
            byte[] key = old.key();
            while (currentKey != null && Arrays.compareUnsigned(currentKey, key) < 0) {
                currentKey = current.next() ? current.key() : null;
            }
            if (!Arrays.equals(key, currentKey) || !Arrays.equals(old.value(), current.value())) {
                old.value(value);
                StoredIndex.Entry entry = proof.entryOf(key, value);
                batches.write(tree, entry.key(), batch -> eraseIfDead(batch, partition, entry));
                // The next may be far off.
                batches.commit();
            }
            progress.accept(1);
        }
    }

    /** A writer who brings the entry to life writes it anew, and so makes the removal fail or follows it. */
    private void eraseIfDead(Txn batch, Partition home, StoredIndex.Entry entry) {
        Store store = home.placeOf(index).store();
        try (View latest = batch.latest()) {
            if (latest.read(store, entry.key(), existing)
                    && Arrays.equals(existing.toArray(), entry.value())
                    && !proof.holds(latest, home, entry)) {
                batch.remove(latest, store, entry.key(), false, existing);
            }
        }
    }

    @Override
    public void close() {
        loaded.close();
    }
}
