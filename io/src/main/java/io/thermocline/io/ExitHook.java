package io.thermocline.io;

/** Work for the JVM's exit, until it is closed. One that is made during the exit never runs. */
public final class ExitHook implements AutoCloseable {
    private final Thread thread;

    public ExitHook(Runnable work) {
        thread = new Thread(() -> run(work), "thermocline-exit");
        unlessExiting(() -> Runtime.getRuntime().addShutdownHook(thread));
    }

    private static void run(Runnable work) {
        try {
            work.run();
        } catch (StoreException e) {
            System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, e.getMessage());
        }
    }

    @Override
    public void close() {
        unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(thread));
    }

    private static void unlessExiting(Runnable changeOfHooks) {
        try {
            changeOfHooks.run();
        } catch (IllegalStateException _) {
            // The hooks are running, and nothing else tells of that.
        }
    }
}
