package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import java.util.List;

/** The rows for which a condition is true. */
public record Filter(Plan input, Expr condition) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            @Override
            public boolean next() {
                while (source.next()) {
                    if (condition.test(execution)) {
                        return true;
                    }
                }
                return false;
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("Result", "Filter: " + condition);
    }
}
