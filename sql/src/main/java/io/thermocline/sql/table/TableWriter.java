package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows together with their index entries, and so keeps unique keys unique. It knows no other constraint. */
final class TableWriter {
    /** The row that has the values which another one wanted in a unique index. */
    record Conflict(StoredIndex index, byte[] rowKey) {}

    private static final int MAX_IDLE_BUFFER_BYTES = 16 << 10;

    private final StoredTable table;
    private final StoredIndex primary;
    private final Context context;
    private final ValueBuffer existing = new ValueBuffer();
    private ByteWriter scratch = new ByteWriter();

    TableWriter(StoredTable table, Context context) {
        this.table = table;
        this.primary = table.primary();
        this.context = context;
    }

    /** Inserts the row. If that conflicts in one of the {@code arbiters}, it writes nothing and returns the conflict. */
    @Nullable
    Conflict insert(Row row, List<StoredIndex> arbiters) {
        byte[] key = primary.parts().isEmpty() ? table.nextRowNumber() : keyOf(row);
        Txn.Savepoint start = arbiters.size() > 1 ? context.transaction().savepoint() : null;
        for (int i = 0; i < arbiters.size(); i++) {
            byte[] holder = add(arbiters.get(i), row, key);
            if (holder != null) {
                if (i > 0) {
                    context.transaction().rollbackTo(requireNonNull(start));
                }
                return new Conflict(arbiters.get(i), holder);
            }
        }
        for (int i = 0; i < table.indexes().size(); i++) {
            StoredIndex index = table.indexes().get(i);
            if (!arbiters.contains(index)) {
                addOrFail(index, row, key);
            }
        }
        return null;
    }

    /** Writes {@code updated} in place of {@code old}, if that is still the newest version. */
    Outcome update(View view, byte[] key, Row old, Row updated, ValueBuffer newest) {
        Txn transaction = context.transaction();
        byte[] newKey = updated.isAnyAssigned(primary.columns) ? keyOf(updated) : key;
        boolean moves = !Arrays.equals(key, newKey);
        Outcome outcome = moves
                ? transaction.remove(view, primary.store, key, true, newest)
                : transaction.replace(view, primary.store, key, admitted(updated), newest);
        if (outcome != Outcome.DONE) {
            return outcome;
        }
        if (moves) {
            addOrFail(primary, updated, newKey);
        }
        for (int i = 1; i < table.indexes().size(); i++) {
            StoredIndex index = table.indexes().get(i);
            if (moves || updated.isAnyAssigned(index.columns)) {
                StoredIndex.Entry before = index.entryOf(old, key, scratch);
                StoredIndex.Entry after = index.entryOf(updated, newKey, scratch);
                if (!Arrays.equals(before.key(), after.key())) {
                    transaction.erase(index.store, before.key(), false);
                    addOrFail(index, updated, newKey);
                } else if (moves) {
                    transaction.overwrite(index.store, after.key(), after.value());
                }
            }
        }
        return outcome;
    }

    /** Deletes {@code old}, if that is still the newest version. */
    Outcome delete(View view, byte[] key, Row old, ValueBuffer newest) {
        table.tablespace.admitOtherWrite();
        Outcome outcome = context.transaction().remove(view, primary.store, key, false, newest);
        for (int i = 1; outcome == Outcome.DONE && i < table.indexes().size(); i++) {
            StoredIndex index = table.indexes().get(i);
            context.transaction()
                    .erase(index.store, index.entryOf(old, key, scratch).key(), false);
        }
        return outcome;
    }

    private void addOrFail(StoredIndex index, Row row, byte[] key) {
        if (add(index, row, key) != null) {
            throw Violations.duplicate(table.definition(), index.definition(), row, context.zone());
        }
    }

    /** Adds the row to one tree. Returns null, or the key of the row that is in its way. */
    private byte @Nullable [] add(StoredIndex index, Row row, byte[] key) {
        if (index.isPrimary()) {
            return context.transaction().putIfAbsent(index.store, key, admitted(row), existing) ? null : key;
        }
        return add(index, index.entryOf(row, key, scratch));
    }

    byte @Nullable [] add(StoredIndex index, StoredIndex.Entry entry) {
        Txn transaction = context.transaction();
        table.tablespace.admitPut(entry.key().length);
        if (!entry.unique()) {
            transaction.overwrite(index.store, entry.key(), entry.value());
            return null;
        }
        return transaction.putIfAbsent(index.store, entry.key(), entry.value(), existing)
                ? null
                : StoredIndex.rowKey(entry.key(), existing);
    }

    private byte[] keyOf(Row row) {
        return LongKeys.stored(primary.fullKey(row, scratch));
    }

    /** The row's bytes, once there is room for them. */
    private byte[] admitted(Row row) {
        scratch.reset();
        row.writeTo(scratch);
        byte[] bytes = scratch.toArray();
        if (bytes.length > MAX_IDLE_BUFFER_BYTES) {
            scratch = new ByteWriter();
        }
        table.tablespace.admitPut(bytes.length);
        return bytes;
    }
}
