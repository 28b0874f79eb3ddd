package io.thermocline.partitioning;

import org.jspecify.annotations.Nullable;

/**
 * A division of keys among at most 65,536 partitions, which are known by their index in the definition. An invalid
 * definition is refused with the names of the partitions at fault.
 */
public sealed interface PartitionScheme permits RangeScheme, ListScheme, HashScheme {
    /** No partition takes the key. */
    int NONE = -1;

    int partitionCount();

    /** The partition that takes the first {@code length} bytes of {@code key}, or {@link #NONE}. Allocates nothing. */
    int route(byte[] key, int length);

    /**
     * The partitions that may hold a key from {@code low} to {@code high}, both included; null is no bound. None if
     * {@code low} is above {@code high}.
     */
    int[] prune(byte @Nullable [] low, byte @Nullable [] high);
}
