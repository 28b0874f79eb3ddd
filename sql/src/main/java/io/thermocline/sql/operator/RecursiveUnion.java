package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.LookupTable;
import io.thermocline.sql.spill.RowTape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The seed's rows, and then the step's for as long as it finds any. Each is returned as it is found.
 *
 * @param all whether rows that were found before count too
 */
public record RecursiveUnion(int id, Branch seed, Branch step, boolean all, List<Slot> outputs) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Recursion(this, execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(seed.plan(), step.plan());
    }

    @Override
    public List<String> describe() {
        return List.of("Recursive Union");
    }

    private static final class Recursion implements Operator {
        private final RecursiveUnion plan;
        private final Execution execution;
        private final Operator seed;
        private final Operator step;
        private final WorkTable workTable;
        private final Packer packer;
        private final LookupTable seen;
        private final @Nullable Object[] row;
        private RowTape previous;
        private RowTape found;
        private Operator source;

        Recursion(RecursiveUnion plan, Execution execution) {
            this.plan = plan;
            this.execution = execution;
            this.seed = plan.seed().start(execution, plan.outputs());
            this.step = plan.step().start(execution, plan.outputs());
            this.workTable = execution.workTable(plan.id());
            this.packer = Packer.grouping(execution, plan.outputs(), List.of());
            this.seen = new LookupTable(execution.newWorkspace(plan));
            this.row = new Object[plan.outputs().size()];
            this.previous = execution.newTape(plan, plan.outputs());
            this.found = execution.newTape(plan, plan.outputs());
            this.source = seed;
        }

        @Override
        public void open() {
            close();
            source = seed;
            source.open();
        }

        @Override
        public boolean next() {
            do {
                while (source.next()) {
                    if (plan.all() || seen.addIfAbsent(packer.key())) {
                        found.add(execution.evalAll(plan.outputs(), row));
                        return true;
                    }
                }
            } while (startStep());
            return false;
        }

        private boolean startStep() {
            source.close();
            previous.close();
            if (found.size() == 0) {
                return false;
            }
            RowTape emptied = previous;
            previous = found;
            found = emptied;
            workTable.replace(previous);
            source = step;
            source.open();
            return true;
        }

        @Override
        public void close() {
            source.close();
            previous.close();
            found.close();
            seen.clear();
            packer.trim();
            Arrays.fill(row, null);
        }
    }
}
