package io.thermocline.cli.demo;

import io.thermocline.io.Uninterruptibly;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Threads that do a stage's work while the main thread shows it. The first failure stops them all. */
final class Crew implements AutoCloseable {
    private final List<Thread> threads = new ArrayList<>();
    private final CountDownLatch running;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean stopping;

    private Crew(int size) {
        this.running = new CountDownLatch(size);
    }

    static Crew start(int size, Consumer<Crew> work) {
        var crew = new Crew(size);
        for (int i = 0; i < size; i++) {
            crew.threads.add(Thread.ofPlatform().name("demo-" + i).start(() -> crew.perform(work)));
        }
        return crew;
    }

    private void perform(Consumer<Crew> work) {
        try {
            work.accept(this);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            stopping = true;
        } finally {
            running.countDown();
        }
    }

    boolean isStopping() {
        return stopping;
    }

    /** Returns whether all the threads ended within that time. */
    boolean await(Duration time) throws InterruptedException {
        return running.await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Stops the threads, and throws the first failure among them. */
    @Override
    public void close() {
        stopping = true;
        threads.forEach(Uninterruptibly::join);
        Throwable first = failure.get();
        if (first != null) {
            throw first instanceof RuntimeException e ? e : new IllegalStateException(first);
        }
    }
}
