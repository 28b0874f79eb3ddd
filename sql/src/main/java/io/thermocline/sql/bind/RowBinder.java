package io.thermocline.sql.bind;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds expressions over one row of a table. Column number n is read from slot n. */
public final class RowBinder {
    private final Compilation compilation = new Compilation();
    private final Names names;
    private final TableDef table;
    private final Namespace row;

    public RowBinder(Dictionary dictionary, SearchPath path, TableDef table) {
        this.names = Names.live(Authority.ofAdmin(dictionary), path);
        this.table = table;
        List<ColumnSlot> columns = new ArrayList<>();
        for (ColumnDef column : table.columns()) {
            Slot slot = compilation.slots.add(column.type(), column.name());
            if (!column.dropped()) {
                columns.add(new ColumnSlot(column.number(), slot));
            }
        }
        SchemaDef owner = dictionary.findSchema(table.schemaId());
        String schema = owner == null ? null : owner.name();
        this.row = Namespace.of(new Namespace.Range(schema, table.name(), Field.of(table, columns), Lockable.NOTHING));
    }

    public Rules.Check check(String name, Term condition) {
        return check(name, condition, names);
    }

    public Rules.Check check(CheckDef stored) {
        Formula formula = stored.condition();
        return check(stored.name(), Parser.parseTerm(formula.text()), names.within(formula));
    }

    private Rules.Check check(String name, Term condition, Names meanings) {
        Expr bound = overRow(meanings).condition(Clause.CHECK, condition, "CHECK");
        return new Rules.Check(name, bound, compilation.slots.count());
    }

    /** The {@code USING} of a column's new type. */
    public Expr using(Term value, ColumnDef column) {
        return assigned(overRow(names), Clause.TRANSFORM, value, column);
    }

    public Expr defaultValue(Term value, ColumnDef column) {
        return assigned(Scope.top(compilation, names), Clause.DEFAULT, value, column);
    }

    /** A value of a partition key's column. */
    public Expr bound(Term value, ColumnDef column) {
        return assigned(Scope.top(compilation, names), Clause.BOUND, value, column);
    }

    /** The column's stored default, or else NULL. */
    public Expr defaultOf(ColumnDef column) {
        return defaultOf(column, Scope.top(compilation, names));
    }

    static Expr defaultOf(ColumnDef column, Scope scope) {
        Formula formula = column.defaultValue();
        if (formula == null) {
            return new Constant(null, column.type());
        }
        Scope own = Scope.top(scope.compilation, scope.names.within(formula));
        try {
            return assigned(own, Clause.DEFAULT, Parser.parseTerm(formula.text()), column);
        } catch (SqlException e) {
            throw e.withoutPosition();
        }
    }

    /** The sequences that are named in all that was bound so far. */
    public List<Formula.Reference> references() {
        return names.references();
    }

    public Set<Integer> columnsUsed() {
        return names.columnsUsed(table.id());
    }

    /** The function takes a row by column number, which may be empty for a default. */
    public Function<@Nullable Object[], @Nullable Object> evaluator(Expr expr, Context context) {
        Frame frame = Frame.plain(compilation.slots.count(), context);
        return values -> {
            System.arraycopy(
                    values,
                    0,
                    frame.slots,
                    0,
                    Math.min(values.length, table.columns().size()));
            return expr.eval(frame);
        };
    }

    private Scope overRow(Names meanings) {
        Scope scope = Scope.top(compilation, meanings);
        scope.visible = row;
        return scope;
    }

    private static Expr assigned(Scope scope, Clause clause, Term term, ColumnDef column) {
        Expr value = scope.bind(clause, term);
        return TermBinder.at(term, () -> scope.compilation.coercions.assigned(value, column));
    }
}
