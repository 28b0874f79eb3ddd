package io.thermocline.sql;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Runs the rare piece of work that recurses too deeply for its caller's stack, whose size is not known. */
public final class LargeStack {
    /** Several times what the deepest statement that the parser lets through takes to read. */
    private static final int BYTES = 8 << 20;

    private LargeStack() {}

    /** Waits for the work, whatever interrupts, and throws what it throws. It must not need the caller's locks. */
    public static <T> T call(Supplier<T> work) {
        Thread.Builder threads =
                Thread.ofPlatform().name("thermocline-large-stack").stackSize(BYTES);
        try {
            return CompletableFuture.supplyAsync(work, threads::start).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }
}
