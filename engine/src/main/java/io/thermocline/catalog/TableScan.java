package io.thermocline.catalog;

import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Puts the rows of several partitions in key order: one range after another, or else by merging them all. */
public final class TableScan implements AutoCloseable {
    /** A row, in arrays that belong to the caller. */
    public record Row(byte[] key, byte[] value) {}

    private record Head(byte[] key, RangeCursor rows) {}

    private final View view;
    private final Iterator<RangeCursor> unopened;
    private final boolean disjoint;
    private final PriorityQueue<Head> heads;
    /** The cursor whose next row is still to be added to the heads. */
    private @Nullable RangeCursor behind;

    TableScan(View view, Iterator<RangeCursor> cursors, boolean disjoint, boolean descending) {
        this.view = view;
        this.unopened = cursors;
        this.disjoint = disjoint;
        Comparator<Head> ascending = Comparator.comparing(Head::key, Arrays::compareUnsigned);
        this.heads = new PriorityQueue<>(descending ? ascending.reversed() : ascending);
    }

    /** The next row, or null at the end. After a failure it may be called again. */
    public @Nullable Row next() {
        view.requireOpen();
        while (behind != null || (unopened.hasNext() && (heads.isEmpty() || !disjoint))) {
            if (behind == null) {
                behind = unopened.next();
            }
            if (behind.next()) {
                heads.add(new Head(behind.key(), behind));
            }
            behind = null;
        }
        Head head = heads.peek();
        if (head == null) {
            return null;
        }
        Row row = new Row(head.key(), head.rows().value());
        behind = heads.remove().rows();
        return row;
    }

    @Override
    public void close() {
        view.close();
    }
}
