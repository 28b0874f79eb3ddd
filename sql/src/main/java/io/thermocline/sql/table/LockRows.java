package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.List;

/** {@code FOR UPDATE} and its kin: locks the table rows behind each row of its input, and gives their newest versions. */
public record LockRows(Plan input, List<Target> targets, Recheck recheck) implements Plan {
    public record Target(TableUse use, RowLock mode, WhenLocked whenLocked) {}

    @Override
    public Operator start(Execution execution) {
        List<Router> routers = targets.stream()
                .map(target -> Router.of(target.use.table(), execution.context(), TableLock.ROW_SHARE))
                .toList();
        ByteWriter scratch = new ByteWriter();
        return new RowByRow(input, execution) {
            @Override
            boolean process() {
                boolean changed = false;
                for (int i = 0; i < targets.size(); i++) {
                    Target target = targets.get(i);
                    StoredTable table = target.use.table();
                    Row row = new Row(table);
                    if (table.isPartitioned()) {
                        row.load((byte[]) requireNonNull(target.use.image().eval(execution)));
                    }
                    Place place = routers.get(i)
                            .claimSeen(table.partitions.keyOf(row, scratch), context.view())
                            .rows();
                    if (target.mode == RowLock.UPDATE) {
                        place.tablespace().enter(context.transaction(), true);
                    }
                    place.tablespace().admitOtherWrite();
                    byte[] key = target.use.key(execution);
                    switch (context.transaction()
                            .lock(context.view(), place.store(), key, target.mode, target.whenLocked, newest)) {
                        case DONE -> {}
                        case CHANGED -> {
                            target.use.reload(newest, row, execution);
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
            void forget() {
                routers.forEach(Router::clear);
            }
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
