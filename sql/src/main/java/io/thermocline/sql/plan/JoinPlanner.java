package io.thermocline.sql.plan;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.operator.HashJoin;
import io.thermocline.sql.operator.HashLookup;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.operator.Materialize;
import io.thermocline.sql.operator.NestedLoop;
import io.thermocline.sql.operator.OneTimeFilter;
import io.thermocline.sql.operator.Plan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Orders a join. From each of the most promising first tables it goes on greedily, always to the linked table that
 * adds least to the cost and the rows, and it keeps the best of these chains.
 */
final class JoinPlanner {
    private static final int MAX_STARTS = 8;

    /** What a row is guessed to cost in the joins that are still to come. */
    private static final double LATER_COST = Costs.SEEK;

    /** The items that have been joined so far. */
    private record Chain(Planned planned, BitSet items, BitSet filled) {}

    private record Probe(int item, List<Expr> conditions) {}

    private final Planner planner;
    private final JoinGraph graph;
    private final Request request;
    private final BitSet needed;
    private final List<Planned> alone = new ArrayList<>();
    private final Map<Probe, Planned> probes = new HashMap<>();

    JoinPlanner(Planner planner, Node root, Request request) {
        this.planner = planner;
        this.request = request;
        this.graph = new JoinGraph(planner.slots, root, request.filters());
        this.needed = Slots.union(request.needed(), graph.volatiles);
        for (JoinGraph.Edge edge : graph.edges) {
            if (edge.items().cardinality() > 1
                    || graph.items.get(edge.items().nextSetBit(0)).optional()) {
                needed.or(Exprs.slots(edge.condition()));
            }
        }
        graph.items.forEach(item -> needed.or(Slots.union(item.facts().free(), item.on())));
    }

    Planned plan() {
        Planned rows = graph.items.size() == 1 ? first(graph.items.getFirst(), request) : bestChain();
        rows = planner.filter(rows, graph.volatiles);
        return graph.gates.isEmpty()
                ? rows
                : planner.note(rows.streaming(new OneTimeFilter(rows.plan(), Junction.and(graph.gates)), rows.rows()));
    }

    private Planned first(JoinGraph.Item item, Request wish) {
        return planner.planItem(item.node(), new Request(needed, graph.own(item), wish.order(), wish.limit()));
    }

    private Planned bestChain() {
        graph.items.forEach(item -> alone.add(first(item, request.unordered())));
        List<JoinGraph.Item> starts = graph.items.stream()
                .filter(item -> !item.optional() && item.after().isEmpty())
                .sorted(Comparator.comparingDouble(item -> weight(alone.get(item.number()))))
                .toList();
        int tries = planner.isThorough() ? Math.clamp(MAX_STARTS * MAX_STARTS / graph.items.size(), 1, MAX_STARTS) : 1;
        Planned best = null;
        for (JoinGraph.Item start : starts.subList(0, Math.min(tries, starts.size()))) {
            Planned chain = complete(start, alone.get(start.number()).withOrder(false), false);
            best = best == null ? chain : request.cheaper(best, chain);
        }
        requireNonNull(best, "the leftmost item needs no other");
        // Nested loops keep the first table's order, and can stop early.
        BitSet ordering = graph.itemsOf(
                Exprs.slots(request.order().stream().map(SortKey::value).toList()));
        boolean stopsEarly = request.limit() < best.rows();
        for (JoinGraph.Item start : starts) {
            boolean leads = request.order().isEmpty()
                    ? stopsEarly && starts.size() <= MAX_STARTS
                    : ordering.cardinality() == 1 && ordering.get(start.number());
            if (leads && planner.isThorough()) {
                double share = Math.min(1, request.limit() / best.rows());
                Planned leader = first(
                        start,
                        request.inOrder(
                                request.order(),
                                share * alone.get(start.number()).rows()));
                best = request.cheaper(best, complete(start, leader, true));
            }
        }
        return best;
    }

    private static double weight(Planned planned) {
        return planned.cost() + planned.rows() * LATER_COST;
    }

    private Planned complete(JoinGraph.Item start, Planned first, boolean loopsOnly) {
        Chain chain = extended(new Chain(first, new BitSet(), new BitSet()), start, first);
        while (chain.items.cardinality() < graph.items.size()) {
            BitSet joined = chain.items;
            List<JoinGraph.Item> ready = graph.items.stream()
                    .filter(item -> !joined.get(item.number()) && Slots.covers(joined, item.after()))
                    .toList();
            List<JoinGraph.Item> linked = ready.stream()
                    .filter(item -> !item.after().isEmpty()
                            || !graph.linking(item, joined).isEmpty())
                    .toList();
            Chain best = null;
            for (JoinGraph.Item item : linked.isEmpty() ? ready : linked) {
                Planned step = planner.filter(join(chain, item, loopsOnly), graph.following(item, joined));
                if (best == null || weight(step) < weight(best.planned)) {
                    best = extended(chain, item, step);
                }
            }
            chain = requireNonNull(best);
        }
        return chain.planned;
    }

    private static Chain extended(Chain chain, JoinGraph.Item item, Planned planned) {
        Chain longer = new Chain(planned, (BitSet) chain.items.clone(), (BitSet) chain.filled.clone());
        longer.items.set(item.number());
        longer.filled.or(item.facts().filled());
        return longer;
    }

    /** The cheapest way to add one item. */
    private Planned join(Chain chain, JoinGraph.Item item, boolean loopsOnly) {
        Planned outer = chain.planned;
        Planned inner = alone.get(item.number());
        List<Expr> links = graph.linking(item, chain.items);
        Planned probe = probe(item, links);
        double matches = inner.rows() * planner.estimator.selectivity(links);
        double rows = outer.rows() * (item.optional() ? Math.max(1, matches) : matches);
        if (item.facts().free().intersects(chain.filled)) {
            return probe == null ? loop(outer, item, inner, links, rows) : loop(outer, item, probe, List.of(), rows);
        }
        Conditions.Keys keys =
                Conditions.Keys.of(links, chain.filled, item.facts().filled());
        Planned best;
        if (keys.build().isEmpty()) {
            best = loopOverStored(outer, item, links, rows);
        } else if (loopsOnly || (planner.isRecursiveStep() && !item.facts().readsWorkTable())) {
            best = loopOverHashed(outer, item, keys, rows);
        } else {
            best = hashJoin(chain, item, keys, rows);
        }
        // Reading most of a table for each outer row pays only if there is just one, and that guess is too often wrong.
        if (probe != null && probe.cost() < inner.cost() / 2) {
            Planned looped = loop(outer, item, probe, List.of(), rows);
            boolean stopsEarly = loopsOnly && request.price(looped) < request.price(best);
            return stopsEarly || looped.cost() < best.cost() ? looped : best;
        }
        return best;
    }

    /** The item's rows for one outer row, if it can be asked for just those. */
    private @Nullable Planned probe(JoinGraph.Item item, List<Expr> links) {
        if (links.isEmpty()
                || item.facts().unrepeatable()
                || links.stream().anyMatch(Exprs::isVolatile)
                || !(item.node() instanceof Node.Scan || planner.isThorough())) {
            return null;
        }
        return probes.computeIfAbsent(new Probe(item.number(), links), _ -> {
            List<Expr> conditions = new ArrayList<>(links);
            conditions.addAll(graph.own(item));
            return planner.planItem(item.node(), Request.of(needed).filteredBy(conditions));
        });
    }

    private Planned loop(Planned outer, JoinGraph.Item item, Planned inner, List<Expr> links, double rows) {
        Plan plan = new NestedLoop(kind(item), outer.plan(), inner.plan(), Planner.cheapFirst(links), carried(item));
        return planner.note(
                new Planned(plan, rows, outer.startup(), outer.cost() + outer.rows() * inner.cost(), outer.ordered()));
    }

    private Planned loopOverStored(Planned outer, JoinGraph.Item item, List<Expr> links, double rows) {
        Planned inner = alone.get(item.number());
        Plan stored = new Materialize(inner.plan(), carried(item), outside(item, List.of()));
        Planned again = planner.note(new Planned(stored, inner.rows(), 0, inner.rows() * Costs.ROW / 2, false));
        return after(inner.cost() + inner.rows() * Costs.ROW, loop(outer, item, again, links, rows));
    }

    private Planned loopOverHashed(Planned outer, JoinGraph.Item item, Conditions.Keys keys, double rows) {
        if (item.facts().unrepeatable()) {
            List<Expr> links = new ArrayList<>(keys.residual());
            for (int i = 0; i < keys.build().size(); i++) {
                links.add(Comparison.of(
                        Comparison.Test.EQUAL, keys.probe().get(i), keys.build().get(i)));
            }
            return loopOverStored(outer, item, links, rows);
        }
        Planned inner = alone.get(item.number());

        Plan lookup =
                new HashLookup(inner.plan(), keys.build(), keys.probe(), carried(item), outside(item, keys.build()));
        Planned again = planner.note(new Planned(lookup, rows / outer.rows(), 0, Costs.HASH_PROBE, false));
        return after(
                2 * inner.cost() + inner.rows() * Costs.HASH_BUILD, loop(outer, item, again, keys.residual(), rows));
    }

    /** The slots from beyond this join on which an item's stored rows and keys depend. */
    private List<Slot> outside(JoinGraph.Item item, List<Expr> keys) {
        return planner.slots.outerOf(
                item.node(),
                Stream.concat(graph.own(item).stream(), keys.stream()).toList());
    }

    private static Planned after(double setUp, Planned join) {
        return new Planned(join.plan(), join.rows(), join.startup() + setUp, join.cost() + setUp, join.ordered());
    }

    private Planned hashJoin(Chain chain, JoinGraph.Item item, Conditions.Keys keys, double rows) {
        Planned outer = chain.planned;
        Planned inner = alone.get(item.number());
        List<Slot> outerSlots = planner.slots.list(Slots.intersection(chain.filled, needed));
        Expr residual = Planner.cheapFirst(keys.residual());
        boolean swapped = !item.optional() && outer.rows() < inner.rows();
        Planned probe = swapped ? inner : outer;
        Planned build = swapped ? outer : inner;
        if (!item.optional() && isRepeatable(chain, item)) {
            Plan pruned = Prunings.byJoin(probe, build, graph.linking(item, chain.items));
            probe = planner.note(probe.streaming(pruned, probe.rows()));
        }
        Plan plan = new HashJoin(
                kind(item),
                probe.plan(),
                build.plan(),
                swapped ? keys.build() : keys.probe(),
                swapped ? keys.probe() : keys.build(),
                residual,
                swapped ? carried(item) : outerSlots,
                swapped ? outerSlots : carried(item));
        double cost = probe.cost() + probe.rows() * Costs.HASH_PROBE + rows * Costs.EVALUATION;
        return planner.note(after(
                build.cost() + build.rows() * Costs.HASH_BUILD, new Planned(plan, rows, probe.startup(), cost, false)));
    }

    private boolean isRepeatable(Chain chain, JoinGraph.Item added) {
        return graph.items.stream()
                .filter(item -> item.number() == added.number() || chain.items.get(item.number()))
                .noneMatch(item -> item.facts().unrepeatable()
                        || item.facts().readsWorkTable()
                        || item.on().stream().anyMatch(Exprs::isVolatile));
    }

    private List<Slot> carried(JoinGraph.Item item) {
        return planner.slots.carried(item.node(), needed);
    }

    private static JoinKind kind(JoinGraph.Item item) {
        return item.optional() ? JoinKind.LEFT : JoinKind.INNER;
    }
}
