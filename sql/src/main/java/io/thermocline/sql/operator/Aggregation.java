package io.thermocline.sql.operator;

import io.thermocline.sql.expression.AggregateCall;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import java.util.List;
import java.util.stream.Stream;

/**
 * One row for each group of equal keys; without keys, exactly one row.
 *
 * @param dependents columns that take their value from any one row of the group
 * @param grouped equal keys arrive together
 */
public record Aggregation(
        Plan input, List<Assignment> keys, List<Assignment> dependents, List<AggregateCall> calls, boolean grouped)
        implements Plan {
    @Override
    public Operator start(Execution execution) {
        Operator keyed = new Project(input, keys).start(execution);
        return grouped || keys.isEmpty()
                ? new SortedGroups(this, execution, keyed)
                : new HashedGroups(this, execution, keyed);
    }

    /** Whether every group's state is small, whatever its rows, so that many can be kept at once. */
    boolean isHashable() {
        return calls.stream()
                .noneMatch(call -> Aggregator.sorts(call)
                        || call.aggregate().factory().get().keepsRows());
    }

    List<Slot> keySlots() {
        return keys.stream().map(Assignment::slot).toList();
    }

    /** The slots that have one value for a whole group. */
    List<Slot> groupSlots() {
        return Stream.concat(keys.stream(), dependents.stream())
                .map(Assignment::slot)
                .toList();
    }

    /** The values of {@link #groupSlots}, once the keys are assigned. */
    List<Expr> groupValues() {
        return Stream.concat(keySlots().stream(), dependents.stream().map(Assignment::value))
                .toList();
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        String title = keys.isEmpty() ? "Aggregate" : grouped || !isHashable() ? "GroupAggregate" : "HashAggregate";
        return PlanText.describe(
                title,
                PlanText.list("Group Key", keys.stream().map(Assignment::value).toList()));
    }
}
