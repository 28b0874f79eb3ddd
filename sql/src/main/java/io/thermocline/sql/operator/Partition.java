package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@link Window}'s current partition, by position. The input is read only as far as they are asked for.
 *
 * <p>A row holds the carried slots, the number of its group of peers, and the columns that the functions have asked for.
 */
final class Partition {
    private static final int ALWAYS = -1;

    /** A value that is evaluated only for rows that hold true in the column {@code condition}. */
    private record Column(Expr value, int condition) {}

    private final Window plan;
    private final Execution execution;
    private final Operator source;
    private final Packer partitionKeys;
    private final Packer orderKeys;
    private final LastKey lastPartition = new LastKey();
    private final LastKey lastPeer = new LastKey();
    private final int groupColumn;
    private final List<Column> columns = new ArrayList<>();
    private final List<Cursor> cursors = new ArrayList<>();
    private @Nullable RowTape tape;
    /** The input's latest row. */
    private @Nullable Object[] latest = {};

    private long group;
    private boolean started;
    private boolean complete;
    private boolean nextHasBegun;

    Partition(Window plan, Execution execution) {
        this.plan = plan;
        this.execution = execution;
        this.source = execution.start(plan.input());
        this.partitionKeys = Packer.grouping(execution, plan.partition(), List.of());
        this.orderKeys = new Packer(execution, plan.order(), List.of());
        plan.carried().forEach(slot -> columns.add(new Column(slot, ALWAYS)));
        this.groupColumn = columns.size();
        columns.add(new Column(new Constant(null, SqlType.BIGINT), ALWAYS));
    }

    /** Asks that each row hold the value of an expression, and returns where. */
    int column(Expr value) {
        return column(value, ALWAYS);
    }

    /** The same for a value that is needed, and so may be evaluated, only where an earlier column is true. */
    int column(Expr value, int condition) {
        Column column = new Column(value, value instanceof Slot ? ALWAYS : condition);
        int known = columns.indexOf(column);
        if (known >= 0 && known != groupColumn && !Exprs.isVolatile(value)) {
            return known;
        }
        columns.add(column);
        return columns.size() - 1;
    }

    /** Follows the last call of {@link #column}. */
    void fixColumns() {
        tape = execution.newTape(plan, columns.stream().map(Column::value).toList());
        latest = new Object[columns.size()];
    }

    Cursor newCursor() {
        cursors.add(new Cursor());
        return cursors.getLast();
    }

    long groupOf(@Nullable Object[] row) {
        return (Long) requireNonNull(row[groupColumn]);
    }

    void open() {
        started = false;
        complete = false;
        nextHasBegun = false;
        source.open();
    }

    boolean has(long index) {
        return sizeUpTo(index + 1) > index;
    }

    long size() {
        return sizeUpTo(Long.MAX_VALUE);
    }

    /** The number of rows, or {@code limit} if that is less. */
    long sizeUpTo(long limit) {
        while (rows().size() < limit && !complete) {
            read();
        }
        return Math.min(rows().size(), limit);
    }

    private void read() {
        if (started) {
            execution.set(plan.carried(), latest);
        }
        if (!source.next()) {
            complete = true;
            return;
        }
        boolean newPartition = lastPartition.changeTo(partitionKeys.key());
        boolean newPeers = lastPeer.changeTo(orderKeys.key());
        group = newPartition ? 0 : newPeers ? group + 1 : group;
        for (int i = 0; i < latest.length; i++) {
            Column column = columns.get(i);
            boolean needed = column.condition() == ALWAYS || Boolean.TRUE.equals(latest[column.condition()]);
            latest[i] = needed ? column.value().eval(execution) : null;
        }
        latest[groupColumn] = group;
        if (newPartition && started) {
            complete = true;
            nextHasBegun = true;
        } else {
            rows().add(latest);
        }
        started = true;
    }

    /** Moves on from a partition that has been read to its end, if another follows. */
    boolean nextPartition() {
        dropRows();
        if (!nextHasBegun) {
            return false;
        }
        nextHasBegun = false;
        complete = false;
        rows().add(latest);
        return true;
    }

    private RowTape rows() {
        return requireNonNull(tape);
    }

    private void dropRows() {
        rows().close();
        for (Cursor cursor : cursors) {
            cursor.reader = null;
        }
    }

    void close() {
        source.close();
        dropRows();
        lastPartition.clear();
        lastPeer.clear();
        partitionKeys.trim();
        orderKeys.trim();
        Arrays.fill(latest, null);
    }

    /** Each place that moves through the partition has its own, so that they do not evict each other's rows. */
    final class Cursor {
        private RowTape.@Nullable Reader reader;

        /** A row that the partition is known to have. */
        @Nullable
        Object[] get(long index) {
            execution.checkCancelled();
            if (reader == null) {
                reader = rows().reader();
            }
            return reader.get(index);
        }
    }
}
