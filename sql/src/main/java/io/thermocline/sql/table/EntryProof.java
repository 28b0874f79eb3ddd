package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.View;
import java.util.Arrays;

/** Tells whether an index entry is borne out by its row. One that is not is dead. */
final class EntryProof {
    /** The row that was last looked at. */
    final Row row;

    private final StoredTable table;
    private final StoredIndex index;
    private final ByteWriter scratch = new ByteWriter();
    private final ValueBuffer value = new ValueBuffer();

    EntryProof(StoredTable table, StoredIndex index) {
        this.row = new Row(table);
        this.table = table;
        this.index = index;
    }

    /** The entry of a stored row, which becomes {@link #row}. */
    StoredIndex.Entry entryOf(byte[] rowKey, ValueBuffer stored) {
        row.load(stored);
        return index.entryOf(row, table.partitions.keyOf(row, scratch), rowKey, scratch);
    }

    /** Whether the view shows a row in the partition that has exactly this entry. */
    boolean holds(View view, Partition home, StoredIndex.Entry entry) {
        byte[] rowKey = index.rowKey(entry);
        if (!view.read(home.rows().store(), rowKey, value)) {
            return false;
        }
        StoredIndex.Entry actual = entryOf(rowKey, value);
        return Arrays.equals(actual.key(), entry.key()) && Arrays.equals(actual.value(), entry.value());
    }
}
