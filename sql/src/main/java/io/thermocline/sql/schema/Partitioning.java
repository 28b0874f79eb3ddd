package io.thermocline.sql.schema;

import io.thermocline.sql.type.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a table's rows are divided. A span is an {@link Interval} for a key of dates or times, and a {@code Long} for one
 * of integers.
 *
 * @param contiguous the ranges were given by {@code LESS THAN}, so each begins where the one below it ends
 * @param interval the span of the partitions that rows create for themselves, if they do
 * @param lifecycle by ascending age
 */
public record Partitioning(
        Method method,
        List<Integer> columns,
        boolean contiguous,
        @Nullable Object interval,
        boolean rowMovement,
        List<Rule> lifecycle) {

    /** The order is part of the stored format. */
    public enum Method {
        RANGE,
        LIST,
        HASH
    }

    /** Moves a partition to a tablespace once its upper bound is a span old; or, with {@link #DROP} for that, drops it. */
    public record Rule(Interval age, int space) {
        public static final int DROP = 0;
    }

    public Partitioning withContiguous(boolean contiguous) {
        return new Partitioning(method, columns, contiguous, interval, rowMovement, lifecycle);
    }

    public Partitioning withRowMovement(boolean enabled) {
        return new Partitioning(method, columns, contiguous, interval, enabled, lifecycle);
    }

    public Partitioning withLifecycle(List<Rule> rules) {
        return new Partitioning(method, columns, contiguous, interval, rowMovement, rules);
    }
}
