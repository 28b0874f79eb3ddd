package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.catalog.PgCatalog;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.table.ColumnSlot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A named value: a column that a query can see, or one that it returns. */
record Field(String name, Expr value, @Nullable Origin origin) {
    /** The stored column that a field shows as it stands. */
    record Origin(Relation relation, ColumnDef column) {}

    Field(String name, Expr value) {
        this(name, value, null);
    }

    boolean isInStar() {
        return !(origin instanceof Origin(VirtualTable _, ColumnDef _) && name.equals(PgCatalog.TABLE_OID));
    }

    Field named(String other) {
        return new Field(other, value, origin);
    }

    Field withValue(Expr other) {
        return new Field(name, other, origin);
    }

    /** The same fields on the side of an outer join that may be NULL. */
    static List<Field> optional(List<Field> fields) {
        return fields.stream()
                .map(field -> field.origin instanceof Origin(Relation relation, ColumnDef column)
                        ? new Field(field.name, field.value, new Origin(relation, column.withNotNull(false)))
                        : field)
                .toList();
    }

    static List<Field> of(TableDef table, List<ColumnSlot> slots) {
        return slots.stream()
                .map(each -> {
                    ColumnDef column = table.columns().get(each.column());
                    return new Field(column.name(), each.slot(), new Origin(table, column));
                })
                .toList();
    }

    /** Gives the first fields the names of an alias's column list. */
    static List<Field> renamed(List<Field> fields, List<Name> names, String owner) {
        if (names.size() > fields.size()) {
            throw new SqlException(
                            SqlState.INVALID_COLUMN_REFERENCE,
                            owner + " has " + fields.size() + " columns available but " + names.size()
                                    + " columns specified")
                    .at(names.get(fields.size()).position());
        }
        List<Field> renamed = new ArrayList<>(fields);
        for (int i = 0; i < names.size(); i++) {
            renamed.set(i, fields.get(i).named(names.get(i).text()));
        }
        return renamed;
    }
}
