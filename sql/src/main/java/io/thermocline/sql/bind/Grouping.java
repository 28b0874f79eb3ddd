package io.thermocline.sql.bind;

import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.AggregateCall;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.function.Aggregate;
import io.thermocline.sql.function.Aggregates;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.table.TableUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@code GROUP BY} and the aggregates of one query. */
final class Grouping {
    /** An aggregate call but for its slot, so that one that is written twice is computed once. */
    private record Shape(String name, List<Expr> arguments, boolean distinct, List<SortKey> order, Expr filter) {}

    private final Scope scope;
    private final Map<Expr, Slot> keys = new LinkedHashMap<>();
    private final Map<Expr, Slot> dependents = new LinkedHashMap<>();
    private final Map<Shape, AggregateCall> calls = new LinkedHashMap<>();

    Grouping(Scope scope) {
        this.scope = scope;
    }

    boolean isNeeded() {
        return !keys.isEmpty() || !calls.isEmpty();
    }

    Slot addKey(Expr key) {
        return keys.computeIfAbsent(key, this::slotLike);
    }

    private Slot slotLike(Expr value) {
        return scope.compilation.slots.add(value.type(), value.toString());
    }

    /** Binds an aggregate, and adds it to the query whose columns it reads. That may be an outer one. */
    static Expr call(Term.Call call, Scope scope) {
        String name = CallBinder.nameOf(call);
        Shape written = scope.in(Clause.AGGREGATE_ARGUMENT, () -> shape(name, call, scope));
        List<Expr> inputs = new ArrayList<>(written.arguments);
        inputs.add(written.filter);
        written.order.forEach(key -> inputs.add(key.value()));
        Scope level = scope.levelOf(inputs);
        if (level.clause == Clause.AGGREGATE_ARGUMENT) {
            throw new SqlException(SqlState.GROUPING_ERROR, "aggregate function calls cannot be nested");
        }
        if (!level.clause.seesGroups()) {
            throw level.clause.refusal(SqlState.GROUPING_ERROR, "aggregate functions");
        }
        // count(DISTINCT (a, b)) counts a constant, once for each pair.
        boolean ofRows = call.arguments().size() == 1 && call.arguments().getFirst() instanceof Term.Row;
        List<Expr> counted = ofRows ? written.arguments.subList(0, 1) : written.arguments;
        Aggregate aggregate = Aggregates.resolve(name, Coercions.typesOf(counted));
        List<Expr> arguments =
                ofRows ? written.arguments : scope.compilation.coercions.implicit(counted, aggregate.parameters());
        if (call.distinct()) {
            arguments.forEach(Keys::comparable);
            List<SortKey> order = written.order;
            if (!order.stream().allMatch(key -> written.arguments.contains(key.value()))) {
                throw new SqlException(
                        SqlState.INVALID_COLUMN_REFERENCE,
                        "in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list");
            }
        }
        return level.grouping.add(
                aggregate, new Shape(name, arguments, call.distinct(), written.order, written.filter));
    }

    private static Shape shape(String name, Term.Call call, Scope scope) {
        if (call.withinGroup() != Aggregates.isOrderedSet(name)) {
            throw new SqlException(
                    SqlState.WRONG_OBJECT_TYPE,
                    call.withinGroup()
                            ? name + " is not an ordered-set aggregate, so it cannot have WITHIN GROUP"
                            : "WITHIN GROUP is required for ordered-set aggregate " + name);
        }
        List<Expr> arguments = new ArrayList<>();
        if (name.equals("count")
                && call.arguments().size() == 1
                && call.arguments().getFirst() instanceof Term.Row row) {
            arguments.add(Constant.TRUE);
            row.fields().forEach(field -> arguments.add(Keys.bind(field, scope)));
        } else {
            arguments.addAll(arguments(call, scope));
        }
        List<SortKey> order = Keys.bind(call.order(), scope);
        if (call.withinGroup()) {
            arguments.addAll(0, order.stream().map(SortKey::value).toList());
        }
        return new Shape(
                name, arguments, call.distinct(), order, scope.condition(Clause.FILTER, call.filter(), "FILTER"));
    }

    /** The arguments of an aggregate, which are none for {@code count(*)}. */
    static List<Expr> arguments(Term.Call call, Scope scope) {
        if (call.arguments().isEmpty() && call.function().name().equals("count")) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "count(*) must be used to count rows");
        }
        return CallBinder.isStarred(call) ? List.of() : scope.terms.bind(call.arguments());
    }

    private Expr add(Aggregate aggregate, Shape seen) {
        Shape shape = new Shape(
                seen.name,
                seen.arguments.stream().map(this::ofRow).toList(),
                seen.distinct,
                seen.order.stream().map(key -> key.on(ofRow(key.value()))).toList(),
                ofRow(seen.filter));
        AggregateCall call = calls.computeIfAbsent(shape, _ -> {
            String shown = shape.arguments.isEmpty()
                    ? "*"
                    : shape.arguments.stream().map(Expr::toString).collect(joining(", "));
            Slot slot = scope.compilation.slots.add(aggregate.result(), shape.name + "(" + shown + ")");
            return new AggregateCall(slot, aggregate, shape.arguments, shape.distinct, shape.order, shape.filter);
        });
        return call.slot();
    }

    /** Undoes {@link #ofGroup}, for the arguments of an aggregate that was written in a subquery. */
    private Expr ofRow(Expr value) {
        Map<Expr, Expr> originals = new HashMap<>();
        keys.forEach((key, slot) -> originals.put(slot, key));
        dependents.forEach((column, slot) -> originals.put(slot, column));
        return Exprs.replace(value, part -> part instanceof Slot ? originals.get(part) : null);
    }

    /** The value in terms of the group's keys, as far as it can be. */
    Expr ofGroup(Expr value) {
        return keys.isEmpty()
                ? value
                : Exprs.replace(value, part -> {
                    Slot key = part instanceof Constant ? null : keys.get(part);
                    if (key == null && part instanceof Slot column && followsFromKeys(column)) {
                        return dependents.computeIfAbsent(column, this::slotLike);
                    }
                    return key;
                });
    }

    /** Whether the rows are grouped by the primary key of the column's table. */
    private boolean followsFromKeys(Slot column) {
        for (Namespace.Range range : scope.visible.ranges()) {
            for (TableUse use : range.lockable().uses()) {
                IndexDef key = use.table().definition().primaryKey();
                if (key != null && use.slots().contains(column)) {
                    return use.columns().stream()
                            .filter(each -> key.columns().contains(each.column()))
                            .allMatch(each -> keys.containsKey(each.slot()));
                }
            }
        }
        return false;
    }

    /** As {@link #ofGroup}, but refuses a value that still reads the rows. */
    Expr requireOfGroup(Expr value, Node rows) {
        Expr grouped = ofGroup(value);
        Exprs.forEachSlot(grouped, slot -> {
            if (scope.compilation.slots.fills(rows, slot.index())) {
                throw new SqlException(
                        SqlState.GROUPING_ERROR,
                        "column \"" + slot
                                + "\" must appear in the GROUP BY clause or be used in an aggregate function");
            }
        });
        return grouped;
    }

    /** To be called after every expression has been rewritten. */
    Node over(Node rows) {
        return new Node.Group(rows, assignments(keys), assignments(dependents), List.copyOf(calls.values()));
    }

    private static List<Assignment> assignments(Map<Expr, Slot> values) {
        return values.entrySet().stream()
                .map(entry -> new Assignment(entry.getValue(), entry.getKey()))
                .toList();
    }
}
