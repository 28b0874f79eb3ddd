package io.thermocline.sql.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.expression.Coalesce;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.Append;
import io.thermocline.sql.operator.Branch;
import io.thermocline.sql.operator.HashLookup;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.table.Pruning;
import io.thermocline.sql.table.TableScan;
import io.thermocline.sql.table.TableUse;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses how to read one table: whole, by an index, by one index for each side of an {@code OR}, or by a hash. */
final class ScanPlanner {
    /** Each branch tests all those before it, so that no row comes twice. */
    private static final int MAX_BRANCHES = 32;

    /** A merge keeps a page of each partition on the heap. */
    private static final int MAX_MERGED_PARTITIONS = 512;

    private final Planner planner;
    private final Node.Scan node;
    private final TableUse use;
    private final BitSet own;

    ScanPlanner(Planner planner, Node.Scan node) {
        this.planner = planner;
        this.node = node;
        this.use = node.use();
        this.own = planner.slots.facts(node).filled();
    }

    Planned plan(Request request) {
        Planned best = byOneIndex(request);
        if (best.cost() <= 2 * Costs.SEEK + Costs.ROW) {
            return best;
        }
        for (Expr condition : request.filters()) {
            if (condition instanceof Junction either && !either.all() && !Exprs.isVolatile(either)) {
                best = request.cheaper(best, byBranches(request, either, best.rows()));
            }
        }
        boolean sameForAllOuterRows = best.plan() instanceof TableScan scan
                && Slots.covers(own, Exprs.slots(scan.range().conditions()))
                && Slots.covers(own, Exprs.slots(scan.pruning().conditions()));
        return sameForAllOuterRows ? requireNonNullElse(byHash(request, best), best) : best;
    }

    private Planned byOneIndex(Request request) {
        List<Restriction> restrictions = request.filters().stream()
                .flatMap(condition -> Restriction.of(condition, own).stream())
                .toList();
        List<IndexMatch> matches = use.table().indexes().stream()
                .filter(index -> index.isPrimary() || planner.mayUse(index))
                .map(index -> new IndexMatch(use, index, request.filters(), restrictions))
                .toList();
        Pruning pruning = Prunings.of(use, request.filters(), own);
        for (IndexMatch match : matches) {
            if (match.findsOneRow() && treesRead(match, pruning) == 1) {
                // Nothing beats this, so the table is not even sampled.
                return scan(request, match, pruning, 1, 1);
            }
        }
        double tableRows = planner.estimator.rows(use.table());
        double rows = tableRows * planner.estimator.selectivity(request.filters());
        Planned best = null;
        for (IndexMatch match : matches) {
            double share = match.index.isGlobal()
                    ? 1
                    : Prunings.count(use, pruning) / Math.max(1, use.table().partitionCount());
            double read = match.isLookup()
                    ? match.seeks
                    : tableRows * Math.min(share, planner.estimator.selectivity(match.range.conditions()));
            Planned candidate = scan(request, match, pruning, read, Math.min(rows, read));
            best = best == null ? candidate : request.cheaper(best, candidate);
        }
        return requireNonNull(best);
    }

    private double treesRead(IndexMatch match, Pruning pruning) {
        return match.index.isGlobal() ? 1 : Prunings.count(use, pruning);
    }

    private Planned scan(Request request, IndexMatch match, Pruning pruning, double read, double rows) {
        double trees = treesRead(match, pruning);
        boolean merges = trees > 1 && !request.order().isEmpty() && !use.table().isPartitionedInOrderOf(match.index);
        TableScan.Direction direction = merges && use.table().partitionCount() > MAX_MERGED_PARTITIONS
                ? null
                : match.directionFor(request.order());
        Plan plan = new TableScan(
                use,
                match.index,
                match.range,
                pruning,
                requireNonNullElse(direction, TableScan.Direction.ANY),
                Planner.cheapFirst(match.residual),
                Slots.intersection(request.needed(), own));
        double perRow = match.index.isPrimary() ? Costs.ROW : Costs.ROW + Costs.SEEK;
        return planner.note(new Planned(
                plan,
                rows,
                (merges ? trees : 1) * Costs.SEEK,
                Math.max(match.seeks, trees) * Costs.SEEK + read * perRow,
                direction != null));
    }

    private @Nullable Planned byBranches(Request request, Junction either, double rows) {
        if (either.operands().size() > MAX_BRANCHES) {
            return null;
        }
        List<Slot> carried = planner.slots.carried(node, request.needed());
        List<Expr> others = new ArrayList<>(request.filters());
        others.remove(either);
        List<Branch> branches = new ArrayList<>();
        double cost = 0;
        for (Expr alternative : either.operands()) {
            List<Expr> conditions = new ArrayList<>(Junction.conjuncts(alternative));
            conditions.addAll(others);
            Planned branch = byOneIndex(request.unordered().filteredBy(conditions));
            if (((TableScan) branch.plan()).range().conditions().isEmpty()) {
                return null;
            }
            branches.add(new Branch(branch.plan(), List.copyOf(carried)));
            cost += branch.cost();
            others.add(Not.of(new Coalesce(List.of(alternative, Constant.FALSE), SqlType.BOOLEAN)));
        }
        return planner.note(new Planned(new Append(branches, carried), rows, Costs.SEEK, cost, false));
    }

    /** A subquery that no index serves would read the whole table for each outer row. A hash table makes that once. */
    private @Nullable Planned byHash(Request request, Planned plain) {
        Conditions.Split split = Conditions.Split.of(
                request.filters(),
                condition ->
                        Slots.covers(own, Exprs.slots(condition)) && !Exprs.isVolatile(condition) ? condition : null);
        Conditions.Keys keys = Conditions.Keys.of(split.above(), planner.correlated(), own);
        if (keys.build().isEmpty() || !Slots.covers(own, Exprs.slots(keys.build()))) {
            return null;
        }
        Request stored = request.needing(keys.residual());
        Planned rows = byOneIndex(stored.needing(keys.build()).unordered().filteredBy(split.below()));
        Plan lookup = new HashLookup(
                rows.plan(), keys.build(), keys.probe(), planner.slots.carried(node, stored.needed()), List.of());
        return planner.filter(
                planner.note(new Planned(lookup, plain.rows(), plain.startup(), plain.cost(), false)), keys.residual());
    }
}
