package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.View;
import java.util.List;

/** Updates the rows of {@code target} that its input gives or, with no assignments, deletes them. Each is changed once. */
public record Modify(
        Plan input, TableUse target, List<ColumnValue> assignments, Recheck recheck, List<ColumnSlot> returned)
        implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Running(execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of((assignments.isEmpty() ? "Delete on " : "Update on ") + target);
    }

    private final class Running extends RowByRow {
        private final RowChanger changer;
        private final Row old = new Row(target.table());
        private final Row updated = new Row(target.table());

        Running(Execution execution) {
            super(input, execution);
            changer = Writes.changerOf(target.table(), execution);
        }

        @Override
        boolean process() {
            old.load((byte[]) requireNonNull(target.image().eval(execution)));
            Outcome outcome = change(context.view());
            if (outcome == Outcome.CHANGED) {
                target.reload(newest, old, execution);
                if (!recheck.passes(execution)) {
                    return false;
                }
                // The row is locked now, so a new view shows the version that stays.
                try (View now = context.transaction().latest()) {
                    outcome = change(now);
                }
            }
            if (outcome == Outcome.MOVED) {
                throw new Restart();
            }
            if (outcome == Outcome.DONE) {
                ColumnSlot.fill(returned, assignments.isEmpty() ? old : updated, execution);
            }
            return outcome == Outcome.DONE;
        }

        private Outcome change(View basis) {
            if (assignments.isEmpty()) {
                return changer.delete(basis, target.key(execution), old, newest);
            }
            updated.load(old);
            ColumnValue.assign(assignments, updated, execution);
            target.table().requireIn(target.partition(), updated, context);
            return changer.update(basis, target.key(execution), old, updated, newest);
        }

        @Override
        void forget() {
            old.clear();
            updated.clear();
        }
    }
}
