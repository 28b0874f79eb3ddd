package io.thermocline.sql.table;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.syntax.Identifiers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Reads a range of a table or of one of its indexes.
 *
 * @param needed the slots to fill for the rows that pass the filter
 */
public record TableScan(
        TableUse use, StoredIndex index, KeyRange range, Direction direction, Expr filter, BitSet needed)
        implements Plan {
    public enum Direction {
        ANY,
        FORWARD,
        BACKWARD
    }

    @Override
    public Operator start(Execution execution) {
        return new Running(execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of();
    }

    

    @Override
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        if (index.isPrimary() && range.conditions().isEmpty() && direction == Direction.ANY) {
            lines.add("Seq Scan on " + use);
        } else {
            String how =
                    range.isLookupIn(index) ? "Lookup" : direction == Direction.BACKWARD ? "Scan Backward" : "Scan";
            lines.add("Index " + how + " using "
                    + Identifiers.quote(index.definition().name()) + " on " + use);
        }
        if (!range.conditions().isEmpty()) {
            lines.add("Index Cond: " + Junction.and(range.conditions()));
        }
        if (!filter.equals(Constant.TRUE)) {
            lines.add("Filter: " + filter);
        }
        return lines;
    }

    private final class Running implements Operator {
        private final Frame frame;
        private final Context context;
        private final KeyRanges ranges = new KeyRanges(index, range, direction == Direction.BACKWARD);
        private final boolean lookup = range.isLookupIn(index);
        private final boolean keyNeeded = needed.get(use.key().index());
        private final boolean imageNeeded = needed.get(use.image().index());
        private final TableReader reader;

        /** The filter's columns are decoded first, and the others only for the rows that pass. */
        private final List<ColumnSlot> tested;

        private final List<ColumnSlot> others;

        private boolean mayHaveRows;
        private boolean inRange;

        Running(Execution execution) {
            frame = execution;
            context = execution.context();
            tested = ColumnSlot.among(use.columns(), Exprs.slots(filter));
            others = ColumnSlot.among(use.columns(), needed).stream()
                    .filter(column -> !tested.contains(column))
                    .toList();
            boolean readsRows = imageNeeded || !tested.isEmpty() || !others.isEmpty();
            reader = new TableReader(
                    use.table(),
                    index,
                    new TableReader.Demand(direction == Direction.BACKWARD, direction != Direction.ANY, readsRows),
                    context);
        }

        @Override
        public void open() {
            long filledBy = use.table().definition().tree().filledBy();
            if (filledBy != 0 && context.view().predates(filledBy)) {
                throw new SqlException(
                        SqlState.SERIALIZATION_FAILURE,
                        "could not serialize access: table \""
                                + use.table().definition().name() + "\" was rewritten after this transaction began");
            }
            inRange = false;
            mayHaveRows = ranges.open(frame);
        }

        @Override
        public boolean next() {
            while (mayHaveRows && advance()) {
                ColumnSlot.fill(tested, reader.row, frame);
                if (filter.test(frame)) {
                    ColumnSlot.fill(others, reader.row, frame);
                    if (keyNeeded) {
                        use.key().set(frame, reader.key().clone());
                    }
                    if (imageNeeded) {
                        use.image().set(frame, reader.row.image());
                    }
                    return true;
                }
            }
            return false;
        }

        private boolean advance() {
            while (!inRange || !reader.next()) {
                if (!ranges.next()) {
                    return false;
                }
                context.checkCancelled();
                if (!lookup) {
                    reader.seek(context.view(), ranges.from(), ranges.to());
                    inRange = true;
                } else if (reader.find(context.view(), ranges.key())) {
                    break;
                }
            }
            return true;
        }

        @Override
        public void close() {
            reader.close();
        }
    }
}
