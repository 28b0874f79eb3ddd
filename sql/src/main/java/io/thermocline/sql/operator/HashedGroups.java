package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Accumulator;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.HashTable;
import io.thermocline.sql.spill.Workspace;
import io.thermocline.sql.type.ValueCodec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates rows that arrive in any order, with their keys assigned.
 *
 * <p>Groups are kept in a hash table until memory runs out. The rows of all further groups are sorted and left to
 * {@link SortedGroups}; so are all rows, if a group's state can grow with its rows.
 */
final class HashedGroups extends Relay {
    private static final int GROUP_BYTES = 64;

    private record Group(@Nullable Object[] values, Accumulator[] accumulators) {}

    private final Execution execution;
    private final boolean hashable;
    private final List<Slot> groupSlots;
    private final List<Expr> groupValues;
    private final Aggregator[] aggregators;
    private final Workspace workspace;
    private final HashTable table;
    private final SortedRows others;
    private final Operator otherGroups;
    /** By their number in the table. */
    private final ArrayList<Group> groups = new ArrayList<>();

    private boolean filled;
    private boolean full;
    private int returned;

    HashedGroups(Aggregation plan, Execution execution, Operator source) {
        super(source);
        this.execution = execution;
        this.hashable = plan.isHashable();
        this.groupSlots = plan.groupSlots();
        this.groupValues = plan.groupValues();
        this.aggregators = Aggregator.startAll(plan, execution);
        this.workspace = execution.newWorkspace(plan);
        this.table = new HashTable(workspace);
        List<Expr> inputs = new ArrayList<>(groupValues);
        plan.calls().forEach(call -> inputs.addAll(call.inputs()));
        this.others = new SortedRows(
                execution.newWorkspace(plan), Packer.grouping(execution, plan.keySlots(), Packer.slotsOf(inputs)));
        this.otherGroups = new SortedGroups(plan, execution, new Operator() {
            @Override
            public void open() {}

            @Override
            public boolean next() {
                return others.packer.restore(others.next());
            }

            @Override
            public void close() {}
        });
    }

    @Override
    public void open() {
        release();
        filled = false;
        full = !hashable;
        source.open();
        otherGroups.open();
    }

    @Override
    public boolean next() {
        if (!filled) {
            while (source.next()) {
                addRow();
            }
            source.close();
            filled = true;
        }
        if (returned == groups.size()) {
            dropTable();
            return otherGroups.next();
        }
        execution.checkCancelled();
        Group group = groups.get(returned++);
        execution.set(groupSlots, group.values());
        for (int i = 0; i < aggregators.length; i++) {
            aggregators[i].finish(group.accumulators()[i]);
        }
        return true;
    }

    private void addRow() {
        Entry key = others.packer.key();
        int number = table.find(key);
        if (number != HashTable.NONE) {
            accumulate(groups.get(number));
            return;
        }
        // Full for good: a group that has rows among the others must not get in later.
        full = full || !table.tryAdd(key);
        if (full) {
            others.addKeyed(key);
        } else {
            addGroup();
        }
    }

    private void addGroup() {
        Group group = new Group(
                execution.evalAll(groupValues, new Object[groupValues.size()]), new Accumulator[aggregators.length]);
        long bytes = GROUP_BYTES;
        for (Object value : group.values()) {
            bytes += Integer.BYTES + ValueCodec.heapBytes(value);
        }
        for (int i = 0; i < aggregators.length; i++) {
            group.accumulators()[i] = aggregators[i].newAccumulator();
            bytes += Integer.BYTES + group.accumulators()[i].heapBytes();
        }
        groups.add(group);
        charge(bytes);
        accumulate(group);
    }

    private void accumulate(Group group) {
        long growth = 0;
        for (int i = 0; i < aggregators.length; i++) {
            Accumulator accumulator = group.accumulators()[i];
            growth -= accumulator.heapBytes();
            aggregators[i].add(accumulator);
            growth += accumulator.heapBytes();
        }
        if (growth != 0) {
            charge(growth);
        }
    }

    private void charge(long bytes) {
        if (!workspace.tryReserve(bytes)) {
            workspace.reserve(bytes);
            full = true;
        }
    }

    private void dropTable() {
        groups.clear();
        groups.trimToSize();
        returned = 0;
        table.clear();
        workspace.clear();
    }

    @Override
    public void close() {
        source.close();
        otherGroups.close();
        release();
    }

    private void release() {
        dropTable();
        others.clear();
        for (Aggregator aggregator : aggregators) {
            aggregator.clear();
        }
    }
}
