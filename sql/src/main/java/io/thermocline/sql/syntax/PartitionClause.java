package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code PARTITION BY}.
 *
 * @param interval the width of the ranges that rows create
 * @param count that of {@code PARTITIONS n}
 */
public record PartitionClause(
        Method method,
        List<Name> columns,
        @Nullable Term interval,
        @Nullable Long count,
        List<Partition> partitions,
        int position) {
    public enum Method {
        RANGE,
        LIST,
        HASH
    }

    /** A hash partition has no bounds, and neither has the result of a split or a merge. */
    public record Partition(
            Name name, @Nullable Bounds bounds, @Nullable Name tablespace) {}

    /** Which rows a partition takes. {@code MINVALUE} and {@code MAXVALUE} have been read as columns. */
    public sealed interface Bounds {
        int position();
    }

    public record LessThan(List<Term> upper, int position) implements Bounds {}

    public record FromTo(List<Term> lower, List<Term> upper, int position) implements Bounds {}

    public record In(List<Term> values, int position) implements Bounds {}

    public record Modulo(long modulus, long remainder, int position) implements Bounds {}

    public record Rest(int position) implements Bounds {}
}
