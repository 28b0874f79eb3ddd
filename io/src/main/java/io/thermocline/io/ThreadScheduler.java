package io.thermocline.io;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Gives each job a daemon thread. A step that fails is logged, and tried again after a pause. */
public final class ThreadScheduler implements Scheduler {
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(500);

    @Override
    public Handle start(String name, Duration idle, Job job) {
        Runner runner = new Runner(name, idle, job);
        runner.thread.start();
        return runner;
    }

    @Override
    public AutoCloseable atExit(Runnable work) {
        return new ExitHook(work);
    }

    private static final class Runner implements Handle {
        private final Thread thread;
        private final Duration idle;
        private final Job job;
        private volatile boolean woken;
        private volatile boolean stopped;

        Runner(String name, Duration idle, Job job) {
            this.idle = idle;
            this.job = job;
            this.thread =
                    Thread.ofPlatform().daemon().name("thermocline-" + name).unstarted(this::run);
        }

        private void run() {
            boolean failing = false;
            while (!stopped) {
                woken = false;
                try {
                    boolean more = job.step();
                    failing = false;
                    if (!more && !woken) {
                        rest(idle);
                    }
                } catch (RuntimeException | OutOfMemoryError e) {
                    if (!failing) {
                        System.getLogger("io.thermocline")
                                .log(System.Logger.Level.WARNING, thread.getName() + " failed and will try again", e);
                    }
                    failing = true;
                    rest(PAUSE_AFTER_FAILURE);
                }
            }
        }

        private void rest(Duration period) {
            // A lock inside the step may have used up the permit from close().
            if (!stopped) {
                Thread.interrupted(); // It means nothing here, and would end every rest at once.
                LockSupport.parkNanos(period.toNanos());
            }
        }

        @Override
        public void wake() {
            if (!woken) {
                woken = true;
                LockSupport.unpark(thread);
            }
        }

        @Override
        public void close() {
            stopped = true;
            LockSupport.unpark(thread);
            Uninterruptibly.join(thread);
        }
    }
}
