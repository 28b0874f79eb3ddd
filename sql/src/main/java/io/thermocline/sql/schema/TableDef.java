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
        Tree tree,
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

    /** The ids of its own store and of those of its indexes. */
    public List<Integer> stores() {
        return Stream.concat(Stream.of(tree), indexes.stream().map(IndexDef::tree))
                .map(Tree::store)
                .distinct()
                .toList();
    }

    @Override
    public TableDef withLabels(long schemaId, String name, @Nullable String comment) {
        List<IndexDef> moved = indexes.stream()
                .map(index -> index.withLabels(schemaId, index.name(), index.comment()))
                .toList();
        return new TableDef(id, schemaId, name, columns, tree, moved, checks, foreignKeys, onCommit, comment);
    }

    /** Replaces the column of the same number, or adds the next. */
    public TableDef withColumn(ColumnDef column) {
        return new TableDef(
                id, schemaId, name, column.placedIn(columns), tree, indexes, checks, foreignKeys, onCommit, comment);
    }

    public TableDef withTree(Tree tree) {
        return new TableDef(id, schemaId, name, columns, tree, indexes, checks, foreignKeys, onCommit, comment);
    }

    /** Replaces the index of the same id, or adds one. */
    public TableDef withIndex(IndexDef index) {
        return withIndexes(Stream.concat(indexes.stream().filter(other -> other.id() != index.id()), Stream.of(index))
                .sorted(Comparator.comparing((IndexDef one) -> one.role() != IndexDef.Role.PRIMARY_KEY)
                        .thenComparingLong(IndexDef::id))
                .toList());
    }

    public TableDef withIndexes(List<IndexDef> indexes) {
        return new TableDef(id, schemaId, name, columns, tree, indexes, checks, foreignKeys, onCommit, comment);
    }

    public TableDef withChecks(List<CheckDef> checks) {
        List<CheckDef> sorted =
                checks.stream().sorted(Comparator.comparing(CheckDef::name)).toList();
        return new TableDef(id, schemaId, name, columns, tree, indexes, sorted, foreignKeys, onCommit, comment);
    }

    public TableDef withForeignKeys(List<ForeignKeyDef> foreignKeys) {
        return new TableDef(id, schemaId, name, columns, tree, indexes, checks, foreignKeys, onCommit, comment);
    }
}
