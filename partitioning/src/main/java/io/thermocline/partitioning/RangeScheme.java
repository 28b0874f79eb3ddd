package io.thermocline.partitioning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Partitions by ranges of keys. The default partition, if there is one, takes the gaps. */
public final class RangeScheme implements PartitionScheme {
    /** The keys from {@code from} up to but without {@code to}; null is no bound. The default has no bounds. */
    @SuppressWarnings("ArrayRecordComponent") // Only an argument: the scheme copies the keys.
    public record Range(String name, byte @Nullable [] from, byte @Nullable [] to, boolean isDefault) {}

    private final int partitionCount;
    private final int defaultPartition;

    // The ranges other than the default, in key order.
    private final int[] partitions;
    private final byte[][] froms;
    private final byte[] @Nullable [] tos;

    public RangeScheme(List<Range> ranges) {
        partitionCount = Definitions.checkedCount(ranges);
        defaultPartition = Definitions.findDefault(ranges, Range::isDefault, Range::name);
        ranges.forEach(RangeScheme::checkBounds);
        partitions = IntStream.range(0, partitionCount)
                .filter(partition -> partition != defaultPartition)
                .boxed()
                .sorted(Comparator.comparing(
                        partition -> KeyBytes.orLowest(ranges.get(partition).from()), Arrays::compareUnsigned))
                .mapToInt(Integer::intValue)
                .toArray();
        froms = new byte[partitions.length][];
        tos = new byte[partitions.length][];
        for (int i = 0; i < partitions.length; i++) {
            Range range = ranges.get(partitions[i]);
            froms[i] = KeyBytes.orLowest(range.from()).clone();
            tos[i] = range.to() == null ? null : range.to().clone();
            if (i > 0 && isBelow(froms[i], froms[i].length, tos[i - 1])) {
                throw Definitions.invalid(ranges.get(partitions[i - 1]).name(), range.name(), "overlap");
            }
        }
    }

    private static void checkBounds(Range range) {
        if (range.isDefault() && (range.from() != null || range.to() != null)) {
            throw Definitions.invalid(range.name(), "is the default, so it cannot have bounds");
        }
        byte[] from = KeyBytes.orLowest(range.from());
        if (!isBelow(from, from.length, range.to())) {
            throw Definitions.invalid(range.name(), "is empty: its lower bound must be below its upper bound");
        }
    }

    private static boolean isBelow(byte[] key, int length, byte @Nullable [] to) {
        return to == null || Arrays.compareUnsigned(key, 0, length, to, 0, to.length) < 0;
    }

    @Override
    public int partitionCount() {
        return partitionCount;
    }

    @Override
    public int route(byte[] key, int length) {
        int i = KeyBytes.floor(froms, key, length);
        return i >= 0 && isBelow(key, length, tos[i]) ? partitions[i] : defaultPartition;
    }

    /** In key order, and then the default if the interval touches a gap. */
    @Override
    public int[] prune(byte @Nullable [] low, byte @Nullable [] high) {
        byte[] start = KeyBytes.orLowest(low);
        if (KeyBytes.isAbove(start, high)) {
            return new int[0];
        }
        int first = KeyBytes.floor(froms, start, start.length);
        if (first < 0 || !isBelow(start, start.length, tos[first])) {
            first++;
        }
        int end = high == null ? froms.length : KeyBytes.floor(froms, high, high.length) + 1;
        IntStream found = Arrays.stream(partitions, first, end);
        boolean needsDefault = defaultPartition != NONE && !covers(first, end, start, high);
        return (needsDefault ? IntStream.concat(found, IntStream.of(defaultPartition)) : found).toArray();
    }

    private boolean covers(int first, int end, byte[] low, byte @Nullable [] high) {
        byte[] uncovered = low;
        for (int i = first; i < end; i++) {
            if (KeyBytes.isAbove(froms[i], uncovered)) {
                return false;
            }
            uncovered = tos[i];
            if (uncovered == null) {
                return true;
            }
        }
        return KeyBytes.isAbove(uncovered, high);
    }
}
