package io.thermocline.sql.table;

import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.ValueCodec;
import io.thermocline.transaction.View;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table's definition, joined to its stores. It may be used only under a lock on the table. */
public final class StoredTable {
    /** What is remembered about a table through changes of its definition. */
    static final class Memory {
        volatile @Nullable Statistics statistics;
    }

    final Tables tables;
    final ValueCodec[] codecs;
    final PartitionMap partitions;

    /** The partitions as they will be once a reshaping is done; null if none is under way. */
    final @Nullable PartitionMap future;

    /** Null unless some snapshots may have to read other partitions than these. */
    final @Nullable History history;

    private final TableDef definition;
    private final List<StoredIndex> indexes = new ArrayList<>();
    private final StoredIndex partitionKey;
    private final Memory memory;

    // Racy on purpose: a size that is a little stale misleads nobody.
    private long pages;
    private int usesOfPages;

    StoredTable(TableDef definition, Tables tables, Memory memory) {
        this.definition = definition;
        this.tables = tables;
        this.memory = memory;
        this.codecs = definition.columns().stream()
                .map(column -> ValueCodec.of(column.type()))
                .toArray(ValueCodec[]::new);
        indexes.add(StoredIndex.ofRows(definition));
        for (IndexDef index : definition.indexes()) {
            if (index.placement().global() || index.hasLocalTrees()) {
                int store = index.placement().store();
                Place global = store == Layout.UNBUILT ? null : tables.place(store);
                indexes.add(StoredIndex.secondary(definition, index, indexes.size(), global));
            }
        }
        Layout layout = definition.layout();
        Layout.Reshaping reshaping = layout.reshaping();
        this.partitionKey = StoredIndex.ofPartitionKey(definition);
        this.partitions = new PartitionMap(this, layout.partitions());
        this.future = reshaping == null
                ? null
                : new PartitionMap(
                        this,
                        layout.withTargets()
                                .filter(partition -> !reshaping.sources().contains(partition.id()))
                                .toList());
        boolean changed = !layout.retired().isEmpty()
                || layout.partitions().stream().anyMatch(partition -> partition.bornBy() != 0);
        this.history = changed ? new History(this) : null;
    }

    public TableDef definition() {
        return definition;
    }

    /** The trees that have its rows. */
    public StoredIndex primary() {
        return indexes.getFirst();
    }

    /** Those first, and then its other indexes. A global primary key is both. */
    public List<StoredIndex> indexes() {
        return indexes;
    }

    /** The index that holds across the whole table. */
    public StoredIndex index(long id) {
        return indexes.reversed().stream()
                .filter(index -> !index.parts().isEmpty() && index.definition().id() == id)
                .findFirst()
                .orElseThrow();
    }

    public boolean isPartitioned() {
        return definition.layout().partitioning() != null;
    }

    public int partitionCount() {
        return partitions.all.size();
    }

    /** The partition key as an index without a tree, so that conditions on it are matched as any others are. */
    public StoredIndex partitionKey() {
        return partitionKey;
    }

    /** Whether reading a local index partition by partition keeps its order. */
    public boolean isPartitionedInOrderOf(StoredIndex index) {
        return partitions.spans.size() == partitions.all.size()
                && index.parts().size() >= partitionKey.parts().size()
                && index.parts().subList(0, partitionKey.parts().size()).equals(partitionKey.parts());
    }

    /** Counting takes a step for each partition, so the count is used as many times. */
    public long pages() {
        if (--usesOfPages <= 0) {
            pages = partitions.all.stream()
                    .mapToLong(partition -> partition.rows().store().pages())
                    .sum();
            usesOfPages = partitions.all.size();
        }
        return pages;
    }

    /** Those from the last sample, or from a new one if the table has outgrown that. */
    public Statistics statistics() {
        usesOfPages = 0;
        Statistics known = memory.statistics;
        return known != null && known.describes(this) ? known : analyze();
    }

    /** Takes a new sample. */
    public Statistics analyze() {
        usesOfPages = 0;
        Statistics sampled = new Statistics(this);
        memory.statistics = sampled;
        return sampled;
    }

    boolean isLatest(Statistics statistics) {
        return statistics.equals(memory.statistics);
    }

    /** The partitions in which a view may find a row with this key: at most one, unless it is an old view. */
    List<Partition> homesOf(byte[] key, View view) {
        return homesOf(key, partitions.route(key), view);
    }

    /** The same for a caller who knows where the key leads now. */
    List<Partition> homesOf(byte[] key, @Nullable Partition current, View view) {
        List<Partition> homes = current == null ? List.of() : List.of(current);
        if (history != null) {
            homes = new ArrayList<>(homes);
            history.rewind(homes, view, old -> old.route(key) != null);
        }
        return homes;
    }

    /** Refuses a row that is beyond the one partition that a statement names, if it names one. */
    void requireIn(long partitionId, Row row, Context context) {
        if (partitionId == TableUse.WHOLE) {
            return;
        }
        Partition home = partitions.route(partitions.keyOf(row, new ByteWriter()));
        if (home == null || home.definition.id() != partitionId) {
            String name = definition.layout().partitions().stream()
                    .filter(each -> each.id() == partitionId)
                    .findFirst()
                    .orElseThrow()
                    .name();
            throw Violations.outOfBounds(definition, name, row, context.zone());
        }
    }
}
