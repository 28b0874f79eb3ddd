package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.operator.Context;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Reads one range of an index in several partitions: one after another, or merged if that would break the order. */
final class Sweep {
    private static final class Head {
        final TableReader reader;
        byte[] order = {};

        Head(TableReader reader) {
            this.reader = reader;
        }
    }

    private final StoredTable table;
    private final StoredIndex index;
    private final TableReader.Demand demand;
    private final Context context;
    private final TableReader single;
    private final ByteWriter scratch = new ByteWriter();

    private List<Partition> partitions = List.of();
    private @Nullable View view;
    private byte @Nullable [] from;
    private byte @Nullable [] to;
    private int started;

    /** Null unless it is merging. The current row's head is not in it. */
    private @Nullable PriorityQueue<Head> heads;

    private @Nullable Head head;

    Sweep(StoredTable table, StoredIndex index, TableReader.Demand demand, Context context) {
        this.table = table;
        this.index = index;
        this.demand = demand;
        this.context = context;
        this.single = new TableReader(table, index, demand, context);
    }

    /** What holds the current row. */
    TableReader reader() {
        return head == null ? single : head.reader;
    }

    /** Looks up a whole key of a unique index. */
    boolean find(View source, List<Partition> among, byte[] fullKey) {
        if (index.global != null) {
            return single.findGlobal(source, fullKey);
        }
        for (int i = 0; i < among.size(); i++) {
            if (single.find(source, among.get(i), fullKey)) {
                return true;
            }
        }
        return false;
    }

    /** The partitions are in the order of their numbers, but for retired ones. A global index takes no notice of them. */
    void seek(View source, List<Partition> among, byte @Nullable [] first, byte @Nullable [] end) {
        endMerge();
        view = source;
        from = first;
        to = end;
        started = 0;
        partitions = index.global != null ? List.of() : demand.backward() ? among.reversed() : among;
        single.stop();
        if (index.global != null) {
            single.seek(source, null, first, end);
        } else if (demand.inOrder()
                && among.size() > 1
                && (among.getLast().number < 0 || !table.isPartitionedInOrderOf(index))) {
            startMerge(source);
        }
    }

    boolean next() {
        if (heads != null) {
            if (head != null) {
                advance(head, heads);
            }
            head = heads.poll();
            return head != null;
        }
        while (!single.next()) {
            if (started == partitions.size()) {
                return false;
            }
            single.seek(requireNonNull(view), partitions.get(started++), from, to);
        }
        return true;
    }

    private void startMerge(View source) {
        Comparator<Head> order = Comparator.comparing(each -> each.order, Arrays::compareUnsigned);
        heads = new PriorityQueue<>(demand.backward() ? order.reversed() : order);
        for (Partition partition : partitions) {
            TableReader reader = new TableReader(table, index, demand.withRows(), context);
            reader.seek(source, partition, from, to);
            advance(new Head(reader), heads);
        }
    }

    private void advance(Head next, PriorityQueue<Head> into) {
        if (next.reader.next()) {
            next.order = StoredIndex.joined(index.fullKey(next.reader.row, scratch), next.reader.key());
            into.add(next);
        } else {
            next.reader.close();
        }
    }

    private void endMerge() {
        if (heads != null) {
            heads.forEach(each -> each.reader.close());
            heads = null;
        }
        if (head != null) {
            head.reader.close();
            head = null;
        }
    }

    void close() {
        endMerge();
        single.close();
        partitions = List.of();
        view = null;
    }
}
