package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.syntax.WindowClause.Edge;
import io.thermocline.sql.syntax.WindowClause.Unit;
import io.thermocline.sql.type.Interval;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One end of a window frame, as a position in the partition: of the first row in the frame, or of the first beyond it.
 * It only moves forward, so following it through a partition takes linear time.
 */
final class FrameEdge {

    /** More than any partition has rows, and too little to overflow when added to a position. */
    private static final long MAX_DISTANCE = Long.MAX_VALUE / 2;

    private final Partition partition;
    private final Partition.Cursor cursor;
    private final Unit unit;
    private final WindowCall.Bound bound;
    private final boolean isEnd;
    private final @Nullable Range range;
    private long distance;
    private long position;

    /** For {@code RANGE} with an offset: where rows hold the bound's reach and key, and how those are sorted. */
    private record Range(int reach, int key, Comparator<Object> order, boolean nullsFirst) {}

    FrameEdge(Partition partition, Unit unit, WindowCall.Bound bound, boolean isEnd, List<SortKey> order) {
        this.partition = partition;
        this.cursor = partition.newCursor();
        this.unit = unit;
        this.bound = bound;
        this.isEnd = isEnd;
        this.range = bound.reach() == null ? null : range(bound.reach(), requireNonNull(bound.key()), order.getFirst());
    }

    /** An end of the current row's group of peers. */
    static FrameEdge ofPeers(Partition partition, boolean isEnd) {
        return new FrameEdge(
                partition, Unit.GROUPS, new WindowCall.Bound(Edge.CURRENT_ROW, null, null, null), isEnd, List.of());
    }

    private Range range(Expr reach, Expr key, SortKey sorted) {
        Comparator<Object> order = key.type().order();
        return new Range(
                partition.column(reach),
                partition.column(key),
                sorted.descending() ? order.reversed() : order,
                sorted.nullsFirst());
    }

    /** Evaluates and checks the offset. */
    void open(Frame frame) {
        if (bound.offset() == null) {
            return;
        }
        Object offset = bound.offset().eval(frame);
        String name = isEnd ? "frame ending offset" : "frame starting offset";
        if (offset == null) {
            throw new SqlException(SqlState.NULL_NOT_ALLOWED, name + " must not be null");
        }
        if (unit == Unit.RANGE) {
            if (offset instanceof Interval span
                    ? span.compareTo(new Interval(0, 0, 0)) < 0
                    : !(((Number) offset).doubleValue() >= 0)) {
                throw new SqlException(
                        SqlState.INVALID_FRAME_OFFSET, "invalid preceding or following size in window function");
            }
        } else if ((Long) offset < 0) {
            throw new SqlException(SqlState.INVALID_FRAME_OFFSET, name + " must not be negative");
        } else {
            distance = Math.min((Long) offset, MAX_DISTANCE) * (bound.edge() == Edge.PRECEDING ? -1 : 1);
        }
    }

    void restart() {
        position = 0;
    }

    /** Its position for the row at {@code index}, from 0 to the partition's size. */
    long at(long index, @Nullable Object[] current) {
        if (bound.edge() == Edge.UNBOUNDED_PRECEDING) {
            return 0;
        }
        if (bound.edge() == Edge.UNBOUNDED_FOLLOWING) {
            return partition.size();
        }
        if (unit == Unit.ROWS) {
            return partition.sizeUpTo(Math.max(0, index + distance + (isEnd ? 1 : 0)));
        }
        while (partition.has(position) && compare(cursor.get(position), current) < (isEnd ? 1 : 0)) {
            position++;
        }
        return position;
    }

    /** Whether a row sorts before, at or after the point that the bound names for the current row. */
    private int compare(@Nullable Object[] row, @Nullable Object[] current) {
        Object reach = range == null ? null : current[range.reach()];
        if (range == null || reach == null) {
            // Whatever the offset, a NULL reaches just its peers.
            return Long.compare(partition.groupOf(row), partition.groupOf(current) + distance);
        }
        Object key = row[range.key()];
        return key == null ? (range.nullsFirst() ? -1 : 1) : range.order().compare(key, reach);
    }
}
