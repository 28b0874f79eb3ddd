package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.Entry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code INTERSECT} or else {@code EXCEPT}. Both sides are sorted, and each row of the right cancels one of the left. */
public record SetOperation(boolean intersect, boolean all, Branch left, Branch right, List<Slot> outputs)
        implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Comparer(this, execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(left.plan(), right.plan());
    }

    @Override
    public List<String> describe() {
        return List.of("SetOp " + (intersect ? "Intersect" : "Except") + (all ? " All" : ""));
    }

    private static final class Comparer implements Operator {
        private final SetOperation plan;
        private final Execution execution;
        private final Operator left;
        private final Operator right;
        private final SortedRows leftRows;
        private final SortedRows rightKeys;
        private final LastKey last = new LastKey();
        private boolean filled;
        private @Nullable Entry nextRight;

        Comparer(SetOperation plan, Execution execution) {
            this.plan = plan;
            this.execution = execution;
            this.left = plan.left().start(execution, plan.outputs());
            this.right = plan.right().start(execution, plan.outputs());
            this.leftRows = new SortedRows(
                    execution.newWorkspace(plan), Packer.grouping(execution, plan.outputs(), plan.outputs()));
            this.rightKeys =
                    new SortedRows(execution.newWorkspace(plan), Packer.grouping(execution, plan.outputs(), List.of()));
        }

        @Override
        public void open() {
            close();
        }

        @Override
        public boolean next() {
            if (!filled) {
                leftRows.addAll(left);
                rightKeys.addAll(right);
                nextRight = rightKeys.next();
                filled = true;
            }
            for (Entry row = leftRows.next(); row != null; row = leftRows.next()) {
                execution.checkCancelled();
                if ((plan.all() || last.changeTo(row)) && takeFromRight(row) == plan.intersect()) {
                    return leftRows.packer.restore(row);
                }
            }
            return false;
        }

        private boolean takeFromRight(Entry row) {
            while (nextRight != null && nextRight.compareKeys(row) < 0) {
                nextRight = rightKeys.next();
            }
            boolean found = nextRight != null && nextRight.hasKeyOf(row);
            if (found) {
                nextRight = rightKeys.next();
            }
            return found;
        }

        @Override
        public void close() {
            left.close();
            right.close();
            leftRows.clear();
            rightKeys.clear();
            last.clear();
            nextRight = null;
            filled = false;
        }
    }
}
