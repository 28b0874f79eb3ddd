package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.spill.Entries;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.Sorter;
import io.thermocline.sql.spill.Workspace;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a table's rows through one of its trees. Keys and bounds are given in full, however long they are. */
final class TableReader {
    /** A buffer that has grown past this is not kept between statements. */
    private static final int MAX_IDLE_BUFFER_BYTES = 16 << 10;

    /**
     * What a reader's user needs of it.
     *
     * @param wanted the partitions whose rows a global index should lead to
     * @param visited gets the names of the partitions that are read
     */
    record Demand(
            boolean backward,
            boolean inOrder,
            boolean rows,
            Predicate<Partition> wanted,
            @Nullable Set<String> visited) {
        static final Demand ROWS = new Demand(false, false, true, _ -> true, null);

        Demand withRows() {
            return new Demand(backward, inOrder, true, wanted, visited);
        }
    }

    final Row row;

    private final StoredIndex index;
    private final StoredTable table;
    private final Demand demand;
    private final Context context;
    private final ByteWriter scratch = new ByteWriter();
    private final ValueBuffer entry = new ValueBuffer();
    private ValueBuffer value = new ValueBuffer();

    private @Nullable View view;
    private @Nullable Partition partition;
    private @Nullable RangeCursor cursor;
    private byte @Nullable [] from;
    private byte @Nullable [] to;
    private byte[] key = {};

    /** The cursor stands on an entry that has not been dealt with. */
    private boolean ahead;

    /** Long keys that the tree could not keep in order. */
    private @Nullable Sorter sorter;

    private @Nullable Entries sorted;

    TableReader(StoredTable table, StoredIndex index, Demand demand, Context context) {
        this.row = new Row(table);
        this.index = index;
        this.table = table;
        this.demand = demand;
        this.context = context;
    }

    /** The current row's key in its table. It may be the array that was given to {@link #find}. */
    byte[] key() {
        return key;
    }

    /** The current row's partition. */
    Partition partition() {
        return requireNonNull(partition);
    }

    boolean reads(StoredTable other) {
        return table.equals(other);
    }

    /** Looks up a whole key of a local unique index. */
    boolean find(View source, Partition in, byte[] fullKey) {
        view = source;
        Store store = enter(in);
        byte[] stored = LongKeys.stored(fullKey);
        if (index.isPrimary()) {
            return fetch(stored);
        }
        return source.read(store, stored, entry) && follow(stored, demand.rows());
    }

    boolean findGlobal(View source, byte[] fullKey) {
        return findGlobalEntry(source, LongKeys.stored(fullKey));
    }

    /** Whether a global index has an entry with this key, and its row exists. */
    boolean findGlobalEntry(View source, byte[] entryKey) {
        view = source;
        return source.read(enter(null), entryKey, entry) && follow(entryKey, true);
    }

    /** The partition is null for a global index. */
    void seek(View source, @Nullable Partition in, byte @Nullable [] first, byte @Nullable [] end) {
        stop();
        view = source;
        from = first;
        to = end;
        Store store = enter(in);
        if (first == null || end == null || Arrays.compareUnsigned(first, end) < 0) {
            cursor = source.scan(store, LongKeys.lowerBound(first), LongKeys.upperBound(end), demand.backward());
        }
    }

    /** Leaves no further rows. */
    void stop() {
        endRun();
        ahead = false;
        cursor = null;
    }

    /** Returns the tree to read. */
    private Store enter(@Nullable Partition in) {
        if (in != null) {
            visit(in);
        }
        Place place = in == null ? requireNonNull(index.global) : in.placeOf(index);
        if (!index.isPrimary()) {
            place.tablespace().enter(context.transaction(), false);
        }
        return place.store();
    }

    private void visit(Partition in) {
        partition = in;
        in.rows().tablespace().enter(context.transaction(), false);
        if (demand.visited() != null) {
            demand.visited().add(in.definition.name());
        }
    }

    boolean next() {
        while (true) {
            if (sorted != null) {
                Entry next = sorted.next();
                if (next != null) {
                    ByteReader stored = next.value();
                    byte[] rowKey = stored.readBlob();
                    if (!index.isGlobal()) {
                        return fetch(rowKey);
                    }
                    return findGlobalEntry(requireNonNull(view), stored.readBlob());
                }
                endRun();
            }
            RangeCursor at = advance();
            if (at == null) {
                return false;
            }
            if (!isAbbreviated(at)) {
                if (load(at, demand.rows())) {
                    return true;
                }
            } else if (demand.inOrder()) {
                sortRun(at);
            } else if (load(at, true) && isInRange(index.fullKey(row, scratch))) {
                return true;
            }
        }
    }

    void close() {
        endRun();
        cursor = null;
        view = null;
        if (value.bytes().length > MAX_IDLE_BUFFER_BYTES) {
            value = new ValueBuffer();
            row.clear();
        }
    }

    private @Nullable RangeCursor advance() {
        context.checkCancelled();
        if (ahead) {
            ahead = false;
        } else if (cursor != null && !cursor.next()) {
            cursor = null;
        }
        if (cursor != null && !index.isPrimary()) {
            cursor.value(entry);
        }
        return cursor;
    }

    private boolean isAbbreviated(RangeCursor at) {
        return (index.isPrimary() ? at.key().length : StoredIndex.indexedLength(entry)) == LongKeys.ABBREVIATED_BYTES;
    }

    private boolean load(RangeCursor at, boolean withRow) {
        if (!index.isPrimary()) {
            return follow(at.key(), withRow);
        }
        key = at.key();
        if (withRow) {
            at.value(value);
            row.load(value);
        }
        return true;
    }

    /** Goes from a secondary entry to its row. */
    private boolean follow(byte[] entryKey, boolean withRow) {
        // With one snapshot, a transaction that reuses the key of a row deleted since still sees that row's entries.
        boolean mayBeStale = context.isolation() != IsolationLevel.READ_COMMITTED
                && context.transaction().hasWritten();
        key = index.rowKey(entryKey, entry.bytes(), entry.length());
        if (index.isGlobal()) {
            return followGlobal(entryKey);
        }
        if (!withRow && !mayBeStale) {
            return true;
        }
        return fetch(key)
                && (!mayBeStale
                        || Arrays.equals(
                                entryKey, index.entryOf(row, key, scratch).key()));
    }

    /** An entry outlives its row if that went with its whole partition. So the row must bear the entry out. */
    private boolean followGlobal(byte[] entryKey) {
        byte[] partitionKey = StoredIndex.partitionKey(entry.bytes());
        Partition current = table.partitions.route(partitionKey);
        if (current != null && !demand.wanted().test(current)) {
            return false;
        }
        for (Partition home : table.homesOf(partitionKey, current, requireNonNull(view))) {
            visit(home);
            if (fetch(key)
                    && Arrays.equals(partitionKey, table.partitions.keyOf(row, scratch))
                    && Arrays.equals(entryKey, index.entryOf(row, key, scratch).key())) {
                return true;
            }
        }
        return false;
    }

    private boolean fetch(byte[] rowKey) {
        key = rowKey;
        if (!requireNonNull(view).read(partition().rows().store(), rowKey, value)) {
            return false;
        }
        row.load(value);
        return true;
    }

    private boolean isInRange(byte[] fullKey) {
        return (from == null || Arrays.compareUnsigned(fullKey, from) >= 0)
                && (to == null || Arrays.compareUnsigned(fullKey, to) < 0);
    }

    /** Takes all the entries that begin as this one does, and puts them in the order of their full keys. */
    private void sortRun(RangeCursor start) {
        if (sorter == null) {
            sorter = new Sorter(new Workspace(context.spill(), context::checkCancelled));
        }
        byte[] first = start.key();
        RangeCursor at = start;
        for (; at != null && isAbbreviated(at) && LongKeys.shareKeptBytes(first, at.key()); at = advance()) {
            byte[] fullKey = load(at, true) ? index.fullKey(row, scratch) : null;
            if (fullKey != null && isInRange(fullKey)) {
                scratch.reset();
                for (byte each : StoredIndex.joined(fullKey, key)) {
                    scratch.writeByte(demand.backward() ? ~each : each);
                }
                int keyLength = scratch.length();
                scratch.writeBlob(key);
                scratch.writeBlob(at.key());
                sorter.add(new Entry().view(scratch, keyLength));
            }
        }
        ahead = at != null;
        sorted = sorter.sorted();
    }

    private void endRun() {
        if (sorter != null) {
            sorter.clear();
            sorted = null;
        }
    }
}
