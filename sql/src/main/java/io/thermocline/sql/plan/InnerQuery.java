package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.Subplan;
import java.util.List;

/** What a {@link Subquery} stands for: a {@link Subplan} that is yet to be planned. */
public record InnerQuery(
        Subquery expression,
        Node node,
        List<Slot> outputs,
        List<Slot> operands,
        Expr test,
        List<Comparison> equalities) {}
