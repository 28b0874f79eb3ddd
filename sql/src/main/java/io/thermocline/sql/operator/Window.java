package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes window functions that share a partitioning and an order, by which the input is sorted. */
public record Window(Plan input, List<Expr> partition, List<SortKey> order, List<WindowCall> calls, List<Slot> carried)
        implements Plan {
    @Override
    public Operator start(Execution execution) {
        Partition rows = new Partition(this, execution);
        WindowFunction[] functions = calls.stream()
                .map(call -> new WindowFunction(execution, rows, call, order))
                .toArray(WindowFunction[]::new);
        rows.fixColumns();
        return new Operator() {
            private final Partition.Cursor cursor = rows.newCursor();
            private long index;

            @Override
            public void open() {
                close();
                index = 0;
                for (WindowFunction function : functions) {
                    function.open();
                }
                rows.open();
            }

            @Override
            public boolean next() {
                if (!rows.has(index)) {
                    if (!rows.nextPartition()) {
                        return false;
                    }
                    index = 0;
                    restartFunctions();
                }
                @Nullable Object[] row = cursor.get(index);
                for (int i = 0; i < functions.length; i++) {
                    calls.get(i).slot().set(execution, functions[i].valueAt(index, row));
                }
                // Last, because the functions may have read further rows of the input.
                execution.set(carried, row);
                index++;
                return true;
            }

            private void restartFunctions() {
                for (WindowFunction function : functions) {
                    function.restart();
                }
            }

            @Override
            public void close() {
                rows.close();
                restartFunctions();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("WindowAgg");
    }
}
