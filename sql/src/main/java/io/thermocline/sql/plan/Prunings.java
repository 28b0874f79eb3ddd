package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.table.KeyRange;
import io.thermocline.sql.table.Pruning;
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
