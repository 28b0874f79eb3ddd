package io.thermocline.sql.operator;

import io.thermocline.sql.expression.AggregateCall;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.function.Accumulator;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Feeds rows to the accumulators of one {@link AggregateCall}. With DISTINCT or ORDER BY, to one group at a time. */
final class Aggregator {
    private final Execution execution;
    private final AggregateCall call;
    private final @Nullable Object[] arguments;
    private final @Nullable Ordering ordering;

    private Aggregator(Execution execution, Plan owner, AggregateCall call) {
        this.execution = execution;
        this.call = call;
        this.arguments = new Object[call.arguments().size()];
        this.ordering = sorts(call) ? new Ordering(execution.newWorkspace(owner)) : null;
    }

    static Aggregator[] startAll(Aggregation plan, Execution execution) {
        return plan.calls().stream()
                .map(call -> new Aggregator(execution, plan, call))
                .toArray(Aggregator[]::new);
    }

    static boolean sorts(AggregateCall call) {
        return call.distinct() || !call.order().isEmpty();
    }

    Accumulator newAccumulator() {
        return call.aggregate().factory().get();
    }

    void add(Accumulator accumulator) {
        if (!call.filter().test(execution)) {
            return;
        }
        execution.evalAll(call.arguments(), arguments);
        if (call.aggregate().skipsNulls() && arguments[0] == null) {
            return;
        }
        if (ordering == null) {
            accumulator.add(arguments, execution.environment);
        } else {
            ordering.add();
        }
    }

    /** Puts the result in the call's slot. */
    void finish(Accumulator accumulator) {
        if (ordering != null) {
            ordering.feed(accumulator);
        }
        call.slot().set(execution, accumulator.result());
    }

    void clear() {
        Arrays.fill(arguments, null);
        if (ordering != null) {
            ordering.clear();
        }
    }

    /** Sorts rows of arguments. They pass through a frame of their own, so that each is evaluated only once. */
    private final class Ordering {
        /** The arguments, then those terms of the order that are not among them. */
        private final List<Expr> columns = new ArrayList<>(call.arguments());

        private final Frame frame;
        private final SortedRows rows;
        private final LastKey last = new LastKey();
        private long count;

        Ordering(Workspace workspace) {
            List<Slot> carried =
                    IntStream.range(0, arguments.length).mapToObj(this::slot).toList();
            List<SortKey> keys = new ArrayList<>();
            for (SortKey key : call.order()) {
                if (!columns.contains(key.value())) {
                    columns.add(key.value());
                }
                keys.add(key.on(slot(columns.indexOf(key.value()))));
            }
            if (call.distinct()) {
                carried.forEach(argument -> keys.add(SortKey.ascending(argument)));
            }
            this.frame = Frame.plain(columns.size(), execution.environment);
            this.rows = new SortedRows(workspace, new Packer(frame, keys, carried));
        }

        private Slot slot(int column) {
            return new Slot(column, columns.get(column).type(), "");
        }

        void add() {
            for (int i = 0; i < columns.size(); i++) {
                frame.slots[i] =
                        i < arguments.length ? arguments[i] : columns.get(i).eval(execution);
            }
            rows.add();
            count++;
        }

        void feed(Accumulator accumulator) {
            if (!call.distinct()) {
                accumulator.expect(count);
            }
            for (Entry row = rows.next(); row != null; row = rows.next()) {
                if (!call.distinct() || last.changeTo(row)) {
                    rows.packer.restore(row);
                    System.arraycopy(frame.slots, 0, arguments, 0, arguments.length);
                    accumulator.add(arguments, execution.environment);
                }
            }
            clear();
        }

        void clear() {
            rows.clear();
            last.clear();
            count = 0;
            Arrays.fill(frame.slots, null);
        }
    }
}
