package io.thermocline.io;

import java.time.Duration;

/**
 * Runs jobs in the background. Nothing may depend on that for progress: a thread that needs a job's result does the
 * work itself. So a test can run the whole engine on one thread.
 */
public interface Scheduler {
    /** Steps {@code job} until it has no more work, and again after each {@code idle} period or wake-up. */
    Handle start(String name, Duration idle, Job job);

    /** Runs {@code work} if the JVM exits before the result is closed. A scheduler without threads never does. */
    default AutoCloseable atExit(Runnable work) {
        return () -> {};
    }

    /** A started job. */
    interface Handle extends AutoCloseable {
        /** That of a job which is never run. */
        Handle NONE = new Handle() {
            @Override
            public void wake() {}

            @Override
            public void close() {}
        };

        /** Ends the current idle period. Cheap, and never blocks. */
        void wake();

        /** Stops the job, and waits for a step in progress. */
        @Override
        void close();
    }
}
