package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows to their partitions together with their index entries. It knows no constraint but unique keys. */
final class TableWriter {
    /** The row that has the values which another one wanted in a unique index. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
    record Conflict(StoredIndex index, byte[] partitionKey, byte[] rowKey) {}

    private static final int MAX_IDLE_BUFFER_BYTES = 16 << 10;

    final Router router;

    private final StoredTable table;
    private final StoredIndex primary;
    private final Context context;
    private final IndexWriter entries;
    private final Mirror mirror = new Mirror();
    private final ValueBuffer existing = new ValueBuffer();

    /** DDL moves rows whatever their access mode. */
    private final boolean obeysAccess;

    private ByteWriter scratch = new ByteWriter();

    /** Whether the row that is being written has been stored under a key that had no version before. */
    private boolean keyWasUnused;

    /** Without a schema it writes for DDL, to the table exactly as given. */
    TableWriter(StoredTable table, Context context, @Nullable SchemaSession schema) {
        this.table = table;
        this.primary = table.primary();
        this.context = context;
        this.router = new Router(table, context, schema, TableLock.ROW_EXCLUSIVE);
        this.entries = new IndexWriter(router, context);
        this.obeysAccess = schema != null;
    }

    /** Inserts the row. If that conflicts in one of the {@code arbiters}, it writes nothing and returns the conflict. */
    @Nullable
    Conflict insert(Row row, List<StoredIndex> arbiters) {
        byte[] partitionKey = table.partitions.keyOf(row, scratch);
        Partition partition = claimForNew(row, partitionKey);
        byte[] key = primary.parts().isEmpty() ? table.tables.newRowNumber() : keyOf(row);
        Txn.Savepoint start = arbiters.size() > 1 ? context.transaction().savepoint() : null;
        boolean stored = false;
        keyWasUnused = false;
        for (int i = 0; i < arbiters.size(); i++) {
            Conflict conflict = add(partition, arbiters.get(i), row, partitionKey, key, stored);
            if (conflict != null) {
                if (i > 0) {
                    context.transaction().rollbackTo(requireNonNull(start));
                }
                return conflict;
            }
            stored |= arbiters.get(i).isPrimary();
        }
        for (int i = 0; i < table.indexes().size(); i++) {
            StoredIndex index = table.indexes().get(i);
            if (!arbiters.contains(index) && partition.has(index)) {
                addOrFail(partition, index, row, partitionKey, key);
            }
        }
        mirrorPut(partition, partitionKey, key, row);
        return null;
    }

    /** Writes {@code updated} in place of {@code old}, if that is still the newest version. */
    Outcome update(View view, byte[] key, Row old, Row updated, ValueBuffer newest) {
        Txn transaction = context.transaction();
        byte[] oldHome = table.partitions.keyOf(old, scratch);
        byte[] newHome = updated.isAnyAssigned(table.partitionKey().columns)
                ? table.partitions.keyOf(updated, scratch)
                : oldHome;
        boolean rehomes = !Arrays.equals(oldHome, newHome);
        Partition to = rehomes ? claimForNew(updated, newHome) : null;
        Partition from = claimForChange(oldHome, view);
        to = to == null ? from : to;
        boolean leaves = to.definition.id() != from.definition.id();
        if (leaves
                && !requireNonNull(table.definition().layout().partitioning()).rowMovement()) {
            throw Violations.movementDisabled(table.definition(), from, to);
        }
        byte[] newKey = updated.isAnyAssigned(primary.columns) ? keyOf(updated) : key;
        boolean moves = leaves || !Arrays.equals(key, newKey);
        byte[] value = moves ? null : admitted(updated, from);
        Outcome outcome = value == null
                ? transaction.remove(view, from.rows().store(), key, true, newest)
                : transaction.replace(view, from.rows().store(), key, value, newest);
        if (outcome != Outcome.DONE) {
            return outcome;
        }
        keyWasUnused = false;
        if (moves) {
            addOrFail(to, primary, updated, newHome, newKey);
        }
        boolean reindexed = moves || rehomes;
        for (int i = 1; i < table.indexes().size(); i++) {
            StoredIndex index = table.indexes().get(i);
            if ((moves || rehomes || updated.isAnyAssigned(index.columns)) && from.has(index) && to.has(index)) {
                StoredIndex.Entry before = index.entryOf(old, oldHome, key, scratch);
                StoredIndex.Entry after = index.entryOf(updated, newHome, newKey, scratch);
                boolean stays = Arrays.equals(before.key(), after.key()) && (index.isGlobal() || !leaves);
                if (stays && Arrays.equals(before.value(), after.value())) {
                    continue;
                }
                reindexed = true;
                if (stays && index.definition().placement().ready()) {
                    // Not removed and added, which would wait for the children that hold this key.
                    transaction.overwrite(from.placeOf(index).store(), after.key(), after.value());
                } else {
                    entries.remove(from.placeOf(index), index, before);
                    addOrFail(to, index, updated, newHome, newKey);
                }
            }
        }
        if (reindexed) {
            mirrorErase(from, oldHome, key, old);
            mirrorPut(to, newHome, newKey, updated);
        } else {
            mirrorRefresh(from, oldHome, key, requireNonNull(value));
        }
        return outcome;
    }

    /** Deletes {@code old}, if that is still the newest version. */
    Outcome delete(View view, byte[] key, Row old, ValueBuffer newest) {
        byte[] partitionKey = table.partitions.keyOf(old, scratch);
        Partition partition = claimForChange(partitionKey, view);
        partition.rows().tablespace().admitOtherWrite();
        Outcome outcome = context.transaction().remove(view, partition.rows().store(), key, false, newest);
        if (outcome != Outcome.DONE) {
            return outcome;
        }
        for (int i = 1; i < table.indexes().size(); i++) {
            StoredIndex index = table.indexes().get(i);
            if (partition.has(index)) {
                entries.remove(partition.placeOf(index), index, index.entryOf(old, partitionKey, key, scratch));
            }
        }
        mirrorErase(partition, partitionKey, key, old);
        return outcome;
    }

    private Partition claimForNew(Row row, byte[] partitionKey) {
        Partition partition = router.claimFor(row, partitionKey);
        requireAccess(partition, Access.READ_APPEND);
        Intervals.noteRow(table, partitionKey, context);
        return partition;
    }

    private Partition claimForChange(byte[] partitionKey, View view) {
        Partition partition = router.claimSeen(partitionKey, view);
        requireAccess(partition, Access.READ_WRITE);
        return partition;
    }

    private void requireAccess(Partition partition, Access weakest) {
        Access ofTable = table.definition().layout().access();
        if (obeysAccess && ofTable.compareTo(weakest) > 0) {
            throw Violations.noAccess("table \"" + table.definition().name() + "\"", ofTable);
        }
        if (obeysAccess && partition.definition.access().compareTo(weakest) > 0) {
            throw Violations.noAccess(partition.toString(), partition.definition.access());
        }
    }

    private void mirrorPut(Partition partition, byte[] partitionKey, byte[] key, Row row) {
        Partition target = Mirror.targetOf(router.table(), partition, partitionKey);
        if (target != null) {
            mirror.put(context.transaction(), table, target, key, row);
        }
    }

    private void mirrorRefresh(Partition partition, byte[] partitionKey, byte[] key, byte[] value) {
        Partition target = Mirror.targetOf(router.table(), partition, partitionKey);
        if (target != null) {
            Mirror.refresh(context.transaction(), target, key, value);
        }
    }

    private void mirrorErase(Partition partition, byte[] partitionKey, byte[] key, Row row) {
        Partition target = Mirror.targetOf(router.table(), partition, partitionKey);
        if (target != null) {
            mirror.erase(context.transaction(), table, target, key, row);
        }
    }

    private void addOrFail(Partition partition, StoredIndex index, Row row, byte[] partitionKey, byte[] key) {
        if (add(partition, index, row, partitionKey, key, true) != null) {
            throw Violations.duplicate(table.definition(), index.definition(), row, context.zone());
        }
    }

    /** Adds the row to one tree, unless another is in its way. */
    private @Nullable Conflict add(
            Partition partition, StoredIndex index, Row row, byte[] partitionKey, byte[] key, boolean stored) {
        Place place = partition.placeOf(index);
        if (index.isPrimary()) {
            boolean added = context.transaction().putIfAbsent(place.store(), key, admitted(row, partition), existing);
            keyWasUnused = added && context.transaction().wasKeyUnused();
            return added ? null : new Conflict(index, partitionKey, key);
        }
        StoredIndex.Entry entry = index.entryOf(row, partitionKey, key, scratch);
        if (keyWasUnused && entries.tryAddForUnusedKey(partition, index, entry)) {
            return null;
        }
        StoredIndex.Entry holder = entries.add(partition, index, entry, stored);
        return holder == null
                ? null
                : new Conflict(index, index.isGlobal() ? holder.partitionKey() : partitionKey, index.rowKey(holder));
    }

    private byte[] keyOf(Row row) {
        return LongKeys.stored(primary.fullKey(row, scratch));
    }

    /** The row's bytes, once there is room for them. */
    private byte[] admitted(Row row, Partition partition) {
        scratch.reset();
        row.writeTo(scratch);
        byte[] bytes = scratch.toArray();
        if (bytes.length > MAX_IDLE_BUFFER_BYTES) {
            scratch = new ByteWriter();
        }
        partition.rows().tablespace().admitPut(bytes.length);
        return bytes;
    }
}
