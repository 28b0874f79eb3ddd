package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.Txn;
import org.jspecify.annotations.Nullable;

/** Writes rows, with their local index entries, to the partitions that a reshaping is filling. It checks nothing. */
final class Mirror {
    private final ByteWriter scratch = new ByteWriter();

    /** The partition that is to take a row of {@code source}; null unless that is being reshaped. */
    static @Nullable Partition targetOf(StoredTable table, Partition source, byte[] partitionKey) {
        Layout.Reshaping reshaping = table.definition().layout().reshaping();
        return reshaping != null && reshaping.sources().contains(source.definition.id())
                ? requireNonNull(requireNonNull(table.future).route(partitionKey), "a reshaping keeps every key")
                : null;
    }

    void put(Txn transaction, StoredTable table, Partition target, byte[] key, Row row) {
        scratch.reset();
        row.writeTo(scratch);
        transaction.overwrite(target.rows().store(), key, scratch.toArray());
        for (StoredIndex index : table.indexes()) {
            if (index.isLocalSecondary() && target.has(index)) {
                StoredIndex.Entry entry = index.entryOf(row, key, scratch);
                transaction.overwrite(target.placeOf(index).store(), entry.key(), entry.value());
            }
        }
    }

    /** For a change that no index sees. A row that has no copy yet needs none: {@link Backfill} has still to reach it. */
    static void refresh(Txn transaction, Partition target, byte[] key, byte[] value) {
        transaction.overwriteIfPresent(target.rows().store(), key, value);
    }

    void erase(Txn transaction, StoredTable table, Partition target, byte[] key, Row row) {
        transaction.erase(target.rows().store(), key, false);
        for (StoredIndex index : table.indexes()) {
            if (index.isLocalSecondary() && target.has(index)) {
                transaction.erase(
                        target.placeOf(index).store(),
                        index.entryOf(row, key, scratch).key(),
                        false);
            }
        }
    }
}
