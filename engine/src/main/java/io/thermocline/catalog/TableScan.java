package io.thermocline.catalog;

import io.thermocline.transaction.Scan;
import io.thermocline.transaction.Store;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Puts the rows of several partitions in key order: one range after another, or else by merging them all. */
public final class TableScan implements AutoCloseable {
    /** A row, in arrays that belong to the caller. */
    public record Row(byte[] key, byte[] value) {}

    private record Head(byte[] key, Scan.Rows rows) {}

    private final Scan scan;
    private final Iterator<Store> unopened;
    private final boolean disjoint;
    private final PriorityQueue<Head> heads;
    /** The cursor whose next row is still to be added to the heads. */
    private Scan.@Nullable Rows behind;

    TableScan(Scan scan, List<Store> stores, boolean disjoint, boolean descending) {
        this.scan = scan;
        this.unopened = stores.iterator();
        this.disjoint = disjoint;
        Comparator<Head> ascending = Comparator.comparing(Head::key, Arrays::compareUnsigned);
        this.heads = new PriorityQueue<>(descending ? ascending.reversed() : ascending);
    }

    /** The next row, or null at the end. After a failure it may be called again. */
    public @Nullable Row next() {
        scan.requireOpen();
        while (behind != null || (unopened.hasNext() && (heads.isEmpty() || !disjoint))) {
            if (behind == null) {
                behind = scan.rowsOf(unopened.next());
            }
            byte[] key = behind.nextKey();
            if (key != null) {
                heads.add(new Head(key, behind));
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
        scan.close();
    }
}
