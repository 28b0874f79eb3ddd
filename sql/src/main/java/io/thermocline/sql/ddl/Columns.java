package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The lists of columns of tables and views. */
final class Columns {
    /** As in PostgreSQL, the dropped ones count. */
    static final int MAX_COLUMNS = 1600;

    private Columns() {}

    static ColumnDef require(Relation relation, Name name) {
        List<ColumnDef> columns = live(relation);
        for (ColumnDef column : columns) {
            if (column.name().equals(name.text())) {
                return column;
            }
        }
        throw new SqlException(SqlState.UNDEFINED_COLUMN, describe(relation, name.text()) + " does not exist")
                .withHint(Spelling.hint(name.text(), names(columns)))
                .at(name.position());
    }

    static List<ColumnDef> live(Relation relation) {
        return switch (relation) {
            case TableDef table -> table.liveColumns();
            case ViewDef view -> view.columns();
            case VirtualTable table -> table.columns();
            case PartitionTable _ -> throw Kinds.ofPartition(relation, SqlState.INVALID_TABLE_DEFINITION);
            case SequenceDef _, IndexDef _ ->
                throw new SqlException(
                        SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not a table or view");
        };
    }

    static Relation replace(Relation relation, ColumnDef column) {
        return relation instanceof ViewDef view
                ? view.withColumn(column)
                : Kinds.table(relation).withColumn(column);
    }

    static List<String> names(List<ColumnDef> columns) {
        return columns.stream().map(ColumnDef::name).toList();
    }

    static String describe(Relation relation, String column) {
        return "column \"" + column + "\" of relation \"" + relation.name() + "\"";
    }

    static SqlException taken(Relation relation, Name name) {
        return new SqlException(SqlState.DUPLICATE_COLUMN, describe(relation, name.text()) + " already exists")
                .at(name.position());
    }

    static SqlException repeated(String name) {
        return new SqlException(SqlState.DUPLICATE_COLUMN, "column \"" + name + "\" specified more than once");
    }

    static void requireStorable(Name column, SqlType type) {
        if (type.equals(SqlType.UNKNOWN)) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION, "column \"" + column + "\" has pseudo-type unknown")
                    .at(column.position());
        }
    }

    static void requireRoom(int count) {
        if (count > MAX_COLUMNS) {
            throw new SqlException(SqlState.TOO_MANY_COLUMNS, "tables can have at most " + MAX_COLUMNS + " columns");
        }
    }

    /** The columns of a table or view that is made from a query, the first of them renamed. */
    static List<ColumnDef> ofQuery(List<ColumnDef> results, List<Name> names) {
        if (names.size() > results.size()) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "too many column names were specified")
                    .at(names.get(results.size()).position());
        }
        requireRoom(results.size());
        Set<String> seen = new HashSet<>();
        List<ColumnDef> columns = new ArrayList<>();
        for (ColumnDef result : results) {
            int number = columns.size();
            String name = number < names.size() ? names.get(number).text() : result.name();
            if (!seen.add(name)) {
                throw repeated(name);
            }
            columns.add(ColumnDef.plain(
                    number, name, result.type().equals(SqlType.UNKNOWN) ? SqlType.TEXT : result.type()));
        }
        return List.copyOf(columns);
    }
}
