package io.thermocline.sql.expression;

import io.thermocline.sql.function.Aggregate;
import java.util.ArrayList;
import java.util.List;

/** An aggregate and the slot that gets its result. {@code filter} is {@link Constant#TRUE} if there is none. */
public record AggregateCall(
        Slot slot, Aggregate aggregate, List<Expr> arguments, boolean distinct, List<SortKey> order, Expr filter) {

    /** All that it evaluates for each row. */
    public List<Expr> inputs() {
        List<Expr> inputs = new ArrayList<>(arguments);
        order.forEach(key -> inputs.add(key.value()));
        inputs.add(filter);
        return inputs;
    }
}
