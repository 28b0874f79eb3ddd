package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort.
 *
 * @param top if not null, only the rows that this limit reads are kept and returned
 */
public record Sort(Plan input, List<SortKey> keys, List<Slot> carried, Limit.@Nullable Bounds top) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            private final SortedRows rows =
                    new SortedRows(execution.newWorkspace(Sort.this), new Packer(execution, keys, carried));
            private long left;
            private boolean filled;

            @Override
            public void open() {
                left = top == null ? Limit.ALL : top.rowsNeeded(execution);
                filled = false;
                rows.clear();
            }

            @Override
            public boolean next() {
                if (left == 0) {
                    return false;
                }
                if (!filled) {
                    rows.keepOnly(left);
                    rows.addAll(source);
                    filled = true;
                }
                left--;
                return rows.packer.restore(rows.next());
            }

            @Override
            public void close() {
                source.close();
                rows.clear();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return PlanText.describe("Sort", PlanText.list("Sort Key", keys));
    }
}
