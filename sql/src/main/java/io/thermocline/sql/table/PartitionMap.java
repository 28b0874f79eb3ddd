package io.thermocline.sql.table;

import io.thermocline.partitioning.HashScheme;
import io.thermocline.partitioning.ListScheme;
import io.thermocline.partitioning.PartitionScheme;
import io.thermocline.partitioning.RangeScheme;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.type.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's partitions by their keys, which are the key columns in the form of an ascending index. Ranges are numbered
 * in their order, and the default comes last.
 */
final class PartitionMap {
    /** Above every value and, as an upper bound, not above NULL. */
    private static final byte[] ABOVE_VALUES = {(byte) StoredIndex.AFTER_VALUES};

    private static final byte[] LOWEST = {};

    /** The keys from {@code from} up to but not including {@code to}. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
    record Span(byte[] from, byte[] to) {}

    final List<Partition> all;

    /** Null if there is none. */
    final @Nullable Partition fallback;

    /** For ranges, those of all partitions but the default. */
    final List<Span> spans;

    private final StoredIndex key;
    private final Partitioning.Method method;
    private final @Nullable PartitionScheme scheme;
    private int longestBound;

    /** Refuses bounds that overlap, or are empty. */
    PartitionMap(StoredTable table, List<PartitionDef> partitions) {
        record Bounded(PartitionDef partition, Span span) {}
        Partitioning partitioning = table.definition().layout().partitioning();
        this.key = table.partitionKey();
        this.method = partitioning == null ? Partitioning.Method.RANGE : partitioning.method();
        List<Bounded> sorted = partitions.stream()
                .map(partition -> new Bounded(partition, spanOf(partition.bounds())))
                .sorted(Comparator.comparing(each -> each.span.from, Arrays::compareUnsigned))
                .toList();
        this.all = IntStream.range(0, sorted.size())
                .mapToObj(i -> new Partition(table, sorted.get(i).partition, i))
                .toList();
        this.spans = sorted.stream()
                .filter(each -> each.partition.bounds() instanceof Bounds.Range)
                .map(Bounded::span)
                .toList();
        this.fallback =
                !all.isEmpty() && all.getLast().definition.bounds() instanceof Bounds.Default ? all.getLast() : null;
        this.scheme = all.isEmpty() ? null : scheme();
    }

    private Span spanOf(Bounds bounds) {
        return switch (bounds) {
            case Bounds.Range range -> new Span(bytesOf(range.from()), bytesOf(range.to()));
            case Bounds.Default _ -> new Span(new byte[] {(byte) StoredIndex.AFTER_ALL}, LOWEST);
            case Bounds.Values _, Bounds.Share _ -> new Span(LOWEST, LOWEST);
        };
    }

    private PartitionScheme scheme() {
        return switch (method) {
            case RANGE -> new RangeScheme(all.stream().map(this::rangeOf).toList());
            case LIST -> new ListScheme(all.stream().map(this::listOf).toList());
            case HASH ->
                new HashScheme(all.stream()
                        .map(partition -> {
                            Bounds.Share share = (Bounds.Share) partition.definition.bounds();
                            return new HashScheme.Share(
                                    partition.definition.name(), share.modulus(), share.remainder());
                        })
                        .toList());
        };
    }

    private RangeScheme.Range rangeOf(Partition partition) {
        Span span = partition.number < spans.size() ? spans.get(partition.number) : null;
        return span == null
                ? new RangeScheme.Range(partition.definition.name(), null, null, true)
                : new RangeScheme.Range(partition.definition.name(), span.from, span.to, false);
    }

    private ListScheme.Values listOf(Partition partition) {
        List<byte[]> keys = new ArrayList<>();
        if (partition.definition.bounds() instanceof Bounds.Values list) {
            list.values().forEach(value -> keys.add(bytesOf(Collections.singletonList(value), false)));
        }
        return new ListScheme.Values(
                partition.definition.name(), keys, partition.definition.bounds() instanceof Bounds.Default);
    }

    byte[] bytesOf(Bounds.Edge edge) {
        return edge.equals(Bounds.Edge.MAX) ? ABOVE_VALUES : bytesOf(edge.values(), edge.max());
    }

    private byte[] bytesOf(List<? extends @Nullable Object> values, boolean afterAll) {
        ByteWriter out = new ByteWriter();
        for (int part = 0; part < values.size(); part++) {
            key.writePart(out, part, values.get(part));
        }
        if (afterAll) {
            out.writeByte(StoredIndex.AFTER_ALL);
        }
        longestBound = Math.max(longestBound, out.length());
        return out.toArray();
    }

    /** The key of some values, one for each column. A key with a NULL is put above all ranges. */
    byte[] keyOf(IntFunction<@Nullable Object> values, ByteWriter scratch) {
        scratch.reset();
        for (int part = 0; part < key.columns.length; part++) {
            Object value = values.apply(part);
            if (value == null && method == Partitioning.Method.RANGE) {
                return ABOVE_VALUES;
            }
            key.writePart(scratch, part, value);
        }
        return scratch.toArray();
    }

    byte[] keyOf(Row row, ByteWriter scratch) {
        return key.columns.length == 0 ? LOWEST : keyOf(part -> row.get(key.columns[part]), scratch);
    }

    @Nullable
    Partition route(byte[] partitionKey) {
        int number = scheme == null ? PartitionScheme.NONE : scheme.route(partitionKey, partitionKey.length);
        return number == PartitionScheme.NONE ? null : all.get(number);
    }

    /** Adds the numbers of the partitions that may have keys from {@code from} up to but not including {@code to}. */
    void addOverlapping(byte[] from, byte[] to, BitSet into) {
        if (scheme == null || Arrays.compareUnsigned(from, to) >= 0) {
            return;
        }
        for (int number : scheme.prune(from, justBelow(to))) {
            into.set(number);
        }
        if (fallback != null && key.columns.length > 1) {
            into.set(fallback.number); // A later column may be NULL.
        }
    }

    /** A key below this one, and above every bound that is. */
    private byte[] justBelow(byte[] bound) {
        int last = bound.length - 1;
        if (bound[last] == 0) {
            return Arrays.copyOf(bound, last);
        }
        byte[] below = Arrays.copyOf(bound, Math.max(bound.length, longestBound) + 1);
        below[last]--;
        Arrays.fill(below, bound.length, below.length, (byte) StoredIndex.AFTER_ALL);
        return below;
    }

    /** The keys that no range has. */
    List<Span> gaps() {
        List<Span> gaps = new ArrayList<>();
        byte[] from = LOWEST;
        for (Span span : spans) {
            if (Arrays.compareUnsigned(from, span.from) < 0) {
                gaps.add(new Span(from, span.from));
            }
            from = span.to;
        }
        gaps.add(new Span(from, ABOVE_VALUES));
        return gaps;
    }
}
