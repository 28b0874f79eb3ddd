package io.thermocline.hot;

import java.util.Queue;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/**
 * Feeds the heat sketch. A miss costs an SSD read anyway, so each is counted at once. Hits are sampled into a buffer of
 * the thread's own, which is handed to a background job when full, or dropped if that job is behind.
 *
 * <p>The rate follows the misses. While they are common, time is not spent on hits and all of them count: the rows at
 * the edge of the hot set are accessed so rarely that any sampling would hide them. While misses are rare, few do.
 */
final class AccessSampler implements AutoCloseable {
    private static final int BATCH_SAMPLES = 128;
    private static final int MAX_BATCHES = 1024;
    /** Sampling a hit costs about a thousandth of a miss, so this many add an eighth to its cost at most. */
    private static final int SAMPLES_PER_MISS = 128;

    private static final int SPARSEST_RATE = 64;
    /** The low bits of a sample hold its weight; the sketch does not use them. */
    private static final long WEIGHT_BITS = HeatSketch.MAX_HEAT;

    private final HeatSketch sketch;
    private volatile ShiftDetector shifts;
    private final Queue<long[]> batches = new MpscAtomicArrayQueue<>(MAX_BATCHES);
    private final ReentrantLock drainLock = new ReentrantLock();
    private final LongAdder misses = new LongAdder();

    /** One hit in this many is sampled: a power of two. */
    private volatile int rate = SPARSEST_RATE;

    private long missesAtLastDrain;

    AccessSampler(long sketchBytes, int frames) {
        this.sketch = new HeatSketch(sketchBytes);
        this.shifts = new ShiftDetector(frames / 2);
    }

    /** Returns whether the sketch's size has changed. */
    boolean resize(long sketchBytes, int frames) {
        drainLock.lock();
        try {
            shifts = new ShiftDetector(frames / 2);
            return sketch.resize(sketchBytes);
        } finally {
            drainLock.unlock();
        }
    }

    int heat(long hash) {
        return sketch.heat(hash);
    }

    long misses() {
        return misses.sum();
    }

    /** The share of recent accesses that went to cold rows. */
    double missShare() {
        return shifts.missShare();
    }

    /** Counts an access to a cold row, and returns its heat. */
    int countMiss(long hash) {
        misses.increment();
        return sketch.add(hash, 1);
    }

    void sampleHit(RowAccess access, TieredStore store, byte[] key, boolean write) {
        int oneIn = rate;
        if (!access.isOneIn(oneIn)) {
            return;
        }
        long hash = store.hash(key, 0, key.length);
        if (write && hash == access.lastHash) {
            return;
        }
        access.lastHash = hash;
        if (access.sampleCount == access.samples.length) {
            if (access.sampleCount == 0 || batches.offer(access.samples)) {
                access.samples = new long[BATCH_SAMPLES];
            }
            access.sampleCount = 0;
        }
        access.samples[access.sampleCount++] = (hash & ~WEIGHT_BITS) | Math.min(oneIn, WEIGHT_BITS);
    }

    /** Moves the waiting samples into the sketch, and adjusts the rate. */
    void drain() {
        drainLock.lock();
        try {
            long samples = 0;
            for (int i = 0; i < MAX_BATCHES; i++) {
                long[] batch = batches.poll();
                if (batch == null) {
                    break;
                }
                for (long sample : batch) {
                    sketch.add(sample, (int) (sample & WEIGHT_BITS));
                }
                samples += batch.length;
            }
            sketch.ageIfDue();
            long missed = misses() - missesAtLastDrain;
            missesAtLastDrain += missed;
            if (shifts.hasShifted(samples * rate, missed)) {
                sketch.age();
            }
            if (samples > 0 || missed > 0) {
                long wanted = samples * rate / (missed * SAMPLES_PER_MISS + 1);
                rate = Integer.highestOneBit(Math.clamp(wanted, 1, SPARSEST_RATE));
            }
        } finally {
            drainLock.unlock();
        }
    }

    @Override
    public void close() {
        sketch.close();
    }
}
