package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Accumulator;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Aggregates rows that arrive group by group, with their keys assigned. */
final class SortedGroups extends Relay {
    private final Execution execution;
    private final boolean hasKeys;
    private final Packer keys;
    private final List<Slot> groupSlots;
    private final List<Expr> groupValues;
    private final Aggregator[] aggregators;
    private final Accumulator[] accumulators;
    private final LastKey last = new LastKey();
    private final @Nullable Object[] group;
    /** What the next group's first row has in the slots that the finished group takes. */
    private final @Nullable Object[] displaced;

    private boolean started;
    private boolean rowWaiting;

    SortedGroups(Aggregation plan, Execution execution, Operator source) {
        super(source);
        this.execution = execution;
        this.hasKeys = !plan.keys().isEmpty();
        this.keys = Packer.grouping(execution, plan.keySlots(), List.of());
        this.groupSlots = plan.groupSlots();
        this.groupValues = plan.groupValues();
        this.aggregators = Aggregator.startAll(plan, execution);
        this.accumulators = new Accumulator[aggregators.length];
        this.group = new Object[groupSlots.size()];
        this.displaced = new Object[groupSlots.size()];
    }

    @Override
    public void open() {
        release();
        started = false;
        source.open();
    }

    @Override
    public boolean next() {
        if (!startGroup()) {
            return false;
        }
        for (int i = 0; i < aggregators.length; i++) {
            accumulators[i] = aggregators[i].newAccumulator();
        }
        for (boolean inGroup = rowWaiting; inGroup; inGroup = nextRowOfGroup()) {
            for (int i = 0; i < aggregators.length; i++) {
                aggregators[i].add(accumulators[i]);
            }
        }
        execution.evalAll(groupSlots, displaced);
        execution.set(groupSlots, group);
        for (int i = 0; i < aggregators.length; i++) {
            aggregators[i].finish(accumulators[i]);
        }
        return true;
    }

    private boolean startGroup() {
        boolean first = !started;
        if (first) {
            started = true;
            nextRowOfGroup();
        } else {
            execution.set(groupSlots, displaced);
        }
        if (rowWaiting) {
            execution.evalAll(groupValues, group);
        }
        return rowWaiting || (first && !hasKeys);
    }

    private boolean nextRowOfGroup() {
        rowWaiting = source.next();
        return rowWaiting && !(hasKeys && last.changeTo(keys.key()));
    }

    @Override
    public void close() {
        source.close();
        release();
    }

    private void release() {
        for (Aggregator aggregator : aggregators) {
            aggregator.clear();
        }
        Arrays.fill(accumulators, null);
        Arrays.fill(group, null);
        Arrays.fill(displaced, null);
        last.clear();
        keys.trim();
    }
}
