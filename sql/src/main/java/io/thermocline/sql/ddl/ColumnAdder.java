package io.thermocline.sql.ddl;

import io.thermocline.sql.bind.RowBinder;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Source;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Adds columns to a table, be it new or full of rows. Their constraints are added apart. */
final class ColumnAdder {
    private final TableEdit edit;

    ColumnAdder(TableEdit edit) {
        this.edit = edit;
    }

    void add(TableElement.Column definition) {
        ColumnDef column = next(definition.name(), definition.type()).withNotNull(definition.notNull());
        Source<Term> value = definition.defaultValue();
        if (definition.serial() || definition.identity() != null) {
            column = new Sequences(edit.context).attach(edit.table(), column, definition.identity());
        } else if (value != null) {
            column = column.withDefault(
                    new Formulas(edit.context, edit.table()).defaultValue(value, column), ColumnDef.Identity.NONE);
        }
        edit.put(column);
        if (!edit.isNew()) {
            fill(column);
        }
    }

    /** The column that would come next. It is not added yet. */
    ColumnDef next(Name name, SqlType type) {
        TableDef table = edit.table();
        if (table.findColumn(name.text()) != null) {
            throw edit.isNew() ? Columns.repeated(name.text()).at(name.position()) : Columns.taken(table, name);
        }
        Columns.requireStorable(name, type);
        Columns.requireRoom(table.columns().size() + 1);
        return ColumnDef.plain(table.columns().size(), name.text(), type);
    }

    /** Gives the existing rows their value. Unless that differs from row to row, the definition holds it for them. */
    private void fill(ColumnDef column) {
        RowBinder binder = new Formulas(edit.context, edit.table()).binder();
        Expr expr = binder.defaultOf(column);
        Function<@Nullable Object[], @Nullable Object> evaluator = binder.evaluator(expr, edit.context);
        if (Exprs.isVolatile(expr)) {
            edit.convert(column, evaluator);
            return;
        }
        Object value = evaluator.apply(new Object[0]);
        edit.put(column.withMissing(value));
        if (value == null && column.notNull()) {
            edit.proveNotNull(column);
        }
    }
}
