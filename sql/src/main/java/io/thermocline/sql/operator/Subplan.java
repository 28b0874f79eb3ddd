package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import java.util.List;

/**
 * The plan of a {@link Subquery}.
 *
 * @param outputs the columns of its rows
 * @param operands for {@code ANY}: the slots that get the subquery expression's operands
 * @param test for {@code ANY}: the condition on {@code operands} and {@code outputs}
 * @param equalities if the test is a conjunction of equalities, these: operand on the left, output on the right
 */
public record Subplan(Plan plan, List<Slot> outputs, List<Slot> operands, Expr test, List<Comparison> equalities) {}
