package io.thermocline.sql.plan;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.CommonTableScan;
import io.thermocline.sql.operator.Distinct;
import io.thermocline.sql.operator.Filter;
import io.thermocline.sql.operator.HashJoin;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.operator.Limit;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.operator.Program;
import io.thermocline.sql.operator.Project;
import io.thermocline.sql.operator.Sort;
import io.thermocline.sql.operator.Subplan;
import io.thermocline.sql.operator.Unique;
import io.thermocline.sql.operator.Window;
import io.thermocline.sql.operator.WithChanges;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.table.Statistics;
import io.thermocline.sql.table.StoredIndex;
import io.thermocline.sql.table.StoredTable;
import io.thermocline.sql.table.TableUse;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the nodes of one statement into a {@link Program}. */
public final class Planner {
    /** The most steps on the way from a plan's root to a table, with views and common tables spelt out. */
    public static final int MAX_DEPTH = 500;

    public static final int MAX_JOINED_TABLES = 250;

    /** After so many requests no more alternatives are tried, since nested joins would multiply them without end. */
    private static final int THOROUGH_REQUESTS = 5_000;

    private static final double UNKNOWN_LIMIT = 20;

    final Slots slots;
    final Estimator estimator = new Estimator();

    private final Predicate<IndexDef> usable;
    private final CombinationPlanner combinations = new CombinationPlanner(this);
    private final IdentityHashMap<Plan, Double> estimates = new IdentityHashMap<>();
    private BitSet correlated = new BitSet();
    private boolean recursiveStep;
    private int requests;
    private int depth;

    /** Only the secondary indexes that are {@code usable} are read. */
    public Planner(Slots slots, List<TableUse> tables, Predicate<IndexDef> usable) {
        this.slots = slots;
        this.usable = usable;
        tables.forEach(estimator::introduce);
    }

    /**
     * Plans a statement.
     *
     * @param changes the data-modifying queries of its {@code WITH} clause
     * @param subqueries by their ids; null for one that has become a join
     */
    public Program program(Node.Arm statement, List<CommonQuery> changes, List<@Nullable InnerQuery> subqueries) {
        slots.requireRunnable(statement.node());
        Plan root = plan(statement.node(), Request.of(Exprs.slots(statement.columns())))
                .plan();
        if (!changes.isEmpty()) {
            root = new WithChanges(changes.stream().map(combinations::table).toList(), root);
        }
        List<@Nullable Subplan> subplans = new ArrayList<>();
        for (InnerQuery query : subqueries) {
            subplans.add(query == null ? null : subplan(query));
        }
        IdentityHashMap<Plan, Double> chosen = new IdentityHashMap<>();
        keepEstimates(root, chosen);
        subplans.stream().filter(Objects::nonNull).forEach(subplan -> keepEstimates(subplan.plan(), chosen));
        return new Program(root, subplans, slots.count(), chosen);
    }

    public static SqlException tooManyTables() {
        return new SqlException(
                SqlState.STATEMENT_TOO_COMPLEX, "a join may have at most " + MAX_JOINED_TABLES + " tables");
    }

    /** The samples that the program was chosen by. */
    public Map<StoredTable, Statistics> statistics() {
        return estimator.consulted();
    }

    /** Leaves out the plans that lost, so that a cached program does not hold on to them. */
    private void keepEstimates(Plan plan, IdentityHashMap<Plan, Double> chosen) {
        Double rows = estimates.remove(plan);
        if (rows != null) {
            chosen.put(plan, rows);
        }
        if (rows != null || !(plan instanceof CommonTableScan)) {
            plan.inputs().forEach(input -> keepEstimates(input, chosen));
        }
    }

    private Subplan subplan(InnerQuery query) {
        correlated = Exprs.slots(query.expression().outer());
        double limit = query.expression().kind() == Subquery.Kind.EXISTS ? 1 : Request.ALL_ROWS;
        Request request = Request.of(Exprs.slots(query.outputs())).inOrder(List.of(), limit);
        return new Subplan(
                plan(query.node(), request).plan(),
                query.outputs(),
                query.operands(),
                query.test(),
                query.equalities());
    }

    Planned plan(Node node, Request request) {
        return node instanceof Node.Filter || (node instanceof Node.Join join && join.kind() != JoinKind.FULL)
                ? new JoinPlanner(this, node, request).plan()
                : planItem(node, request);
    }

    Planned planItem(Node node, Request request) {
        requests++;
        if (++depth > MAX_DEPTH) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX, "the statement's plan is more than " + MAX_DEPTH + " steps deep");
        }
        Planned planned = switch (node) {
            case Node.Scan scan -> new ScanPlanner(this, scan).plan(request);
            case Node.Filter _ -> plan(node, request);
            case Node.Join join ->
                join.kind() == JoinKind.FULL ? fenced(request, rest -> fullJoin(join, rest)) : plan(node, request);
            case Node.Project project -> project(project, request);
            case Node.Group group -> new GroupPlanner(this, group).plan(request);
            case Node.Window window -> window(window, request);
            case Node.Distinct distinct -> distinct(distinct, request);
            case Node.Sort sort -> sort(sort, request, null);
            case Node.Union union -> combinations.union(union, request);
            case Node.CommonScan scan -> combinations.commonScan(scan, request);
            case Node.Limit limit -> fenced(request, rest -> limit(limit, rest));
            case Node.Effect effect -> fenced(request, rest -> effect(effect, rest));
            case Node.Difference difference -> fenced(request, _ -> combinations.difference(difference));
            case Node.Recursion recursion -> fenced(request, _ -> combinations.recursion(recursion));
            case Node.Leaf leaf ->
                fenced(request, _ -> new Planned(leaf.plan(), leaf.rows(), 0, leaf.rows() * Costs.ROW, false));
        };
        depth--;
        return planned;
    }

    /** Plans a node that no filter and no wish for an order may enter. */
    private Planned fenced(Request request, Function<Request, Planned> planning) {
        boolean whole = request.filters().isEmpty() && request.order().isEmpty();
        Request rest = Request.of(Slots.union(request.needed(), request.filters()))
                .inOrder(List.of(), whole ? request.limit() : Request.ALL_ROWS);
        return filter(note(planning.apply(rest).withOrder(false)), request.filters());
    }

    private Planned project(Node.Project node, Request request) {
        Conditions.Split split =
                Conditions.Split.of(request.filters(), condition -> Conditions.through(condition, node.assignments()));
        BitSet needed = Slots.union(request.needed(), split.above());
        List<Assignment> kept = node.assignments().stream()
                .filter(each -> needed.get(each.slot().index()) || Exprs.isVolatile(each.value()))
                .toList();
        List<SortKey> order = new ArrayList<>();
        for (SortKey key : request.order()) {
            Expr value = Conditions.through(key.value(), node.assignments());
            if (value != null) {
                order.add(key.on(value));
            }
        }
        boolean passesOrder = order.size() == request.order().size();
        Request below = new Request(needed, split.below(), order, request.limit())
                .needing(kept.stream().map(Assignment::value).toList());
        Planned input = plan(node.input(), passesOrder ? below : below.unordered());
        Planned rows = kept.isEmpty() ? input : note(input.streaming(new Project(input.plan(), kept), input.rows()));
        return filter(rows.withOrder(passesOrder && input.ordered()), split.above());
    }

    private Planned window(Node.Window node, Request request) {
        Conditions.Split split = splitByKeys(node, request, node.partition());
        Request above = request.needing(split.above());
        List<SortKey> keys = Stream.concat(node.partition().stream().map(SortKey::ascending), node.order().stream())
                .toList();
        Planned input = sort(
                new Node.Sort(node.input(), keys),
                above.needing(node.expressions()).filteredBy(split.below()).unordered(),
                null);
        Plan plan = new Window(
                input.plan(),
                node.partition(),
                node.order(),
                node.calls(),
                slots.carried(node.input(), above.needed()));
        return filter(note(input.streaming(plan, input.rows()).withOrder(startsWith(keys, request))), split.above());
    }

    private Planned distinct(Node.Distinct node, Request request) {
        Conditions.Split split = splitByKeys(node, request, node.keys());
        Request above = request.needing(split.above());
        Planned input = plan(
                node.input(),
                above.needing(node.keys()).filteredBy(split.below()).unordered());
        Plan plan = node.sorted()
                ? new Unique(input.plan(), node.keys())
                : new Distinct(input.plan(), node.keys(), slots.carried(node, above.needed()));
        Planned rows = input.streaming(plan, estimator.groups(node.keys(), input.rows()));
        return filter(note(rows.withOrder(false)), split.above());
    }

    /** A condition on nothing but the keys keeps or drops whole groups, and so may be tested before they are formed. */
    private Conditions.Split splitByKeys(Node node, Request request, List<Expr> keys) {
        BitSet others = (BitSet) slots.facts(node).filled().clone();
        others.andNot(Exprs.slots(keys.stream()
                .map(Exprs::unwrapped)
                .filter(Slot.class::isInstance)
                .toList()));
        return Conditions.Split.of(
                request.filters(),
                condition ->
                        Exprs.isVolatile(condition) || Exprs.slots(condition).intersects(others) ? null : condition);
    }

    private Planned sort(Node.Sort node, Request request, Limit.@Nullable Bounds top) {
        double limit = request.order().isEmpty() ? request.limit() : Request.ALL_ROWS;
        Planned input = plan(node.input(), request.needing(node.expressions()).inOrder(node.keys(), limit));
        if (!input.ordered() && !node.keys().isEmpty()) {
            Plan plan = new Sort(input.plan(), node.keys(), slots.carried(node, request.needed()), top);
            input = note(input.blocking(plan, input.rows(), Costs.sort(input.rows(), limit)));
        }
        return input.withOrder(startsWith(node.keys(), request));
    }

    private static boolean startsWith(List<SortKey> keys, Request request) {
        List<SortKey> order = request.order();
        return order.size() <= keys.size() && keys.subList(0, order.size()).equals(order);
    }

    private Planned limit(Node.Limit node, Request request) {
        double count = node.count() == null ? Request.ALL_ROWS : guess(node.count());
        double read = count + (node.offset() == null ? 0 : guess(node.offset()));
        Request below = request.needing(node.expressions()).inOrder(List.of(), Math.max(1, read));
        Planned input = node.input() instanceof Node.Sort sort
                        && node.count() != null
                        && node.ties().isEmpty()
                        && node.expressions().stream().noneMatch(Exprs::isVolatile)
                ? sort(sort, below, new Limit.Bounds(node.offset(), node.count()))
                : plan(node.input(), below);
        Plan plan = new Limit(input.plan(), node.offset(), node.count(), node.ties());
        return new Planned(plan, Math.min(count, input.rows()), input.startup(), below.price(input), false);
    }

    private static double guess(Expr count) {
        return count instanceof Constant(Long rows, SqlType _) ? rows.doubleValue() : UNKNOWN_LIMIT;
    }

    private Planned effect(Node.Effect node, Request request) {
        Planned input = plan(node.input(), request.needing(node.expressions()));
        return input.streaming(node.builder().over(input.plan(), request.needed()), input.rows());
    }

    private Planned fullJoin(Node.Join node, Request request) {
        Request sides = request.needing(node.expressions()).unordered();
        Planned left = plan(node.left(), sides);
        Planned right = plan(node.right(), sides);
        Conditions.Keys keys = Conditions.Keys.of(
                Junction.conjuncts(node.condition()),
                slots.facts(node.left()).filled(),
                slots.facts(node.right()).filled());
        Plan plan = new HashJoin(
                JoinKind.FULL,
                left.plan(),
                right.plan(),
                keys.probe(),
                keys.build(),
                Junction.and(keys.residual()),
                slots.carried(node.left(), sides.needed()),
                slots.carried(node.right(), sides.needed()));
        return left.blocking(plan, left.rows() + right.rows(), right.cost() + right.rows() * Costs.HASH_BUILD);
    }

    Planned filter(Planned input, List<Expr> conditions) {
        if (conditions.isEmpty()) {
            return input;
        }
        Plan plan = new Filter(input.plan(), cheapFirst(conditions));
        return note(input.streaming(plan, input.rows() * estimator.selectivity(conditions)));
    }

    /** All the conditions, those with subqueries last. */
    static Expr cheapFirst(List<Expr> conditions) {
        return Junction.and(conditions.stream()
                .sorted(Comparator.comparing(Conditions::hasSubquery))
                .toList());
    }

    /** Remembers a plan's rows for {@code EXPLAIN}. */
    Planned note(Planned planned) {
        estimates.put(planned.plan(), planned.rows());
        return planned;
    }

    boolean mayUse(StoredIndex index) {
        return index.definition().placement().ready() && usable.test(index.definition());
    }

    boolean isThorough() {
        return requests < THOROUGH_REQUESTS;
    }

    /** The outer slots of the subquery that is being planned. */
    BitSet correlated() {
        return correlated;
    }

    boolean isRecursiveStep() {
        return recursiveStep;
    }

    <T> T asRecursiveStep(Supplier<T> planning) {
        boolean before = recursiveStep;
        recursiveStep = true;
        T planned = planning.get();
        recursiveStep = before;
        return planned;
    }
}
