package io.thermocline.hot;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How much one store was used lately. A small count is exact. As it grows, ever fewer accesses add ever more to it, so
 * that a busy store's counters are written once in a thousand accesses, and stay in every core's cache meanwhile.
 */
public final class Heat {
    /** Sampling starts at twice this count, and the error stays within a few percent. */
    private static final int SAMPLES_FOR_ACCURACY = 1024;

    private static final int SPARSEST_RATE = 1024;

    private final AtomicLong reads = new AtomicLong();
    private final AtomicLong writes = new AtomicLong();
    private final AtomicLong misses = new AtomicLong();
    private final AtomicLong halved = new AtomicLong();

    /** How often the counts have been halved, which tells for how long they have been kept. */
    public long halvings() {
        return halved.get();
    }

    /** Lookups, and rows scanned. */
    public long reads() {
        return reads.get();
    }

    /** Rows put or deleted. */
    public long writes() {
        return writes.get();
    }

    /** Lookups, for a read or a write, that waited for the disk. */
    public long misses() {
        return misses.get();
    }

    public void countRead(RowAccess access) {
        sample(reads, access);
    }

    public void countWrite(RowAccess access) {
        sample(writes, access);
    }

    /** Each is counted, as that is nothing beside its read. */
    void countMiss() {
        misses.incrementAndGet();
    }

    private static void sample(AtomicLong count, RowAccess access) {
        int oneIn = Integer.highestOneBit(Math.clamp(count.getOpaque() / SAMPLES_FOR_ACCURACY, 1, SPARSEST_RATE));
        if (access.isOneIn(oneIn)) {
            count.addAndGet(oneIn);
        }
    }

    /** Halves the counts that many times. */
    public void cool(long halvings) {
        halved.addAndGet(halvings);
        int shift = (int) Math.min(halvings, Long.SIZE - 1);
        for (AtomicLong count : List.of(reads, writes, misses)) {
            count.updateAndGet(before -> before >> shift);
        }
    }
}
