package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import java.util.List;
import java.util.stream.IntStream;

/** A plan and the columns that it gives to a set operation or a common table. */
public record Branch(Plan plan, List<Expr> columns) {
    /** Starts the plan, so that each of its rows puts the columns in {@code outputs}. */
    Operator start(Execution execution, List<Slot> outputs) {
        List<Assignment> assignments = IntStream.range(0, outputs.size())
                .mapToObj(i -> new Assignment(outputs.get(i), columns.get(i)))
                .toList();
        return new Project(plan, assignments).start(execution);
    }
}
