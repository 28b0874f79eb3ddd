package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.RowBinder;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.sql.syntax.TableAction;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.transaction.TableLock;
import java.util.List;
import java.util.stream.Stream;

/** Changes the type of a column. Rows are rewritten only if the values or their keys change. */
final class Retyping {
    private final TableEdit edit;
    private final DdlContext context;
    private final Lookup lookup;
    private final TableAction.SetType action;
    private final ColumnDef old;

    Retyping(TableEdit edit, TableAction.SetType action) {
        this.edit = edit;
        this.context = edit.context;
        this.lookup = new Lookup(context);
        this.action = action;
        this.old = edit.table().column(action.column());
    }

    void run() {
        PartitionKey.requireOutside(edit.table(), action.column(), "alter");
        Columns.requireStorable(action.column(), action.type());
        if (edit.converts(old)
                || !old.type().equals(edit.original.columns().get(old.number()).type())) {
            throw new SqlException(
                    SqlState.FEATURE_NOT_SUPPORTED, "cannot alter type of column \"" + old.name() + "\" twice");
        }
        // Every USING sees the row as it was before the statement.
        RowBinder binder = new Formulas(context, edit.original).binder();
        ColumnDef column = old.withType(action.type());
        Expr value = binder.using(source(), column);
        requireNoView();
        requireDefaultFits();
        boolean converts = !isUnchanged(value);
        if (converts) {
            column = column.withMissing(null);
            edit.convert(column, binder.evaluator(value, context));
        }
        edit.put(column);
        TableDef table = edit.table();
        table.indexes().forEach(index -> Indexes.requireIndexable(table, index.parts()));
        table.checks().stream()
                .filter(check -> check.columnNames().contains(old.name()))
                .forEach(edit::prove);
        if (old.identity() != ColumnDef.Identity.NONE) {
            Sequences.requireCountable(action.type());
            Sequences sequences = new Sequences(context);
            sequences.change(sequences.lockIdentity(table, old), List.of(new SequenceOption.As(action.type())));
        }
        lookup.lockAll(
                () -> foreignKeys().stream()
                        .flatMap(key -> Stream.of(key.tableId(), key.parentId()))
                        .toList(),
                TableLock.ACCESS_EXCLUSIVE);
        if (converts) {
            foreignKeys().forEach(edit::prove);
        }
    }

    /** To be called once all of the statement's columns have their new types. */
    void checkForeignKeys() {
        Dictionary dictionary = lookup.dictionary();
        for (ForeignKeyDef key : foreignKeys()) {
            ForeignKeys.requireComparable(key, dictionary.table(key.tableId()), dictionary.table(key.parentId()));
        }
    }

    private Term source() {
        Term using = action.using();
        if (using != null) {
            return using;
        }
        if (Casts.find(old.type(), action.type(), Coercion.ASSIGNMENT) == null) {
            throw notAutomatic("column")
                    .withHint("You might need to specify \"USING " + Identifiers.quote(old.name()) + "::"
                            + action.type() + "\".");
        }
        return new Term.Column(null, old.name(), action.column().position());
    }

    private boolean isUnchanged(Expr value) {
        Expr inner = value;
        while (inner instanceof Convert convert && convert.isRelabeling()) {
            inner = convert.operand();
        }
        return inner instanceof Slot slot && slot.index() == old.number() && Exprs.sortAlike(old.type(), action.type());
    }

    private void requireNoView() {
        long id = edit.original.id();
        for (Relation dependent : lookup.dictionary().dependentsOf(id)) {
            if (dependent instanceof ViewDef view
                    && view.query().references().stream()
                            .anyMatch(reference -> reference.relationId() == id
                                    && reference.columnsUsed().contains(old.number()))) {
                throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, "cannot alter type of a column used by a view")
                        .withDetail(
                                "view " + Identifiers.quote(view.name()) + " depends on column \"" + old.name() + "\"")
                        .withHint("Drop the view first, and create it again afterwards.");
            }
        }
    }

    private void requireDefaultFits() {
        if (old.defaultValue() != null && old.identity() == ColumnDef.Identity.NONE) {
            try {
                new Formulas(context, edit.table()).binder().defaultOf(old.withType(action.type()));
            } catch (SqlException e) {
                throw e.state() == SqlState.DATATYPE_MISMATCH
                        ? notAutomatic("default for column")
                                .withHint("DROP DEFAULT first, in the same statement if you like.")
                        : e;
            }
        }
    }

    /** Those with the column at either end. */
    private List<ForeignKeyDef> foreignKeys() {
        TableDef table = edit.table();
        return Stream.concat(
                        table.foreignKeys().stream().filter(key -> key.columns().contains(old.number())),
                        lookup.dictionary().referencing(table.id()).stream()
                                .filter(key -> key.parentColumns().contains(old.number())))
                .toList();
    }

    private SqlException notAutomatic(String what) {
        return new SqlException(
                        SqlState.DATATYPE_MISMATCH,
                        what + " \"" + old.name() + "\" cannot be cast automatically to type "
                                + action.type().bare())
                .at(action.column().position());
    }
}
