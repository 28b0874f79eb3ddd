package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.syntax.WindowClause.Exclusion;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the current row's frame, as ranges of positions in order. An exclusion cuts the frame in two, and {@code
 * EXCLUDE TIES} leaves the current row between the halves.
 */
final class WindowFrame {
    static final long NO_ROW = -1;

    private static final int MAX_RANGES = 3;

    private final Exclusion exclusion;
    private final FrameEdge start;
    private final FrameEdge end;
    private final FrameEdge peersStart;
    private final FrameEdge peersEnd;
    private final long[] starts = new long[MAX_RANGES];
    private final long[] ends = new long[MAX_RANGES];
    private int ranges;

    WindowFrame(Partition partition, WindowCall.Extent extent, List<SortKey> order) {
        this.exclusion = extent.exclusion();
        this.start = new FrameEdge(partition, extent.unit(), extent.start(), false, order);
        this.end = new FrameEdge(partition, extent.unit(), extent.end(), true, order);
        this.peersStart = FrameEdge.ofPeers(partition, false);
        this.peersEnd = FrameEdge.ofPeers(partition, true);
    }

    void open(Frame frame) {
        start.open(frame);
        end.open(frame);
    }

    void restart() {
        start.restart();
        end.restart();
        peersStart.restart();
        peersEnd.restart();
    }

    /** The number of rows that sort before this one. */
    long rowsBeforePeers(long index, @Nullable Object[] row) {
        return peersStart.at(index, row);
    }

    /** The number of rows that do not sort after this one. */
    long rowsThroughPeers(long index, @Nullable Object[] row) {
        return peersEnd.at(index, row);
    }

    void moveTo(long index, @Nullable Object[] row) {
        long from = start.at(index, row);
        long to = end.at(index, row);
        ranges = 0;
        if (exclusion == Exclusion.NO_OTHERS) {
            add(from, to);
            return;
        }
        boolean alone = exclusion == Exclusion.CURRENT_ROW;
        add(from, Math.min(to, alone ? index : rowsBeforePeers(index, row)));
        if (exclusion == Exclusion.TIES) {
            add(Math.max(from, index), Math.min(to, index + 1));
        }
        add(Math.max(from, alone ? index + 1 : rowsThroughPeers(index, row)), to);
    }

    private void add(long from, long to) {
        if (from >= to) {
            return;
        }
        if (ranges == 0 || ends[ranges - 1] < from) {
            starts[ranges++] = from;
        }
        ends[ranges - 1] = to;
    }

    /** The position of the frame's row with this number, from 0; or {@link #NO_ROW}. */
    long nth(long number) {
        long rest = number;
        for (int i = 0; i < ranges; i++) {
            if (rest < ends[i] - starts[i]) {
                return starts[i] + rest;
            }
            rest -= ends[i] - starts[i];
        }
        return NO_ROW;
    }

    long last() {
        return ranges == 0 ? NO_ROW : ends[ranges - 1] - 1;
    }

    /** How many ranges there are. None is empty, and no two touch. */
    int ranges() {
        return ranges;
    }

    long start(int range) {
        return starts[range];
    }

    long end(int range) {
        return ends[range];
    }
}
