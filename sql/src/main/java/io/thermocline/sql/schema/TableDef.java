package io.thermocline.sql.schema;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table.
 *
 * @param columns by number, the dropped ones included
 * @param indexes that of the primary key first, if there is one
 * @param checks by name, which is the order in which a row is tested
 * @param onCommit null unless the table is temporary
 */
public record TableDef(
        long id,
        long schemaId,
        String name,
        List<ColumnDef> columns,
        Layout layout,
        List<IndexDef> indexes,
        List<CheckDef> checks,
        List<ForeignKeyDef> foreignKeys,
        Ddl.@Nullable OnCommit onCommit,
        @Nullable String comment)
        implements Relation {
    @Override
    public List<Formula> formulas() {
        return Stream.concat(
                        columns.stream().flatMap(column -> Stream.ofNullable(column.defaultValue())),
                        checks.stream().map(CheckDef::condition))
                .toList();
    }

    public List<String> constraintNames() {
        return Stream.of(
                        indexes.stream().filter(IndexDef::isConstraint).map(IndexDef::name),
                        checks.stream().map(CheckDef::name),
                        foreignKeys.stream().map(ForeignKeyDef::name))
                .flatMap(names -> names)
                .toList();
    }

    public List<ColumnDef> liveColumns() {
        return columns.stream().filter(column -> !column.dropped()).toList();
    }

    public @Nullable IndexDef primaryKey() {
        return !indexes.isEmpty() && indexes.getFirst().role() == IndexDef.Role.PRIMARY_KEY ? indexes.getFirst() : null;
    }

    public @Nullable ColumnDef findColumn(String columnName) {
        for (ColumnDef column : columns) {
            if (!column.dropped() && column.name().equals(columnName)) {
                return column;
            }
        }
        return null;
    }

    public ColumnDef column(Name columnName) {
        ColumnDef column = findColumn(columnName.text());
        if (column == null) {
            throw new SqlException(
                            SqlState.UNDEFINED_COLUMN,
                            "column \"" + columnName + "\" of relation \"" + name + "\" does not exist")
                    .withHint(Spelling.hint(
                            columnName.text(),
                            liveColumns().stream().map(ColumnDef::name).toList()))
                    .at(columnName.position());
        }
        return column;
    }

    /** The ids of the stores of its partitions and indexes, and of those that a reshaping is filling. */
    public List<Integer> stores() {
        return Stream.concat(
                        layout.withTargets().flatMap(partition -> storesOf(partition).stream()),
                        indexes.stream().map(index -> index.placement().store()))
                .filter(store -> store != Layout.UNBUILT)
                .toList();
    }

    /** The stores of a partition's rows and local indexes. */
    public List<Integer> storesOf(PartitionDef partition) {
        return Stream.concat(
                        Stream.of(partition.store()),
                        indexes.stream().filter(IndexDef::hasLocalTrees).map(partition::storeOf))
                .toList();
    }

    /** The stores that a reshaping is filling, if one is under way. */
    public List<Integer> storesOfTargets() {
        Layout.Reshaping reshaping = layout.reshaping();
        return reshaping == null
                ? List.of()
                : reshaping.targets().stream()
                        .flatMap(target -> storesOf(target).stream())
                        .toList();
    }

    /** The table without any store, for a transaction that rewrites or empties it. */
    public TableDef unbuilt(long transactionId) {
        return withLayout(layout.unbuilt(transactionId))
                .withIndexes(indexes.stream()
                        .map(index -> index.withPlacement(
                                index.placement().withStore(Layout.UNBUILT).withProgress(0, true)))
                        .toList());
    }

    @Override
    public TableDef withLabels(long schemaId, String name, @Nullable String comment) {
        List<IndexDef> moved = indexes.stream()
                .map(index -> index.withLabels(schemaId, index.name(), index.comment()))
                .toList();
        return new TableDef(id, schemaId, name, columns, layout, moved, checks, foreignKeys, onCommit, comment);
    }

    /** Replaces the column of the same number, or adds the next. */
    public TableDef withColumn(ColumnDef column) {
        return new TableDef(
                id, schemaId, name, column.placedIn(columns), layout, indexes, checks, foreignKeys, onCommit, comment);
    }

    public TableDef withLayout(Layout layout) {
        return new TableDef(id, schemaId, name, columns, layout, indexes, checks, foreignKeys, onCommit, comment);
    }

    /** Replaces the index of the same id, or adds one. */
    public TableDef withIndex(IndexDef index) {
        return withIndexes(Stream.concat(indexes.stream().filter(other -> other.id() != index.id()), Stream.of(index))
                .sorted(Comparator.comparing((IndexDef one) -> one.role() != IndexDef.Role.PRIMARY_KEY)
                        .thenComparingLong(IndexDef::id))
                .toList());
    }

    public TableDef withIndexes(List<IndexDef> indexes) {
        return new TableDef(id, schemaId, name, columns, layout, indexes, checks, foreignKeys, onCommit, comment);
    }

    public TableDef withChecks(List<CheckDef> checks) {
        List<CheckDef> sorted =
                checks.stream().sorted(Comparator.comparing(CheckDef::name)).toList();
        return new TableDef(id, schemaId, name, columns, layout, indexes, sorted, foreignKeys, onCommit, comment);
    }

    public TableDef withForeignKeys(List<ForeignKeyDef> foreignKeys) {
        return new TableDef(id, schemaId, name, columns, layout, indexes, checks, foreignKeys, onCommit, comment);
    }
}
