package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Assignment;
import java.util.List;

/** Computes columns for each row, in order, so that one may use those before it. */
public record Project(Plan input, List<Assignment> assignments) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            @Override
            public boolean next() {
                boolean found = source.next();
                if (found) {
                    execution.assign(assignments);
                }
                return found;
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("Result");
    }
}
