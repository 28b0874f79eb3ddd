package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.TableFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of table functions, side by side. One that ends before the others gives NULLs. */
public record FunctionScan(
        List<FunctionScan.Source> sources, @Nullable Slot ordinality) implements Plan {
    /** One call, and the slots of its columns. */
    public record Source(TableFunction function, List<Expr> arguments, List<Slot> outputs) {
        private Iterator<@Nullable Object[]> call(Execution execution) {
            Object[] values = new Object[arguments.size()];
            for (int i = 0; i < values.length; i++) {
                Object value = arguments.get(i).eval(execution);
                if (value == null) {
                    return Collections.emptyIterator();
                }
                values[i] = value;
            }
            return function.rows().apply(values, execution.environment);
        }
    }

    @Override
    public Operator start(Execution execution) {
        return new Operator() {
            private final List<Iterator<@Nullable Object[]>> calls = new ArrayList<>();
            private long number;

            @Override
            public void open() {
                number = 0;
                calls.clear();
                for (Source source : sources) {
                    calls.add(source.call(execution));
                }
            }

            @Override
            public boolean next() {
                execution.checkCancelled();
                boolean found = false;
                for (int i = 0; i < calls.size(); i++) {
                    if (calls.get(i).hasNext()) {
                        execution.set(sources.get(i).outputs(), calls.get(i).next());
                        found = true;
                    } else {
                        execution.setNull(sources.get(i).outputs());
                    }
                }
                if (ordinality != null) {
                    ordinality.set(execution, ++number);
                }
                return found;
            }

            @Override
            public void close() {
                calls.clear();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of();
    }

    @Override
    public List<String> describe() {
        return List.of("Function Scan on "
                + sources.stream().map(source -> source.function().name()).collect(Collectors.joining(", ")));
    }
}
