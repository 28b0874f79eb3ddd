package io.thermocline.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * SIGTERM and Ctrl-C as a request to stop. The JVM answers them by running its shutdown hooks, so ours wakes the command
 * and then waits for it, and the process ends with the command's own exit code.
 */
public final class StopSignal implements AutoCloseable {
    private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();

    private final CountDownLatch received = new CountDownLatch(1);
    private final Thread hook = new Thread(() -> {
        received.countDown();
        Runtime.getRuntime().halt(EXIT_CODE.join());
    });

    public StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Returns true once the signal has come, or false once {@code healthy} no longer holds. */
    public boolean await(BooleanSupplier healthy) throws InterruptedException {
        while (!received.await(1, TimeUnit.SECONDS)) {
            if (!healthy.getAsBoolean()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // It is running.
        }
    }

    /** Ends the process, whether or not a signal has begun to. */
    static void exit(int code) {
        EXIT_CODE.complete(code);
        System.exit(code);
    }
}
