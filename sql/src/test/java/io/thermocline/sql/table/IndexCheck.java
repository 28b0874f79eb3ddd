package io.thermocline.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Internals;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Compares a table's trees themselves, since a query passes over an entry whose row is gone. */
public final class IndexCheck {
    private IndexCheck() {}

    /** Each row is in the partition of its key, and each index has the entries of the rows and no others. */
    public static void assertAgree(SqlDatabase database, TableDef definition) {
        StoredTable table = Internals.tablesOf(database).open(definition);
        Txn txn = table.tables.transactions().begin(TransactionSettings.IMPATIENT);
        try (View view = txn.view()) {
            for (StoredIndex index : table.indexes().subList(1, table.indexes().size())) {
                wanted(table, index, view)
                        .forEach((store, entries) -> assertThat(stored(store, view))
                                .as(index.definition().name())
                                .isEqualTo(entries.stream().sorted().toList()));
            }
        } finally {
            txn.rollback();
        }
    }

    private static Map<Store, List<String>> wanted(StoredTable table, StoredIndex index, View view) {
        Map<Store, List<String>> wanted = new HashMap<>();
        Row row = new Row(table);
        ByteWriter scratch = new ByteWriter();
        for (Partition partition : table.partitions.all) {
            List<String> entries =
                    wanted.computeIfAbsent(partition.placeOf(index).store(), _ -> new ArrayList<>());
            for (RangeCursor rows = view.scan(partition.rows().store(), null, null, false); rows.next(); ) {
                row.load(rows.value());
                byte[] partitionKey = table.partitions.keyOf(row, scratch);
                assertThat(table.partitions.route(partitionKey)).isSameAs(partition);
                StoredIndex.Entry entry = index.entryOf(row, partitionKey, rows.key(), scratch);
                entries.add(text(entry.key(), entry.value()));
            }
        }
        return wanted;
    }

    private static List<String> stored(Store store, View view) {
        List<String> stored = new ArrayList<>();
        for (RangeCursor entries = view.scan(store, null, null, false); entries.next(); ) {
            stored.add(text(entries.key(), entries.value()));
        }
        return stored.stream().sorted().toList();
    }

    private static String text(byte[] key, byte[] value) {
        return HexFormat.of().formatHex(key) + "=" + HexFormat.of().formatHex(value);
    }
}
