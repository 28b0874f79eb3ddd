package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import java.util.List;

/** All rows or none, by a condition that is tested at opening. If it fails, the input is not opened. */
public record OneTimeFilter(Plan input, Expr condition) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            private boolean holds;

            @Override
            public void open() {
                holds = condition.test(execution);
                if (holds) {
                    source.open();
                }
            }

            @Override
            public boolean next() {
                return holds && source.next();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("Result", "One-Time Filter: " + condition);
    }
}
