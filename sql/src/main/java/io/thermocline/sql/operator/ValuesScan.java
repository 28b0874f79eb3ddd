package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import java.util.List;

/** Rows of expressions. The list may be lazy: each row is fetched once in a pass. */
public record ValuesScan(List<Slot> outputs, List<List<Expr>> rows) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Operator() {
            private int index;

            @Override
            public void open() {
                index = 0;
            }

            @Override
            public boolean next() {
                if (index == rows.size()) {
                    return false;
                }
                execution.checkCancelled();
                List<Expr> row = rows.get(index++);
                for (int i = 0; i < outputs.size(); i++) {
                    outputs.get(i).set(execution, row.get(i).eval(execution));
                }
                return true;
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of();
    }

    @Override
    public List<String> describe() {
        return rows.isEmpty()
                ? List.of("Result", "One-Time Filter: false")
                : List.of(rows.size() == 1 ? "Result" : "Values Scan");
    }
}
