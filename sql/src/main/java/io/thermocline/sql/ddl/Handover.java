package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.TableWork;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Passes one partition's rows from a table to another with the same columns. Its trees go as they are if both tables
 * lay rows out alike; otherwise the rows are copied. Both tables are locked against all others.
 */
final class Handover {
    private final DdlContext context;
    private final TableWork work;
    private final TableDef from;
    private final PartitionDef source;
    private final TableDef to;

    /** For each column of {@link #to}, its number in {@link #from}, or -1 if it is dropped. */
    private final int[] origins;

    /** Refuses tables whose columns differ in their names or types. */
    Handover(DdlContext context, TableDef from, PartitionDef source, TableDef to) {
        this.context = context;
        this.work = new TableWork(context.tables(), context);
        this.from = from.withLayout(from.layout().withPartitions(List.of(source)));
        this.source = source;
        this.to = to;
        from.liveColumns().forEach(column -> counterpart(column, from, to));
        this.origins = to.columns().stream()
                .mapToInt(column ->
                        column.dropped() ? -1 : counterpart(column, to, from).number())
                .toArray();
    }

    private static ColumnDef counterpart(ColumnDef column, TableDef own, TableDef other) {
        ColumnDef found = other.findColumn(column.name());
        if (found == null || !found.type().equals(column.type())) {
            throw new SqlException(
                            SqlState.DATATYPE_MISMATCH,
                            "table \"" + other.name() + "\" has no column \"" + column.name() + "\" of type "
                                    + column.type() + ", as table \"" + own.name() + "\" has")
                    .withHint("Give both the same columns. CREATE TABLE ... (LIKE ... INCLUDING ALL) does.");
        }
        return found;
    }

    /** Fails unless the rows pass the {@code NOT NULL}s and checks of their new table. */
    void proveRows() {
        Set<Integer> notNull = to.liveColumns().stream()
                .filter(column -> column.notNull()
                        && !from.columns().get(origins[column.number()]).notNull())
                .map(ColumnDef::number)
                .collect(Collectors.toSet());
        RowProof proof = new RowProof(
                context, to, notNull, to.checks().stream().map(CheckDef::name).collect(Collectors.toSet()));
        if (!proof.isEmpty()) {
            work.forEachRow(from, row -> proof.require(rearranged(row)));
        }
    }

    /** Gives a partition the rows and its local indexes, and drops those of the source's stores that it leaves. */
    PartitionDef fill(PartitionDef bare) {
        context.tables().tablespace(source.space()).enter(context.transaction(), false);
        PartitionDef taken = laysOutAlike() ? bare.withStores(source.store(), reusableIndexes()) : bare;
        PartitionDef filled = context.tables().withStores(context.transaction(), to, taken);
        if (taken.store() == Layout.UNBUILT) {
            context.notice("copying the rows of " + Partitions.describe(from, source) + ", as table \"" + to.name()
                    + "\" has another primary key or stores its columns otherwise");
            work.copy(from, rowsOnly(filled), this::rearranged);
        }
        for (IndexDef index : to.indexes()) {
            if (index.hasLocalTrees() && taken.storeOf(index) == Layout.UNBUILT) {
                work.addEntries(to, index, List.of(filled));
            }
        }
        context.tables().dropStores(context.transaction(), from.storesOf(source), to.storesOf(filled));
        return filled;
    }

    private boolean laysOutAlike() {
        return from.columns().size() == to.columns().size()
                && TableEdit.keyOf(from).equals(TableEdit.keyOf(to))
                && to.columns().stream().allMatch(column -> {
                    ColumnDef old = from.columns().get(column.number());
                    return old.name().equals(column.name())
                            && old.type().equals(column.type())
                            && Objects.deepEquals(old.missing(), column.missing());
                });
    }

    private Map<Long, Integer> reusableIndexes() {
        Map<Long, Integer> stores = new HashMap<>();
        for (IndexDef index : to.indexes()) {
            from.indexes().stream()
                    .filter(old -> index.hasLocalTrees()
                            && old.hasLocalTrees()
                            && old.placement().ready())
                    .filter(old -> old.parts().equals(index.parts()) && old.isUnique() == index.isUnique())
                    .filter(old -> spaceOf(old) == spaceOf(index) && !stores.containsValue(source.storeOf(old)))
                    .findFirst()
                    .ifPresent(old -> stores.put(index.id(), source.storeOf(old)));
        }
        return Map.copyOf(stores);
    }

    private int spaceOf(IndexDef index) {
        int own = index.placement().space();
        return own == IndexDef.Placement.WITH_DATA ? source.space() : own;
    }

    /** A plain table that is nothing but the tree of the partition's rows. */
    private TableDef rowsOnly(PartitionDef partition) {
        PartitionDef whole = partition.withBounds(Bounds.DEFAULT).withAccess(Access.READ_WRITE);
        return to.withLayout(Layout.of(partition.space(), null, List.of(whole)))
                .withIndexes(Optional.ofNullable(to.primaryKey()).stream()
                        .map(key -> key.withPlacement(IndexDef.Placement.unbuilt(IndexDef.Placement.WITH_DATA, false)))
                        .toList());
    }

    private @Nullable Object[] rearranged(@Nullable Object[] old) {
        @Nullable Object[] row = new Object[origins.length];
        for (int column = 0; column < row.length; column++) {
            row[column] = origins[column] < 0 ? null : old[origins[column]];
        }
        return row;
    }
}
