package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.function.Aggregate;
import io.thermocline.sql.function.Aggregates;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.syntax.WindowClause;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The window functions of one query. */
final class Windows {
    private static final int MAX_PASSES = 100;

    private static final Map<String, WindowCall.Kind> KINDS = Arrays.stream(WindowCall.Kind.values())
            .filter(kind -> kind != WindowCall.Kind.AGGREGATE)
            .collect(Collectors.toUnmodifiableMap(kind -> kind.name().toLowerCase(Locale.ROOT), kind -> kind));

    /** How the rows must be sorted. Calls that agree in this share a pass. */
    private record Sorting(List<Expr> partition, List<SortKey> order) {}

    /** A call but for its slot and the ends of a range, so that one that is written twice is computed once. */
    private record Shape(String name, List<Expr> arguments, Expr filter, Sorting sorting, WindowCall.Extent extent) {}

    private final Scope scope;
    private final Map<String, WindowClause> named = new HashMap<>();
    private final Map<Shape, WindowCall> calls = new LinkedHashMap<>();

    Windows(Scope scope) {
        this.scope = scope;
    }

    static WindowCall.@Nullable Kind kindOf(String name) {
        return KINDS.get(name);
    }

    static Set<String> names() {
        return KINDS.keySet();
    }

    boolean isNeeded() {
        return !calls.isEmpty();
    }

    void define(QueryBody.NamedWindow window) {
        WindowClause whole = withBase(window.window());
        if (named.put(window.name().text(), whole) != null) {
            throw new SqlException(
                            SqlState.WINDOWING_ERROR,
                            "window \"" + window.name().text() + "\" is already defined")
                    .at(window.name().position());
        }
    }

    private WindowClause withBase(WindowClause window) {
        Name name = window.base();
        if (name == null) {
            return window;
        }
        WindowClause base = named.get(name.text());
        if (base == null) {
            throw new SqlException(SqlState.UNDEFINED_OBJECT, "window \"" + name.text() + "\" does not exist")
                    .withHint(Spelling.hint(name.text(), named.keySet()))
                    .at(name.position());
        }
        if (window.wholeBase()) {
            return base;
        }
        boolean reorders = !window.order().isEmpty() && !base.order().isEmpty();
        if (!window.partition().isEmpty() || reorders || base.frame() != null) {
            throw new SqlException(
                            SqlState.WINDOWING_ERROR,
                            "cannot override the partitioning, order or frame of window \"" + name.text() + "\"")
                    .at(name.position());
        }
        List<Query.Order> order = window.order().isEmpty() ? base.order() : window.order();
        return new WindowClause(null, false, base.partition(), order, window.frame(), window.position());
    }

    Expr call(Term.Call call, WindowClause over) {
        if (scope.clause != Clause.SELECT) {
            SqlState state =
                    scope.clause == Clause.AGGREGATE_ARGUMENT ? SqlState.GROUPING_ERROR : SqlState.WINDOWING_ERROR;
            throw scope.clause.refusal(state, "window functions");
        }
        String name = CallBinder.nameOf(call);
        WindowCall.Kind kind = KINDS.getOrDefault(name, WindowCall.Kind.AGGREGATE);
        if (call.distinct()
                || !call.order().isEmpty()
                || (call.filter() != null && kind != WindowCall.Kind.AGGREGATE)) {
            throw SqlException.unsupported("DISTINCT, ORDER BY or FILTER in this window function");
        }
        List<Expr> written = scope.in(Clause.WINDOW_ARGUMENT, () -> Grouping.arguments(call, scope));
        Aggregate aggregate = kind == WindowCall.Kind.AGGREGATE ? aggregate(name, written) : null;
        Coercions coercions = scope.compilation.coercions;
        List<Expr> arguments = aggregate == null
                ? arguments(name, kind, written)
                : coercions.implicit(written, aggregate.parameters());
        WindowClause window = withBase(over);
        Sorting sorting = scope.in(
                Clause.WINDOW,
                () -> new Sorting(
                        window.partition().stream()
                                .map(term -> Keys.bind(term, scope))
                                .toList(),
                        Keys.bind(window.order(), scope)));
        Expr filter = scope.condition(Clause.WINDOW_ARGUMENT, call.filter(), "FILTER");
        WindowCall.Extent extent = new Extents(scope, sorting.order).bind(window.frame());
        SqlType type = aggregate == null ? resultOf(kind, arguments) : aggregate.result();
        WindowCall bound = calls.computeIfAbsent(
                new Shape(name, arguments, filter, sorting, extent),
                _ -> new WindowCall(
                        scope.compilation.slots.add(type, name + "()"), kind, aggregate, arguments, filter, extent));
        return bound.slot();
    }

    private static Aggregate aggregate(String name, List<Expr> arguments) {
        if (Aggregates.exists(name) && !Aggregates.isOrderedSet(name)) {
            return Aggregates.resolve(name, Coercions.typesOf(arguments));
        }
        throw CallBinder.isKnown(name) || Aggregates.exists(name)
                ? new SqlException(SqlState.WRONG_OBJECT_TYPE, "OVER specified, but " + name + " cannot take a window")
                : CallBinder.undefined(name, arguments);
    }

    private List<Expr> arguments(String name, WindowCall.Kind kind, List<Expr> written) {
        int count = written.size();
        boolean fits = switch (kind) {
            case LAG, LEAD -> count >= 1 && count <= 3;
            case NTILE, FIRST_VALUE, LAST_VALUE -> count == 1;
            case NTH_VALUE -> count == 2;
            default -> count == 0;
        };
        int number = kind == WindowCall.Kind.NTILE ? 0 : 1;
        if (!fits
                || (number < count
                        && !Coercions.isUntyped(written.get(number))
                        && !written.get(number).type().kind().isInteger())) {
            throw CallBinder.undefined(name, written);
        }
        Coercions coercions = scope.compilation.coercions;
        List<Expr> arguments = new ArrayList<>(written);
        if (number < count) {
            arguments.set(number, coercions.implicit(written.get(number), SqlType.BIGINT));
        }
        if (count == 3) {
            List<Expr> values = coercions.unified(List.of(written.getFirst(), written.getLast()), name);
            arguments.set(0, values.getFirst());
            arguments.set(2, values.getLast());
        }
        return arguments.stream().map(coercions::settled).toList();
    }

    private static SqlType resultOf(WindowCall.Kind kind, List<Expr> arguments) {
        return switch (kind) {
            case ROW_NUMBER, RANK, DENSE_RANK -> SqlType.BIGINT;
            case PERCENT_RANK, CUME_DIST -> SqlType.DOUBLE;
            case NTILE -> SqlType.INTEGER;
            default -> arguments.getFirst().type().bare();
        };
    }

    /** Rewrites every expression of the calls now, and returns what puts them on top of a node. */
    UnaryOperator<Node> rewritten(UnaryOperator<Expr> rewrite) {
        Map<Sorting, List<WindowCall>> passes = new LinkedHashMap<>();
        calls.forEach((shape, call) -> {
            Sorting sorting = new Sorting(
                    shape.sorting.partition.stream().map(rewrite).toList(),
                    shape.sorting.order.stream()
                            .map(key -> key.on(rewrite.apply(key.value())))
                            .toList());
            passes.computeIfAbsent(sorting, _ -> new ArrayList<>())
                    .add(new WindowCall(
                            call.slot(),
                            call.kind(),
                            call.aggregate(),
                            call.arguments().stream().map(rewrite).toList(),
                            rewrite.apply(call.filter()),
                            Extents.rewritten(call.extent(), rewrite)));
        });
        if (passes.size() > MAX_PASSES) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "a query may have at most " + MAX_PASSES + " windows that differ in partitioning or order");
        }
        return input -> {
            Node node = input;
            // The first window is computed last, so that the rows come in its order.
            for (Sorting sorting : List.copyOf(passes.keySet()).reversed()) {
                node = pass(node, sorting, requireNonNull(passes.get(sorting)));
            }
            return node;
        };
    }

    private Node pass(Node input, Sorting sorting, List<WindowCall> sharing) {
        Keys.Computed keys = new Keys.Computed(scope.compilation.slots);
        List<Expr> partition = sorting.partition.stream().map(keys::slotFor).toList();
        List<SortKey> order = sorting.order.stream()
                .map(key -> key.on(keys.slotFor(key.value())))
                .toList();
        return new Node.Window(keys.over(input), partition, order, sharing);
    }
}
