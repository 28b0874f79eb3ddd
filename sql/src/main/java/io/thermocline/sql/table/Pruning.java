package io.thermocline.sql.table;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.operator.Plan;
import java.util.List;

/** Which partitions a scan has to read. It is worked out each time that the scan opens, so it may use any known value. */
public sealed interface Pruning {
    static Pruning none() {
        return new Every(List.of());
    }

    /** Those that may have keys in this range of {@link StoredTable#partitionKey}. */
    record ByKey(KeyRange range) implements Pruning {}

    /** Those that all parts choose. */
    record Every(List<Pruning> parts) implements Pruning {}

    /** Those that any part chooses. */
    record Any(List<Pruning> parts) implements Pruning {}

    /** Those that {@code each} chooses for any row of the other side of a join, which is run once more to find out. */
    record ByJoin(Plan other, Pruning each) implements Pruning {}

    /** The conditions that it goes by. */
    default List<Expr> conditions() {
        return switch (this) {
            case ByKey key -> key.range.conditions();
            case ByJoin join -> join.each.conditions();
            case Every every ->
                every.parts.stream().flatMap(part -> part.conditions().stream()).toList();
            case Any any ->
                any.parts.stream().flatMap(part -> part.conditions().stream()).toList();
        };
    }
}
