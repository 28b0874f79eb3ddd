package io.thermocline.perf.contest;

import io.thermocline.perf.harness.DiskSpace;
import io.thermocline.perf.harness.ProcessCounters;
import io.thermocline.perf.peer.PeerCounters;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Runs the threads of one turn, each of which starts an operation as soon as its last has ended, and watches them. */
final class TurnRun {
    /** Longs between two threads' counts, to keep them on different cache lines. */
    private static final int STRIDE = 16;

    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int TICKS_PER_SECOND = 4;

    private record Moment(long nanos, long operations, PeerCounters own, double readCalls) {}

    private final Subject subject;
    private final Turn turn;
    private final Path directory;
    private final AtomicLongArray counts;
    private final Histogram latencyNanos = new Histogram(2);
    private volatile boolean stopped;

    TurnRun(Subject subject, Turn turn, Path directory) {
        this.subject = subject;
        this.turn = turn;
        this.directory = directory;
        this.counts = new AtomicLongArray((turn.threads() + turn.work().sideThreads() + 1) * STRIDE);
    }

    Sample run(SplittableRandom seeds) throws Exception {
        List<Thread> threads = new ArrayList<>();
        CountDownLatch prepared =
                new CountDownLatch(turn.threads() + turn.work().sideThreads());
        for (int i = 0; i < turn.threads() + turn.work().sideThreads(); i++) {
            int index = i;
            long seed = seeds.nextLong();
            threads.add(Thread.ofPlatform()
                    .name("client-" + i)
                    .start(() -> work(index, new SplittableRandom(seed), prepared)));
        }
        prepared.await();
        ProcessCounters systemBefore = ProcessCounters.withThreads();
        long allocatedBefore = allocatedBytes();
        Moment first = now();
        Moment last = first;
        List<Sample.Second> seconds = new ArrayList<>();
        DiskSpace space = DiskSpace.NONE;
        for (long tick = 1;
                System.nanoTime() - first.nanos < turn.seconds() * 1e9
                        || operations() - first.operations <= turn.operations();
                tick++) {
            TimeUnit.NANOSECONDS.sleep(first.nanos + tick * TICK_NANOS - System.nanoTime());
            if (tick % TICKS_PER_SECOND == 0) {
                Moment next = now();
                seconds.add(between(last, next));
                last = next;
                space = space.max(DiskSpace.of(directory, subject::isLog));
            }
        }
        Moment end = now();
        ProcessCounters system = ProcessCounters.withThreads().since(systemBefore);
        long allocated = allocatedBytes() - allocatedBefore;
        stopped = true;
        for (Thread thread : threads) {
            thread.join();
        }
        Sample.Latency latency =
                turn.paceNanos() == 0 ? Sample.Latency.NONE : new Sample.Latency(micros(50), micros(99), micros(99.9));
        return new Sample(
                (end.nanos - first.nanos) / 1e9,
                end.operations - first.operations,
                seconds,
                latency,
                end.own.since(first.own),
                system,
                (double) allocated,
                space,
                ProcessCounters.peakResidentBytes());
    }

    private double micros(double percentile) {
        return latencyNanos.getValueAtPercentile(percentile) / 1e3;
    }

    private static long allocatedBytes() {
        return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean()).getTotalThreadAllocatedBytes();
    }

    private Moment now() {
        return new Moment(
                System.nanoTime(),
                operations(),
                subject.counters(),
                ProcessCounters.now().readCalls());
    }

    private static Sample.Second between(Moment from, Moment to) {
        long operations = to.operations - from.operations;
        double own = to.own.since(from.own).missShare();
        return new Sample.Second(
                operations * 1e9 / (to.nanos - from.nanos),
                Double.isNaN(own) ? (to.readCalls - from.readCalls) / operations : own);
    }

    private long operations() {
        return IntStream.rangeClosed(1, turn.threads())
                .mapToLong(i -> counts.getOpaque(i * STRIDE))
                .sum();
    }

    private void work(int index, SplittableRandom random, CountDownLatch prepared) {
        int slot = (index + 1) * STRIDE;
        Queueing queue = turn.paceNanos() > 0 && index < turn.threads() ? new Queueing(turn.paceNanos()) : null;
        try (Subject.Operation operation = subject.operation(turn.work(), index, turn.threads(), random)) {
            prepared.countDown();
            prepared.await();
            long before = System.nanoTime();
            for (long done = 1; !stopped; done++) {
                operation.run();
                counts.setOpaque(slot, done);
                if (queue != null) {
                    long after = System.nanoTime();
                    queue.served(after - before);
                    before = after;
                }
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
        if (queue != null) {
            synchronized (latencyNanos) {
                latencyNanos.add(queue.latencyNanos);
            }
        }
    }
}
