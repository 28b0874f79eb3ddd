package io.thermocline.perf.paging;

import io.thermocline.Keys;
import io.thermocline.perf.peer.Peer;
import io.thermocline.perf.workload.Rows;
import io.thermocline.perf.workload.Scatter;
import io.thermocline.perf.workload.Zipf;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import org.HdrHistogram.Histogram;

/** Threads that each start an operation as soon as their last has ended, and check every row that they read. */
final class Clients {
    static final double SKEW = 0.99;

    /** Reading the clock twice costs a tenth of a lookup in memory, so only one operation in this many is timed. */
    static final int TIMED_ONE_IN = 8;

    /** Longs between two threads' counts, to keep them on different cache lines. */
    private static final int STRIDE = 16;

    private final Peer peer;
    private final Mix mix;
    private final Zipf ranks;
    private final Scatter scatter;
    private final AtomicLongArray counts;
    private final List<Thread> threads = new ArrayList<>();
    private final Histogram latencyNanos = new Histogram(2);
    private volatile boolean timing;
    private volatile boolean stopped;

    Clients(Peer peer, long rows, Mix mix, int threadCount, SplittableRandom seeds) {
        this.peer = peer;
        this.mix = mix;
        this.ranks = new Zipf(rows, SKEW);
        this.scatter = new Scatter(rows);
        this.counts = new AtomicLongArray((threadCount + 1) * STRIDE);
        for (int i = 1; i <= threadCount; i++) {
            int slot = i * STRIDE;
            long seed = seeds.nextLong();
            threads.add(new Thread(() -> work(slot, new SplittableRandom(seed)), "client-" + i));
        }
    }

    void start() {
        threads.forEach(Thread::start);
    }

    void startTiming() {
        timing = true;
    }

    long operations() {
        long sum = 0;
        for (int slot = STRIDE; slot < counts.length(); slot += STRIDE) {
            sum += counts.getOpaque(slot);
        }
        return sum;
    }

    /** Ends the threads, and returns the latencies in nanoseconds. */
    Histogram stop() throws InterruptedException {
        stopped = true;
        for (Thread thread : threads) {
            thread.join();
        }
        return latencyNanos;
    }

    private void work(int slot, SplittableRandom random) {
        var latencies = new Histogram(2);
        for (long done = 1; !stopped; done++) {
            long row = scatter.apply(ranks.next(random));
            boolean update = mix == Mix.UPDATES && random.nextBoolean();
            boolean timed = done % TIMED_ONE_IN == 0 && timing;
            long start = timed ? System.nanoTime() : 0;
            operate(row, update);
            if (timed) {
                latencies.recordValue(System.nanoTime() - start);
            }
            counts.setOpaque(slot, done);
        }
        synchronized (latencyNanos) {
            latencyNanos.add(latencies);
        }
    }

    private void operate(long row, boolean update) {
        byte[] key = Keys.of(row);
        byte[] value = Rows.check(row, peer.get(key));
        if (update) {
            Rows.change(row, value);
            peer.put(key, value);
        }
    }
}
