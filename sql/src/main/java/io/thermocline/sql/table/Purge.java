package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Losses;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a table's global indexes that erases their dead entries. Each step is a short transaction that waits for
 * nothing. Older snapshots go on seeing the entries, as they do the rows.
 */
public final class Purge {
    private static final int ENTRIES_READ_PER_STEP = 4 * Batches.MAX_ROWS;
    private static final byte[] START = {};

    private final Tables tables;
    private final Supplier<Dictionary> committed;
    private final Losses.Loss loss;
    private final ValueBuffer unused = new ValueBuffer();

    /** The indexes are taken in the order of their ids. This one is under way, if it still exists. */
    private long indexId;

    private byte[] from = START;

    public Purge(Tables tables, Supplier<Dictionary> committed, Losses.Loss loss) {
        this.tables = tables;
        this.committed = committed;
        this.loss = loss;
    }

    public Losses.Loss loss() {
        return loss;
    }

    /**
     * Returns whether there is more to do. A lock or a tablespace that is in the way makes it throw a {@link
     * RefusedException}, after which it may be called again.
     */
    public boolean step(LongConsumer progress) {
        Txn transaction = tables.transactions().begin(TransactionSettings.IMPATIENT);
        try {
            transaction.lockTable(loss.tableId(), TableLock.ACCESS_SHARE, WhenLocked.FAIL);
            Relation before = committed.get().find(loss.tableId());
            // The commit closes it.
            View view = transaction.latest();
            IndexDef index = before instanceof TableDef table ? nextIndex(table) : null;
            if (index == null) {
                return false;
            }
            if (isLatest(before)) {
                StoredTable table = tables.open((TableDef) requireNonNull(before));
                purge(transaction, view, table, table.index(index.id()), progress);
            }
            return true;
        } finally {
            transaction.rollback();
        }
    }

    /** A switch may have come between the definition and the view. */
    @SuppressWarnings("ReferenceEquality") // A definition is large, and a new one is another object.
    private boolean isLatest(@Nullable Relation table) {
        return committed.get().find(loss.tableId()) == table;
    }

    private @Nullable IndexDef nextIndex(TableDef table) {
        IndexDef next = table.indexes().stream()
                .filter(index -> index.placement().global() && index.placement().ready() && index.id() >= indexId)
                .min(Comparator.comparingLong(IndexDef::id))
                .orElse(null);
        if (next != null && next.id() != indexId) {
            indexId = next.id();
            from = START;
        }
        return next;
    }

    private void purge(Txn transaction, View view, StoredTable table, StoredIndex index, LongConsumer progress) {
        Place place = requireNonNull(index.global);
        place.tablespace().enter(transaction, true);
        place.tablespace().admitOtherWrite();
        EntryProof proof = new EntryProof(table, index);
        RangeCursor cursor = view.scan(place.store(), from, null, false);
        // All are found before any is erased, so that no writer waits while rows are read from disk.
        List<byte[]> dead = new ArrayList<>();
        byte[] next = from;
        int read = 0;
        for (; read < ENTRIES_READ_PER_STEP && dead.size() < Batches.MAX_ROWS && cursor.next(); read++) {
            StoredIndex.Entry entry = new StoredIndex.Entry(cursor.key(), cursor.value(), false);
            if (isDead(transaction, view, table.partitions.route(entry.partitionKey()), proof, entry)) {
                dead.add(entry.key());
            }
            next = Backfill.after(entry.key());
        }
        // An entry that has changed since the view is a writer's, and stays.
        dead.forEach(key -> transaction.remove(view, place.store(), key, false, unused));
        transaction.commit();
        progress.accept(read);
        from = read == 0 ? START : next;
        indexId += read == 0 ? 1 : 0;
    }

    private boolean isDead(
            Txn transaction, View view, @Nullable Partition home, EntryProof proof, StoredIndex.Entry entry) {
        if (home == null || loss.intact().contains(home.definition.id())) {
            return home == null;
        }
        home.rows().tablespace().enter(transaction, false);
        return !proof.holds(view, home, entry);
    }
}
