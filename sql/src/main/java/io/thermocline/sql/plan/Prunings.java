package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.table.KeyRange;
import io.thermocline.sql.table.Pruning;
import io.thermocline.sql.table.TableScan;
import io.thermocline.sql.table.TableUse;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out from a scan's conditions how it can pass over partitions. */
final class Prunings {
    /** What an open range of the partition key is guessed to cover. */
    private static final double SHARE_OF_RANGE = 0.1;

    /** The build side of a join is run twice if it costs less than this, or this share of the probe side. */
    private static final double SMALL_COST = 1000 * Costs.ROW;

    private static final double MAX_SHARE_FOR_SECOND_RUN = 0.2;

    private Prunings() {}

    static Pruning of(TableUse use, List<Expr> conditions, BitSet own) {
        Partitioning partitioning = use.table().definition().layout().partitioning();
        if (partitioning == null) {
            return Pruning.none();
        }
        List<Pruning> parts = new ArrayList<>();
        List<Restriction> restrictions = conditions.stream()
                .flatMap(condition -> Restriction.of(condition, own).stream())
                .collect(Collectors.toCollection(ArrayList::new));
        // A match takes one restriction of each kind on a column, so further ones make further matches.
        for (boolean more = true; more; ) {
            IndexMatch match = new IndexMatch(use, use.table().partitionKey(), conditions, restrictions);
            more = restrictions.removeAll(match.lastColumnsRestrictions());
            boolean whole =
                    match.range.points().size() == partitioning.columns().size();
            if (more && (whole || partitioning.method() != Partitioning.Method.HASH)) {
                parts.add(new Pruning.ByKey(match.range));
            }
        }
        for (Expr condition : conditions) {
            if (condition instanceof Junction either && !either.all()) {
                List<Pruning> sides = either.operands().stream()
                        .map(side -> of(use, besides(side, conditions), own))
                        .toList();
                if (!sides.contains(Pruning.none())) {
                    parts.add(new Pruning.Any(sides));
                }
            }
        }
        return parts.size() == 1 ? parts.getFirst() : new Pruning.Every(parts);
    }

    /** One side of an {@code OR}, with the equalities around it, which may give the key's other columns. */
    private static List<Expr> besides(Expr side, List<Expr> around) {
        return Stream.concat(
                        Junction.conjuncts(side).stream(),
                        around.stream()
                                .filter(each ->
                                        each instanceof Comparison test && test.test() == Comparison.Test.EQUAL))
                .toList();
    }

    /**
     * The probe side of an inner hash join, made to pass over the partitions that no row of the build side leads to. That
     * must be repeatable, and is worth running twice only if it is small.
     */
    static Plan byJoin(Planned probe, Planned build, List<Expr> links) {
        if (!(probe.plan() instanceof TableScan scan)
                || scan.use().table().partitionCount() < 2
                || build.cost() > Math.max(SMALL_COST, probe.cost() * MAX_SHARE_FOR_SECOND_RUN)) {
            return probe.plan();
        }
        List<Expr> plain = links.stream()
                .filter(link -> !Exprs.isVolatile(link) && !Exprs.contains(link, Subquery.class::isInstance))
                .toList();
        Pruning each = of(scan.use(), plain, Exprs.slots(scan.use().slots()));
        if (each.equals(Pruning.none())) {
            return scan;
        }
        Pruning both = new Pruning.Every(List.of(scan.pruning(), new Pruning.ByJoin(build.plan(), each)));
        return new TableScan(
                scan.use(), scan.index(), scan.range(), both, scan.direction(), scan.filter(), scan.needed());
    }

    /** About how many partitions are read. */
    static double count(TableUse use, Pruning pruning) {
        double all = Math.max(1, use.partition() == TableUse.WHOLE ? use.table().partitionCount() : 1);
        double chosen = switch (pruning) {
            case Pruning.ByKey(KeyRange range) ->
                range.points().size() < use.table().partitionKey().parts().size()
                        ? 1 + all * SHARE_OF_RANGE
                        : range.points().stream()
                                .mapToDouble(
                                        point -> point instanceof KeyRange.AnyOf any ? Estimator.length(any.set()) : 1)
                                .reduce(1, (a, b) -> a * b);
            case Pruning.ByJoin _ -> all;
            case Pruning.Every every ->
                every.parts().stream()
                        .mapToDouble(part -> count(use, part))
                        .min()
                        .orElse(all);
            case Pruning.Any any ->
                any.parts().stream().mapToDouble(part -> count(use, part)).sum();
        };
        return Math.clamp(chosen, 1, all);
    }
}
