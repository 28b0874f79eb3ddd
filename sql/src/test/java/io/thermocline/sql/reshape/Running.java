package io.thermocline.sql.reshape;

import static io.thermocline.sql.Sql.stateOf;

import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.ddl.Bench;
import io.thermocline.sql.session.Session;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** An online statement on a thread of its own, which a test can hold in each of its phases. */
final class Running implements AutoCloseable {
    final Session session;

    private final Bench bench;
    private final CompletableFuture<String> outcome = new CompletableFuture<>();
    private final Thread thread;
    private volatile boolean pausesAtDisk;
    private volatile boolean paused;

    Running(Bench bench, String statement) {
        this.bench = bench;
        this.session = bench.connect();
        this.thread = Thread.ofPlatform()
                .daemon()
                .unstarted(() -> outcome.completeAsync(() -> stateOf(session, statement), Runnable::run));
        bench.disk.observe((action, _) -> {
            if (action.equals("read")
                    && Thread.currentThread().equals(thread)
                    && pausesAtDisk
                    && progress().done() > 0) {
                paused = true;
                await(() -> !pausesAtDisk);
            }
        });
    }

    /** Starts it, and returns once it waits for a lock. */
    Running startBlocked() {
        thread.start();
        awaitLock("");
        return this;
    }

    /** Starts it, and returns once it has done some rows and waits for the disk to give it more. */
    Running startPaused() {
        pausesAtDisk = true;
        thread.start();
        await(() -> paused || outcome.isDone());
        return this;
    }

    void resume() {
        pausesAtDisk = false;
    }

    /** Returns once it has waited for a lock in a phase whose name begins so, or has ended. */
    void awaitLock(String phase) {
        await(() -> outcome.isDone()
                || (progress().phase().startsWith(phase)
                        && bench.storage().transactions().activities().stream()
                                .anyMatch(each -> each.owner() == session.id() && each.waiting())));
    }

    private Jobs.Progress progress() {
        return session.jobs().stream().findFirst().orElse(new Jobs.Progress(0, 0, "", "", "", 0, 0, Instant.EPOCH));
    }

    void interrupt() {
        thread.interrupt();
    }

    boolean isDone() {
        return outcome.isDone();
    }

    /** The SQLSTATE that it ends with. */
    String join() {
        resume();
        return outcome.join();
    }

    static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            LockSupport.parkNanos(100_000);
        }
    }

    @Override
    public void close() {
        resume();
        session.close();
    }
}
