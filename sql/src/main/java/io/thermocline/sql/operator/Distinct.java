package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.HashTable;
import io.thermocline.sql.spill.Workspace;
import java.util.List;

/** The first row of each key. They stream while the keys fit in memory; the others are sorted, and come last. */
public record Distinct(Plan input, List<Expr> keys, List<Slot> carried) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            private final Packer packer = Packer.grouping(execution, keys, carried);
            private final Workspace workspace = execution.newWorkspace(Distinct.this);
            private final HashTable seen = new HashTable(workspace);
            private final SortedRows others = new SortedRows(execution.newWorkspace(Distinct.this), packer);
            private final LastKey last = new LastKey();
            private boolean full;
            private boolean streaming;

            @Override
            public void open() {
                release();
                full = false;
                streaming = true;
                source.open();
            }

            @Override
            public boolean next() {
                return (streaming && nextStreamed()) || nextSorted();
            }

            private boolean nextStreamed() {
                while (source.next()) {
                    Entry key = packer.key();
                    if (seen.find(key) == HashTable.NONE) {
                        // Full for good: a key that is already among the others must not get in later.
                        full = full || !seen.tryAdd(key);
                        if (!full) {
                            return true;
                        }
                        others.addKeyed(key);
                    }
                }
                streaming = false;
                source.close();
                seen.clear();
                workspace.clear();
                return false;
            }

            private boolean nextSorted() {
                Entry row = others.next();
                while (row != null && !last.changeTo(row)) {
                    row = others.next();
                }
                return packer.restore(row);
            }

            @Override
            public void close() {
                source.close();
                release();
            }

            private void release() {
                seen.clear();
                workspace.clear();
                others.clear();
                last.clear();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return PlanText.describe("HashAggregate", PlanText.list("Group Key", keys));
    }
}
