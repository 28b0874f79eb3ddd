package io.thermocline.sql.table;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.InSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of an index to read: given values of its first columns, and perhaps bounds on the next one.
 *
 * @param conditions what this stands for, for {@code EXPLAIN}
 */
public record KeyRange(
        List<Point> points, @Nullable Bound low, @Nullable Bound high, List<Expr> conditions) {
    public static final KeyRange ALL = new KeyRange(List.of(), null, null, List.of());

    /** What a bound may evaluate to, in place of a value, to exclude only NULLs. */
    public static final Object UNBOUNDED = new Object();

    /** What one column must be. */
    public sealed interface Point {}

    public record Equal(Expr value) implements Point {}

    public record Null() implements Point {}

    public record AnyOf(InSet set) implements Point {}

    public record Bound(Expr value, boolean inclusive) {}

    /** Whether each combination of the points' values has at most one row. */
    public boolean isLookupIn(StoredIndex index) {
        return index.isUnique() && points.size() == index.parts().size() && !points.contains(new Null());
    }
}
