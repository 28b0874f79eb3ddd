package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes one {@link WindowCall} for the rows of a partition, in their order. */
final class WindowFunction {
    private final Execution execution;
    private final Partition partition;
    private final WindowCall call;
    private final WindowFrame frame;
    private final Partition.Cursor cursor;
    private final int[] argumentColumns;
    private final @Nullable FrameAggregate aggregate;
    /** For {@code ntile}: the number of buckets, once a row has given it, and that row's position. */
    private long buckets;

    private long firstTiled;

    WindowFunction(Execution execution, Partition partition, WindowCall call, List<SortKey> order) {
        this.execution = execution;
        this.partition = partition;
        this.call = call;
        this.frame = new WindowFrame(partition, call.extent(), order);
        this.cursor = partition.newCursor();
        boolean aggregates = call.kind() == WindowCall.Kind.AGGREGATE;
        this.aggregate = aggregates ? new FrameAggregate(execution.environment, partition, call) : null;
        this.argumentColumns = aggregates
                ? new int[0]
                : call.arguments().stream().mapToInt(partition::column).toArray();
    }

    void open() {
        frame.open(execution);
    }

    void restart() {
        frame.restart();
        buckets = 0;
        if (aggregate != null) {
            aggregate.restart();
        }
    }

    @Nullable
    Object valueAt(long index, @Nullable Object[] row) {
        return switch (call.kind()) {
            case ROW_NUMBER -> index + 1;
            case RANK -> frame.rowsBeforePeers(index, row) + 1;
            case DENSE_RANK -> partition.groupOf(row) + 1;
            case PERCENT_RANK -> (double) frame.rowsBeforePeers(index, row) / Math.max(1, partition.size() - 1);
            case CUME_DIST -> (double) frame.rowsThroughPeers(index, row) / partition.size();
            case NTILE -> tile(index, row);
            case LAG -> shifted(index, row, -1);
            case LEAD -> shifted(index, row, 1);
            case FIRST_VALUE -> argumentAt(frameOf(index, row).nth(0));
            case LAST_VALUE -> argumentAt(frameOf(index, row).last());
            case NTH_VALUE -> nthValue(index, row);
            case AGGREGATE -> requireNonNull(aggregate).over(frameOf(index, row));
        };
    }

    private WindowFrame frameOf(long index, @Nullable Object[] row) {
        frame.moveTo(index, row);
        return frame;
    }

    private @Nullable Object argumentAt(long position) {
        return position == WindowFrame.NO_ROW ? null : cursor.get(position)[argumentColumns[0]];
    }

    private @Nullable Object shifted(long index, @Nullable Object[] row, int direction) {
        Object offset = argumentColumns.length > 1 ? row[argumentColumns[1]] : (Object) 1L;
        if (!(offset instanceof Long rows)) {
            return null;
        }
        long position = index + direction * rows;
        if (position >= 0 && partition.has(position)) {
            return argumentAt(position);
        }
        return argumentColumns.length > 2 ? row[argumentColumns[2]] : null;
    }

    private @Nullable Object nthValue(long index, @Nullable Object[] row) {
        if (!(row[argumentColumns[1]] instanceof Long number)) {
            return null;
        }
        if (number <= 0) {
            throw new SqlException(
                    SqlState.INVALID_NTH_VALUE_ARGUMENT, "argument of nth_value must be greater than zero");
        }
        return argumentAt(frameOf(index, row).nth(number - 1));
    }

    /** The first buckets take one row more than the others, until the rows come out even. */
    private @Nullable Long tile(long index, @Nullable Object[] row) {
        if (buckets == 0) {
            if (!(row[argumentColumns[0]] instanceof Long count)) {
                return null;
            }
            if (count <= 0) {
                throw new SqlException(SqlState.INVALID_NTILE_ARGUMENT, "argument of ntile must be greater than zero");
            }
            buckets = count;
            firstTiled = index;
        }
        long number = index - firstTiled;
        long small = partition.size() / buckets;
        long large = partition.size() % buckets;
        return 1 + (number < large * (small + 1) ? number / (small + 1) : (number - large) / small);
    }
}
