package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.RowTape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that the {@link RecursiveUnion} with this id found in its last step. */
public record WorkTableScan(int id, List<Slot> outputs) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Operator() {
            private final WorkTable table = execution.workTable(id);
            private final @Nullable Object[] row = new Object[outputs.size()];
            private RowTape.@Nullable Reader reader;

            @Override
            public void open() {
                reader = table.reader();
            }

            @Override
            public boolean next() {
                execution.checkCancelled();
                boolean found = requireNonNull(reader).next(row);
                if (found) {
                    execution.set(outputs, row);
                }
                return found;
            }

            @Override
            public void close() {
                reader = null;
                Arrays.fill(row, null);
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of();
    }

    @Override
    public List<String> describe() {
        return List.of("WorkTable Scan");
    }
}
