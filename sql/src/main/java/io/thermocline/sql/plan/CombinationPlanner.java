package io.thermocline.sql.plan;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.Append;
import io.thermocline.sql.operator.Branch;
import io.thermocline.sql.operator.CommonTable;
import io.thermocline.sql.operator.CommonTableScan;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.operator.RecursiveUnion;
import io.thermocline.sql.operator.SetOperation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Plans set operations and the queries of {@code WITH} clauses. */
final class CombinationPlanner {
    /** How many rounds a recursive query is guessed to take. */
    private static final double ROUNDS = 10;

    private record PlannedArm(Branch branch, Planned planned) {}

    private final Planner planner;
    private final Map<CommonQuery, PlannedArm> commonQueries = new HashMap<>();

    CombinationPlanner(Planner planner) {
        this.planner = planner;
    }

    Planned union(Node.Union union, Request request) {
        Conditions.Split split = Conditions.Split.of(
                request.filters(),
                condition -> union.arms().stream()
                                .allMatch(arm -> Conditions.through(condition, assigning(union.outputs(), arm)) != null)
                        ? condition
                        : null);
        BitSet needed = Slots.union(request.needed(), split.above());
        List<Branch> branches = new ArrayList<>();
        double rows = 0;
        double cost = 0;
        for (Node.Arm arm : union.arms()) {
            List<Assignment> columns = assigning(union.outputs(), arm);
            List<Expr> filters = Conditions.Split.of(split.below(), condition -> Conditions.through(condition, columns))
                    .below();
            List<Expr> kept = columns.stream()
                    .filter(column -> needed.get(column.slot().index()))
                    .map(Assignment::value)
                    .toList();
            Planned planned =
                    planner.plan(arm.node(), Request.of(Exprs.slots(kept)).filteredBy(filters));
            branches.add(new Branch(planned.plan(), kept));
            rows += planned.rows();
            cost += planned.cost();
        }
        List<Slot> outputs = union.outputs().stream()
                .filter(slot -> needed.get(slot.index()))
                .toList();
        return planner.filter(
                planner.note(new Planned(new Append(branches, outputs), rows, 0, cost, false)), split.above());
    }

    private static List<Assignment> assigning(List<Slot> outputs, Node.Arm arm) {
        return IntStream.range(0, outputs.size())
                .mapToObj(i -> new Assignment(outputs.get(i), arm.columns().get(i)))
                .toList();
    }

    Planned difference(Node.Difference node) {
        PlannedArm left = plan(node.arms().getFirst());
        PlannedArm right = plan(node.arms().getLast());
        Plan plan = new SetOperation(node.intersect(), node.all(), left.branch, right.branch, node.outputs());
        double sorting = Costs.sort(left.planned.rows() + right.planned.rows(), Request.ALL_ROWS);
        return left.planned.blocking(plan, left.planned.rows(), right.planned.cost() + sorting);
    }

    Planned recursion(Node.Recursion node) {
        PlannedArm seed = plan(node.arms().getFirst());
        PlannedArm step = planner.asRecursiveStep(() -> plan(node.arms().getLast()));
        return new Planned(
                new RecursiveUnion(node.id(), seed.branch, step.branch, node.all(), node.outputs()),
                seed.planned.rows() + ROUNDS * step.planned.rows(),
                seed.planned.startup(),
                seed.planned.cost() + ROUNDS * step.planned.cost(),
                false);
    }

    Planned commonScan(Node.CommonScan scan, Request request) {
        CommonQuery query = scan.query();
        if (query.isInlined()) {
            return planner.plan(new Node.Project(query.body.node(), assigning(scan.outputs(), query.body)), request);
        }
        Plan plan = new CommonTableScan(table(query), scan.outputs());
        double rows = requireNonNull(commonQueries.get(query)).planned.rows();
        return planner.filter(planner.note(new Planned(plan, rows, 0, rows * Costs.ROW, false)), request.filters());
    }

    CommonTable table(CommonQuery query) {
        PlannedArm body = commonQueries.get(query);
        if (body == null) {
            body = plan(query.body);
            commonQueries.put(query, body);
        }
        return new CommonTable(query.id, query.name, body.branch, query.outer());
    }

    private PlannedArm plan(Node.Arm arm) {
        Planned planned = planner.plan(arm.node(), Request.of(Exprs.slots(arm.columns())));
        return new PlannedArm(new Branch(planned.plan(), arm.columns()), planned);
    }
}
