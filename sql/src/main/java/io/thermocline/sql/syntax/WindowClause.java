package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows {@code OVER}, or {@code AS} in a {@code WINDOW} clause.
 *
 * @param base the named window that this one builds on
 * @param wholeBase it was written as a bare name, so it takes the frame of that window too
 */
public record WindowClause(
        @Nullable Name base,
        boolean wholeBase,
        List<Term> partition,
        List<Query.Order> order,
        @Nullable Frame frame,
        int position) {
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    public enum Edge {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }

    public enum Exclusion {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }

    public record Bound(Edge edge, @Nullable Term offset) {}

    /** The parser has checked that the bounds are in a possible order. */
    public record Frame(Unit unit, Bound start, Bound end, Exclusion exclusion) {}
}
