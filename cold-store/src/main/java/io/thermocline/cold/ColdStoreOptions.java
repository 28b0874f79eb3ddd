package io.thermocline.cold;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;

/**
 * The sizes of a {@link ColdStore}.
 *
 * @param memoryBytes for all of its buffers and the cached part of the page directory; at least 256 KiB
 * @param segmentBytes the size at which a segment takes no more writes; from 64 KiB to 32 MiB
 */
public record ColdStoreOptions(long memoryBytes, long segmentBytes) {
    private static final long MIN_MEMORY_BYTES = 256 * Sizes.KIB;
    private static final long MIN_SEGMENT_BYTES = 64 * Sizes.KIB;
    private static final long MAX_SEGMENT_BYTES = 32 * Sizes.MIB;

    public ColdStoreOptions {
        if (memoryBytes < MIN_MEMORY_BYTES) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "the page store needs " + Sizes.format(MIN_MEMORY_BYTES) + " of memory, but was given "
                            + Sizes.format(memoryBytes));
        }
        if (segmentBytes < MIN_SEGMENT_BYTES || segmentBytes > MAX_SEGMENT_BYTES) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "a segment takes from " + Sizes.format(MIN_SEGMENT_BYTES) + " to " + Sizes.format(MAX_SEGMENT_BYTES)
                            + ", not " + Sizes.format(segmentBytes));
        }
    }
}
