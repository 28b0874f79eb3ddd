package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.catalog.PgFunctions;
import io.thermocline.sql.catalog.PgTableFunctions;
import io.thermocline.sql.expression.Case;
import io.thermocline.sql.expression.Coalesce;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Extreme;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Aggregates;
import io.thermocline.sql.function.Functions;
import io.thermocline.sql.function.Lacking;
import io.thermocline.sql.function.Routine;
import io.thermocline.sql.function.TableFunction;
import io.thermocline.sql.function.TableFunctions;
import io.thermocline.sql.operator.FunctionScan;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.sql.type.Types;
import io.thermocline.sql.type.Volatility;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells apart the kinds of function, and binds the scalar ones and those that return rows. */
final class CallBinder {
    private static final Set<String> SPECIAL_FORMS = Set.of("coalesce", "nullif", "greatest", "least", "pg_typeof");

    private final Scope scope;
    private final Coercions coercions;

    CallBinder(Scope scope) {
        this.scope = scope;
        this.coercions = scope.compilation.coercions;
    }

    Expr bind(Term.Call call) {
        String name = nameOf(call);
        if (call.over() != null) {
            return scope.windows.call(call, call.over());
        }
        if (Aggregates.exists(name)) {
            return Grouping.call(call, scope);
        }
        if (Windows.kindOf(name) != null) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "window function " + name + " requires an OVER clause");
        }
        if (TableFunctions.exists(name)) {
            FunctionScan.Source source = setCall(call);
            return source.outputs().size() == 1 ? source.outputs().getFirst() : new CatalogValues(scope).row(source);
        }
        List<Expr> arguments = plainArguments(call);
        Expr element = name.equals("array_element") ? new CatalogValues(scope).element(call, arguments) : null;
        return element != null ? element : scalar(name, arguments);
    }

    /** All functions but one are in {@code pg_catalog}. */
    static String nameOf(Term.Call call) {
        QualifiedName function = call.function();
        String home = function.name().equals(PgTableFunctions.EXPAND_ARRAY) ? "information_schema" : "pg_catalog";
        if (function.schema() != null && !function.schema().equals(home)) {
            throw new SqlException(SqlState.UNDEFINED_FUNCTION, "function " + function + " does not exist");
        }
        return function.name();
    }

    private List<Expr> plainArguments(Term.Call call) {
        String clause = call.distinct()
                ? "DISTINCT"
                : !call.order().isEmpty()
                        ? "ORDER BY"
                        : call.filter() != null ? "FILTER" : isStarred(call) ? "*" : null;
        if (clause != null && isKnown(nameOf(call))) {
            throw new SqlException(
                    SqlState.WRONG_OBJECT_TYPE,
                    clause + " specified, but " + nameOf(call) + " is not an aggregate function");
        }
        return isStarred(call) ? List.of() : scope.terms.bind(call.arguments());
    }

    static boolean isStarred(Term.Call call) {
        return call.arguments().size() == 1
                && call.arguments().getFirst() instanceof Term.Star star
                && star.table() == null;
    }

    static boolean isKnown(String name) {
        return SPECIAL_FORMS.contains(name)
                || SessionFunctions.NAMES.contains(name)
                || Functions.exists(name)
                || TableFunctions.exists(name)
                || PgFunctions.ALL.names().contains(name);
    }

    private Expr scalar(String name, List<Expr> arguments) {
        if (SPECIAL_FORMS.contains(name)) {
            return specialForm(name, arguments);
        }
        if (!isKnown(name)) {
            throw undefined(name, arguments);
        }
        if (SessionFunctions.NAMES.contains(name)) {
            return new SessionFunctions(scope).bind(name, arguments);
        }
        List<SqlType> types = Coercions.typesOf(arguments);
        if (Functions.exists(name)) {
            return new Operators(coercions).call(Functions.resolve(name, types), arguments);
        }
        Routine routine = PgFunctions.ALL.resolve(name, types);
        scope.compilation.hasEffects |= routine.volatility() == Volatility.VOLATILE;
        return new Operators(coercions).call(routine, arguments);
    }

    private Expr specialForm(String name, List<Expr> arguments) {
        int arity = name.equals("nullif") ? 2 : name.equals("pg_typeof") ? 1 : Math.max(1, arguments.size());
        if (arguments.size() != arity) {
            throw undefined(name, arguments);
        }
        if (name.equals("pg_typeof")) {
            return new Constant(arguments.getFirst().type().bare().toString(), SqlType.TEXT);
        }
        if (name.equals("nullif")) {
            return nullIf(arguments.getFirst(), arguments.getLast());
        }
        List<Expr> values = coercions.unified(arguments, name.toUpperCase(Locale.ROOT));
        SqlType type = values.getFirst().type();
        if (name.equals("coalesce")) {
            return coercions.folded(new Coalesce(values, type));
        }
        return coercions.folded(new Extreme(
                name.equals("greatest"),
                values,
                Keys.comparable(values.getFirst()).type()));
    }

    private Expr nullIf(Expr first, Expr second) {
        SqlType compared = Types.comparedAs(first.type(), second.type());
        boolean keepsType = compared == null
                || Exprs.sortAlike(first.type(), compared)
                || (first.type().kind() == TypeKind.REAL && compared.kind() == TypeKind.DOUBLE);
        Expr value = keepsType ? first : coercions.required(first, requireNonNull(compared), Coercion.EXPLICIT);
        return Operators.sharing(value, subject -> {
            Expr equal = new Operators(coercions).compare(Comparison.Test.EQUAL, subject, second);
            return new Case(List.of(equal, new Constant(null, value.type()), subject), value.type());
        });
    }

    /** A function in the select list that gives several rows for each row. */
    FunctionScan.Source setCall(Term.Call call) {
        if (scope.clause != Clause.SELECT) {
            throw scope.clause.refusal(SqlState.FEATURE_NOT_SUPPORTED, "set-returning functions");
        }
        int before = scope.setCalls.size();
        FunctionScan.Source source = source(call);

        if (scope.setCalls.size() > before) {
            throw SqlException.unsupported("a set-returning function within another");
        }
        for (FunctionScan.Source earlier : scope.setCalls) {
            if (earlier.function().name().equals(source.function().name())
                    && earlier.arguments().equals(source.arguments())) {
                return earlier;
            }
        }
        scope.setCalls.add(source);
        return source;
    }

    FunctionScan.Source source(Term.Call call) {
        List<Expr> arguments = plainArguments(call);
        TableFunction function = TableFunctions.resolve(nameOf(call), Coercions.typesOf(arguments));
        List<Slot> outputs = IntStream.range(0, function.columnTypes().size())
                .mapToObj(i -> scope.compilation.slots.add(
                        function.columnTypes().get(i), function.columnNames().get(i)))
                .toList();
        return new FunctionScan.Source(function, coercions.implicit(arguments, function.parameters()), outputs);
    }

    static SqlException undefined(String name, List<Expr> arguments) {
        if (Lacking.isOfPostgresql(name)) {
            return SqlException.unsupported("function " + name);
        }
        String counterpart = Lacking.hint(name);
        List<String> known = Stream.of(
                        SPECIAL_FORMS,
                        SessionFunctions.NAMES,
                        Functions.names(),
                        PgFunctions.ALL.names(),
                        Aggregates.names(),
                        TableFunctions.names(),
                        Windows.names())
                .flatMap(Collection::stream)
                .toList();
        String types =
                arguments.stream().map(each -> each.type().bare().toString()).collect(joining(", "));
        return new SqlException(SqlState.UNDEFINED_FUNCTION, "function " + name + "(" + types + ") does not exist")
                .withHint(counterpart != null || known.contains(name) ? counterpart : Spelling.hint(name, known));
    }
}
