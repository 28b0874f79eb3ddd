package io.thermocline.partitioning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Partitions by lists of keys. The default partition, if there is one, takes the keys that no list names. */
public final class ListScheme implements PartitionScheme {
    /** The keys of one partition: at least one, or none for the default. */
    public record Values(String name, List<byte[]> values, boolean isDefault) {}

    private final int partitionCount;
    private final int defaultPartition;

    // All listed keys in order, and the partition of each.
    private final byte[][] keys;
    private final int[] owners;

    public ListScheme(List<Values> lists) {
        partitionCount = Definitions.checkedCount(lists);
        defaultPartition = Definitions.findDefault(lists, Values::isDefault, Values::name);
        Map<byte[], Integer> ownerByKey = new TreeMap<>(Arrays::compareUnsigned);
        for (int partition = 0; partition < partitionCount; partition++) {
            Values list = lists.get(partition);
            if (list.isDefault() != list.values().isEmpty()) {
                throw Definitions.invalid(
                        list.name(), list.isDefault() ? "is the default, so it cannot list values" : "lists no value");
            }
            for (byte[] key : list.values()) {
                Integer earlier = ownerByKey.put(key.clone(), partition);
                if (earlier != null) {
                    throw earlier == partition
                            ? Definitions.invalid(list.name(), "lists a value twice")
                            : Definitions.invalid(lists.get(earlier).name(), list.name(), "list the same value");
                }
            }
        }
        keys = ownerByKey.keySet().toArray(byte[][]::new);
        owners = ownerByKey.values().stream().mapToInt(Integer::intValue).toArray();
    }

    @Override
    public int partitionCount() {
        return partitionCount;
    }

    @Override
    public int route(byte[] key, int length) {
        int i = KeyBytes.floor(keys, key, length);
        return i >= 0 && Arrays.equals(keys[i], 0, keys[i].length, key, 0, length) ? owners[i] : defaultPartition;
    }

    /** In the order of the definition, with the default unless the interval is one listed key. */
    @Override
    public int[] prune(byte @Nullable [] low, byte @Nullable [] high) {
        byte[] start = KeyBytes.orLowest(low);
        if (KeyBytes.isAbove(start, high)) {
            return new int[0];
        }
        int floor = KeyBytes.floor(keys, start, start.length);
        boolean startIsListed = floor >= 0 && Arrays.equals(keys[floor], start);
        int end = high == null ? keys.length : KeyBytes.floor(keys, high, high.length) + 1;
        IntStream found = Arrays.stream(owners, startIsListed ? floor : floor + 1, end);
        if (defaultPartition != NONE && !(startIsListed && Arrays.equals(start, high))) {
            found = IntStream.concat(found, IntStream.of(defaultPartition));
        }
        return found.sorted().distinct().toArray();
    }
}
