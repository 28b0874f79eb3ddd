package io.thermocline.sql.schema;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table.
 *
 * @param columns by number, the dropped ones included
 * @param indexes that of the primary key first, if there is one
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
                    .withHint(Spelling.hint(columnName.text(), liveColumns().stream().map(ColumnDef::name).toList()))
                    .at(columnName.position());
        }
        return column;
    }
}
