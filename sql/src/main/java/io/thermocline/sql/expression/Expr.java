package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression whose names and types are resolved. Its {@code toString} is what {@code EXPLAIN} shows. */
public sealed interface Expr
        permits Slot,
                Constant,
                Parameter,
                Call,
                Convert,
                Comparison,
                Junction,
                Not,
                IsNull,
                Case,
                Coalesce,
                Extreme,
                Let,
                Let.Subject,
                ArrayOf,
                Quantified,
                InSet,
                Subquery {
    SqlType type();

    @Nullable
    Object eval(Frame frame);

    /** Whether a condition is true, rather than false or unknown. */
    default boolean test(Frame frame) {
        return eval(frame) instanceof Boolean truth && truth;
    }

    default List<Expr> operands() {
        return List.of();
    }

    /** The same expression over other operands of the same types. */
    default Expr with(List<Expr> operands) {
        return this;
    }
}
