package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.catalog.PgTableFunctions;
import io.thermocline.sql.expression.ArrayOf;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Functions;
import io.thermocline.sql.function.TableFunctions;
import io.thermocline.sql.operator.FunctionScan;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds what only the catalog's queries need: the fields of a function's row, and subscripts that count from 0. */
record CatalogValues(Scope scope) {
    /** {@code (value).name}. */
    Expr field(Term.Field field) {
        if (field.operand() instanceof Term.Call call && TableFunctions.exists(CallBinder.nameOf(call))) {
            for (Slot column : new CallBinder(scope).setCall(call).outputs()) {
                if (column.name().equals(field.name())) {
                    return column;
                }
            }
            throw new SqlException(
                    SqlState.UNDEFINED_COLUMN,
                    "function " + call.function() + " has no column \"" + field.name() + "\"");
        }
        Expr pair = scope.terms.bind(field.operand());
        int place = List.of("x", "n").indexOf(field.name());
        if (!pair.type().equals(SqlType.PAIR) || place < 0) {
            throw SqlException.unsupported("a field of a composite value");
        }
        return call("array_element", pair, new Constant(place + 1L, SqlType.INTEGER));
    }

    /** The row of a function of several columns as one value. Only the one that drivers use for keys can be that. */
    Expr row(FunctionScan.Source source) {
        List<Slot> columns = source.outputs();
        if (!source.function().name().equals(PgTableFunctions.EXPAND_ARRAY)
                || !columns.getFirst().type().kind().isInteger()) {
            throw SqlException.unsupported("a function of several columns outside FROM");
        }
        return new ArrayOf(List.copyOf(columns), SqlType.PAIR);
    }

    /** A subscript of a vector or of a name in the catalog; null for any other. */
    @Nullable
    Expr element(Term.Call call, List<Expr> arguments) {
        if (arguments.size() != 2) {
            return null;
        }
        Expr subject = arguments.getFirst();
        boolean isName = subject.type().equals(SqlType.TEXT)
                && call.arguments().getFirst() instanceof Term.Column column
                && scope.resolve(column).origin() instanceof Field.Origin(VirtualTable _, ColumnDef _);
        if (!isName && !subject.type().equals(SqlType.VECTOR)) {
            return null;
        }
        Constant one = new Constant(1L, SqlType.INTEGER);
        Expr place = new Operators(scope.compilation.coercions).apply("+", List.of(arguments.getLast(), one));
        return isName ? call("substr", subject, place, one) : call("array_element", subject, place);
    }

    private Expr call(String function, Expr... arguments) {
        return new Operators(scope.compilation.coercions)
                .call(Functions.resolve(function, Coercions.typesOf(List.of(arguments))), List.of(arguments));
    }
}
