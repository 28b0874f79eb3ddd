package io.thermocline.sql.table;

import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.WhenLocked;
import java.util.List;

/** {@code FOR UPDATE} and its kin: locks the table rows behind each row of its input, and gives their newest versions. */
public record LockRows(Plan input, List<Target> targets, Recheck recheck) implements Plan {
    public record Target(TableUse use, RowLock mode, WhenLocked whenLocked) {}

    @Override
    public Operator start(Execution execution) {
        return new RowByRow(input, execution) {
            @Override
            boolean process() {
                boolean changed = false;
                for (Target target : targets) {
                    StoredTable table = target.use.table();
                    table.tablespace.admitOtherWrite();
                    byte[] key = target.use.key(execution);
                    switch (context.transaction()
                            .lock(context.view(), table.primary().store, key, target.mode, target.whenLocked, newest)) {
                        case DONE -> {}
                        case CHANGED -> {
                            target.use.reload(newest, new Row(table), execution);
                            changed = true;
                        }
                        case MOVED -> throw new Restart();
                        case DELETED, OWN, SKIPPED -> {
                            return false;
                        }
                    }
                }
                return !changed || recheck.passes(execution);
            }

            @Override
            void forget() {}
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("LockRows");
    }
}
