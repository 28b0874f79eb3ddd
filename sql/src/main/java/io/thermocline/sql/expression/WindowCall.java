package io.thermocline.sql.expression;

import io.thermocline.sql.function.Aggregate;
import io.thermocline.sql.syntax.WindowClause;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A window function and the slot that gets its result.
 *
 * @param aggregate for {@link Kind#AGGREGATE}, and only for that
 * @param arguments counts and offsets are integers, and a default has the type of the value
 * @param filter {@link Constant#TRUE} if there is none
 */
public record WindowCall(
        Slot slot, Kind kind, @Nullable Aggregate aggregate, List<Expr> arguments, Expr filter, Extent extent) {

    /** But for the last, each is its function's name. */
    public enum Kind {
        ROW_NUMBER,
        RANK,
        DENSE_RANK,
        PERCENT_RANK,
        CUME_DIST,
        NTILE,
        LAG,
        LEAD,
        FIRST_VALUE,
        LAST_VALUE,
        NTH_VALUE,
        AGGREGATE
    }

    /** The window frame. */
    public record Extent(WindowClause.Unit unit, Bound start, Bound end, WindowClause.Exclusion exclusion) {}

    /**
     * One end of a frame.
     *
     * @param offset does not depend on the row. A {@code BIGINT}, or for {@code RANGE} a number or an interval
     * @param reach for {@code RANGE} with an offset: the sort key of the current row, moved by the offset
     * @param key with {@code reach}: a row's sort key, in the same type
     */
    public record Bound(
            WindowClause.Edge edge,
            @Nullable Expr offset,
            @Nullable Expr reach,
            @Nullable Expr key) {}

    /** All that it evaluates. */
    public List<Expr> inputs() {
        List<Expr> inputs = new ArrayList<>(arguments);
        inputs.add(filter);
        for (Bound bound : List.of(extent.start(), extent.end())) {
            Stream.of(bound.offset(), bound.reach(), bound.key())
                    .filter(Objects::nonNull)
                    .forEach(inputs::add);
        }
        return inputs;
    }
}
