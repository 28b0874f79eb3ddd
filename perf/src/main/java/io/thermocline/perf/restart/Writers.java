package io.thermocline.perf.restart;

import io.thermocline.perf.harness.Client;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Threads that update rows as fast as they can. */
final class Writers implements AutoCloseable {
    private final Step step;
    private final ToLongFunction<RandomGenerator> keys;
    private final LongAdder updates = new LongAdder();
    private final List<Thread> threads;
    private volatile boolean stopped;

    Writers(Step step, int count, ToLongFunction<RandomGenerator> keys) {
        this.step = step;
        this.keys = keys;
        this.threads = IntStream.range(0, count)
                .mapToObj(seed -> Thread.ofPlatform().start(() -> write(new SplittableRandom(seed))))
                .toList();
    }

    long updates() {
        return updates.sum();
    }

    private void write(RandomGenerator random) {
        try (Client client = step.connect();
                PreparedStatement update = client.prepare("UPDATE t SET v = v + 1 WHERE id = ?")) {
            while (!stopped) {
                update.setLong(1, keys.applyAsLong(random));
                if (update.executeUpdate() != 1) {
                    throw new IllegalStateException("an update missed its row");
                }
                updates.increment();
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws InterruptedException {
        stopped = true;
        for (Thread thread : threads) {
            thread.join();
        }
    }
}
