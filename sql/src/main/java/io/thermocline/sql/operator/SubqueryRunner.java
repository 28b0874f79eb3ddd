package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates one subquery, and keeps what it can for the next time. */
sealed interface SubqueryRunner permits ValueSubquery, AnySubquery {
    /** The operands are those of the expression at hand: rewriting may leave several with one subplan. */
    @Nullable
    Object evaluate(List<Expr> operands);
}
