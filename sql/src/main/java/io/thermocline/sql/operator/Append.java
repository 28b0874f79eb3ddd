package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import java.util.List;

/** The rows of each branch in turn. */
public record Append(List<Branch> branches, List<Slot> outputs) implements Plan {
    @Override
    public Operator start(Execution execution) {
        Operator[] sources = branches.stream()
                .map(branch -> branch.start(execution, outputs))
                .toArray(Operator[]::new);
        return new Operator() {
            private int current;
            private boolean opened;

            @Override
            public void open() {
                close();
                current = 0;
            }

            @Override
            public boolean next() {
                for (; current < sources.length; current++) {
                    if (!opened) {
                        opened = true;
                        sources[current].open();
                    }
                    if (sources[current].next()) {
                        return true;
                    }
                    close();
                }
                return false;
            }

            @Override
            public void close() {
                if (opened) {
                    sources[current].close();
                    opened = false;
                }
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return branches.stream().map(Branch::plan).toList();
    }

    @Override
    public List<String> describe() {
        return List.of("Append");
    }
}
