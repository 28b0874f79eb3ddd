package io.thermocline.sql.system;

import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Stores;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The views of {@code sys} that show where tables and indexes are, and how much they are used. */
final class TableViews {
    private final Instance instance;
    private final Stores stores;

    TableViews(Instance instance) {
        this.instance = instance;
        this.stores = instance.storage().transactions().stores();
    }

    SystemView partitions() {
        return SystemView.live("partitions", """
            schema_name table_name partition_name ordinal:integer tablespace_name bounds access row_count:bigint
            hot_bytes:bigint cold_bytes:bigint reads:bigint writes:bigint misses:bigint
            """, this::partitionRows);
    }

    private Stream<Facts> partitionRows(Reading reading) {
        Map<Integer, String> names = instance.tablespaceNames();
        RowCounter counter = new RowCounter(instance);
        List<Facts> rows = new ArrayList<>();
        for (TableDef table :
                SystemView.all(reading.dictionary(), TableDef.class).toList()) {
            PartitionText text = new PartitionText(table, reading.environment().zone());
            boolean plain = table.layout().partitioning() == null;
            int ordinal = 0;
            for (PartitionDef partition : text.inOrder()) {
                Facts row = naming(reading.dictionary(), table)
                        .with("partition_name", plain ? null : partition.name())
                        .with("ordinal", ++ordinal)
                        .with("tablespace_name", names.get(partition.space()))
                        .withLazy("bounds", () -> plain ? null : text.bounds(partition))
                        .with("access", Collections.max(List.of(table.layout().access(), partition.access())))
                        .withLazy("row_count", () -> counter.count(partition));
                rows.add(Usage.of(stores, List.of(partition.store())).addTo(row));
            }
        }
        return rows.stream();
    }

    static Facts naming(Dictionary dictionary, TableDef table) {
        return new Facts()
                .with("schema_name", dictionary.schema(table.schemaId()).name())
                .with("table_name", table.name());
    }

    SystemView indexes() {
        return SystemView.live("indexes", """
            schema_name table_name index_name is_unique:boolean is_ready:boolean scope tablespace_name hot_bytes:bigint
            cold_bytes:bigint reads:bigint writes:bigint misses:bigint
            """, this::indexRows);
    }

    private Stream<Facts> indexRows(Reading reading) {
        Map<Integer, String> names = instance.tablespaceNames();
        return SystemView.all(reading.dictionary(), IndexDef.class).map(index -> {
            TableDef table = reading.dictionary().table(index.tableId());
            Set<Integer> spaces = spacesOf(table, index);
            return Usage.of(stores, storesOf(table, index))
                    .addTo(naming(reading.dictionary(), table))
                    .with("index_name", index.name())
                    .withValue("is_unique", index.isUnique())
                    .withValue("is_ready", index.placement().ready())
                    .with("scope", index.placement().global() ? "GLOBAL" : "LOCAL")
                    .with(
                            "tablespace_name",
                            spaces.size() == 1 ? names.get(spaces.iterator().next()) : null);
        });
    }

    /** None for a local primary key, which is the order of the rows themselves. */
    private static List<Integer> storesOf(TableDef table, IndexDef index) {
        if (index.placement().global()) {
            return List.of(index.placement().store());
        }
        return table.layout().partitions().stream()
                .map(partition -> partition.storeOf(index))
                .toList();
    }

    private Set<Integer> spacesOf(TableDef table, IndexDef index) {
        IndexDef.Placement placement = index.placement();
        Store global = placement.global() ? stores.find(placement.store()) : null;
        if (global != null) {
            return Set.of(global.space());
        }
        if (index.hasLocalTrees() && placement.space() != IndexDef.Placement.WITH_DATA) {
            return Set.of(placement.space());
        }
        return table.layout().partitions().stream().map(PartitionDef::space).collect(Collectors.toSet());
    }
}
