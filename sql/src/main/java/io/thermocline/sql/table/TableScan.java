package io.thermocline.sql.table;

import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads a range of a table or of one of its indexes.
 *
 * @param needed the slots to fill for the rows that pass the filter
 */
public record TableScan(
        TableUse use,
        StoredIndex index,
        KeyRange range,
        Pruning pruning,
        Direction direction,
        Expr filter,
        BitSet needed)
        implements Plan {

    private static final int MAX_NAMED_PARTITIONS = 100;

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
            lines.add((index.isGlobal() ? "Global Index " : "Index ") + how + " using "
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

    /** Names the partitions that were read or, before running, those that will be. */
    @Override
    public List<String> describe(Execution execution) {
        if (!use.table().isPartitioned()) {
            return List.of();
        }
        Collection<String> names = execution.remarksOn(this);
        if (names == null) {
            BitSet outer = Exprs.slots(pruning.conditions());
            outer.andNot(Exprs.slots(use.slots()));
            if (!outer.isEmpty()
                    || pruning.conditions().stream()
                            .anyMatch(each -> Exprs.contains(each, Subquery.class::isInstance))) {
                return List.of("Partitions: chosen while running, by " + Junction.and(pruning.conditions()));
            }
            names = new PartitionChoice(use, pruning, execution)
                    .prune().stream()
                            .map(partition -> partition.definition.name())
                            .toList();
        }
        String shown = names.stream()
                .limit(MAX_NAMED_PARTITIONS)
                .map(Identifiers::quote)
                .collect(joining(", "));
        String more =
                names.size() > MAX_NAMED_PARTITIONS ? " and " + (names.size() - MAX_NAMED_PARTITIONS) + " more" : "";
        return List.of("Partitions: " + (names.isEmpty() ? "none" : shown + more));
    }

    /** For each column of the partition key, the point of the range that gives its value; null unless all have one. */
    private int @Nullable [] routingPoints() {
        StoredTable table = use.table();
        List<Integer> pointed = Arrays.stream(index.columns)
                .limit(range.points().size())
                .boxed()
                .toList();
        int[] points = Arrays.stream(table.partitionKey().columns)
                .map(pointed::indexOf)
                .toArray();
        boolean routes = table.isPartitioned() && !index.isGlobal() && use.partition() == TableUse.WHOLE;
        return routes && Arrays.stream(points).allMatch(point -> point >= 0) ? points : null;
    }

    private final class Running implements Operator {
        private final Frame frame;
        private final Context context;
        private final StoredTable table = use.table();
        private final KeyRanges ranges = new KeyRanges(index, range, direction == Direction.BACKWARD);
        private final boolean lookup = range.isLookupIn(index);
        private final boolean keyNeeded = needed.get(use.key().index());
        private final boolean imageNeeded = needed.get(use.image().index());
        private final PartitionChoice choice;
        private final Sweep sweep;

        /** If each range lies in one partition: gives the values of the range's partition key. */
        private final @Nullable IntFunction<@Nullable Object> partitionKey;

        private final ByteWriter scratch = new ByteWriter();

        /** The filter's columns are decoded first, and the others only for the rows that pass. */
        private final List<ColumnSlot> tested;

        private final List<ColumnSlot> others;
        private List<Partition> partitions = List.of();
        private boolean mayHaveRows;
        private boolean inRange;

        Running(Execution execution) {
            frame = execution;
            context = execution.context();
            tested = ColumnSlot.among(use.columns(), Exprs.slots(filter));
            others = ColumnSlot.among(use.columns(), needed).stream()
                    .filter(column -> !tested.contains(column))
                    .toList();
            boolean readsRows =
                    imageNeeded || !tested.isEmpty() || !others.isEmpty() || use.partition() != TableUse.WHOLE;
            choice = new PartitionChoice(use, pruning, execution);
            sweep = new Sweep(
                    table,
                    index,
                    new TableReader.Demand(
                            direction == Direction.BACKWARD,
                            direction != Direction.ANY,
                            readsRows,
                            choice::includes,
                            execution.remarksOn(TableScan.this)),
                    context);
            int[] points = routingPoints();
            partitionKey = points == null ? null : part -> ranges.point(points[part]);
        }

        @Override
        public void open() {
            long filledBy = table.definition().layout().filledBy();
            if (filledBy != 0 && context.view().predates(filledBy)) {
                throw new SqlException(
                        SqlState.SERIALIZATION_FAILURE,
                        "could not serialize access: table \""
                                + table.definition().name() + "\" was rewritten after this transaction began");
            }
            inRange = false;
            mayHaveRows = ranges.open(frame);
            if (index.isGlobal()) {
                choice.prune(); // Each entry then leads to its own partition.
                return;
            }
            if (partitionKey == null) {
                partitions = choice.choose(context.view());
            }
            Intervals.noteScan(table, context);
        }

        @Override
        public boolean next() {
            while (mayHaveRows && advance()) {
                TableReader reader = sweep.reader();
                ColumnSlot.fill(tested, reader.row, frame);
                if (choice.admits(reader) && filter.test(frame)) {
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
            while (!inRange || !sweep.next()) {
                if (!ranges.next()) {
                    return false;
                }
                context.checkCancelled();
                if (partitionKey != null) {
                    partitions = table.homesOf(table.partitions.keyOf(partitionKey, scratch), context.view());
                }
                if (!lookup) {
                    sweep.seek(context.view(), partitions, ranges.from(), ranges.to());
                    inRange = true;
                } else if (sweep.find(context.view(), partitions, ranges.key())) {
                    break;
                }
            }
            return true;
        }

        @Override
        public void close() {
            sweep.close();
        }
    }
}
