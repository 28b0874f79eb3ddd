package io.thermocline.sql.plan;

import io.thermocline.sql.expression.AggregateCall;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.operator.Aggregation;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.operator.Limit;
import io.thermocline.sql.operator.NestedLoop;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans grouping: as a stream where an index brings equal keys together, and by an index's ends for min and max. */
final class GroupPlanner {
    private final Planner planner;
    private final Node.Group node;

    GroupPlanner(Planner planner, Node.Group node) {
        this.planner = planner;
        this.node = node;
    }

    Planned plan(Request request) {
        BitSet computed = Exprs.slots(node.outputs());
        computed.andNot(Exprs.slots(node.keys().stream().map(Assignment::slot).toList()));
        Conditions.Split split = Conditions.Split.of(
                request.filters(),
                condition -> node.keys().isEmpty() || Exprs.slots(condition).intersects(computed)
                        ? null
                        : Conditions.through(condition, node.keys()));
        Request rows = Request.of(Exprs.slots(node.expressions())).filteredBy(split.below());
        Planned groups = node.keys().isEmpty() ? whole(rows) : byKeys(rows, request);
        return planner.filter(groups, split.above());
    }

    private Planned whole(Request rows) {
        Planned input = planner.plan(node.input(), rows);
        Planned all = input.blocking(aggregation(input, node.calls(), false), 1, input.rows() * Costs.EVALUATION);
        return planner.note(rows.cheaper(all, byEnds(rows)).withOrder(true));
    }

    /** Reads one row for each call, if all are min or max of a column that an index has in order. */
    private @Nullable Planned byEnds(Request rows) {
        Plan plan = null;
        double cost = 0;
        for (AggregateCall call : node.calls()) {
            boolean max = call.aggregate().name().equals("max");
            if (!(max || call.aggregate().name().equals("min"))
                    || !call.filter().equals(Constant.TRUE)
                    || !(Exprs.unwrapped(call.arguments().getFirst()) instanceof Slot column)
                    || planner.slots.isUnrepeatable(node)
                    || !planner.isThorough()) {
                return null;
            }
            Request end = rows.filteredBy(List.of(Not.of(new IsNull(column))))
                    .inOrder(List.of(new SortKey(column, max, max)), 1);
            Planned input = planner.plan(node.input(), end);
            if (!input.ordered()) {
                return null;
            }
            Plan first = new Limit(input.plan(), null, new Constant(1L, SqlType.BIGINT), List.of());
            Plan value = aggregation(planner.note(input.streaming(first, 1)), List.of(call), false);
            plan = plan == null ? value : new NestedLoop(JoinKind.INNER, plan, value, Constant.TRUE, List.of());
            cost += end.price(input);
        }
        return plan == null ? null : new Planned(plan, 1, cost, cost, true);
    }

    private Planned byKeys(Request rows, Request request) {
        List<Expr> keys = node.keys().stream().map(Assignment::value).toList();
        List<SortKey> wished = new ArrayList<>();
        for (SortKey key : request.order()) {
            node.keys().stream()
                    .filter(each -> each.slot().equals(key.value()))
                    .findFirst()
                    .ifPresent(each -> wished.add(key.on(each.value())));
        }
        boolean meetsWish = wished.size() == request.order().size();
        List<SortKey> order = new ArrayList<>(meetsWish ? wished : List.of());
        for (Expr key : keys) {
            if (order.stream().noneMatch(each -> each.value().equals(key))) {
                order.add(SortKey.ascending(key));
            }
        }
        Planned input = planner.plan(node.input(), rows.inOrder(order, Request.ALL_ROWS));
        Plan plan = aggregation(input, node.calls(), input.ordered());
        double groups = planner.estimator.groups(keys, input.rows());
        return planner.note(
                input.ordered()
                        ? input.streaming(plan, groups).withOrder(meetsWish)
                        : input.blocking(plan, groups, input.rows() * Costs.HASH_PROBE + groups * Costs.HASH_BUILD));
    }

    private Plan aggregation(Planned input, List<AggregateCall> calls, boolean grouped) {
        return new Aggregation(input.plan(), node.keys(), node.dependents(), calls, grouped);
    }
}
