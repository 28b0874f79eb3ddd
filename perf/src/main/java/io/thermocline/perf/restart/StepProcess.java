package io.thermocline.perf.restart;

import io.thermocline.io.Scheduler;
import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.Child;
import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.Figures;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.spill.Spill;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The child JVM of one step. */
public final class StepProcess {
    /** The figure after which a child wants to be killed. */
    static final String LAST = "last";

    static final int CRASH_WRITERS = 8;

    private static final int CYCLES_BEFORE_CRASH = 3;
    private static final double SHARE_OF_LONGEST_LOG = 0.9;
    private static final Duration POLL = Duration.ofMillis(10);

    private StepProcess() {}

    public static void main(String[] args) throws Exception {
        Child.serve(args, Step.class, step -> {
            switch (step.kind()) {
                case LOAD -> connected(step, client -> load(client, step.rows()));
                case OPEN -> connected(step, client -> open(client, step.rows()));
                case REPLAY -> replay(step);
                case CHECKPOINTS -> connected(step, client -> new CheckpointWork().run(client, step));
                case CRASH -> connected(step, client -> crash(client, step));
            }
        });
    }

    private static void connected(Step step, Child.Work<Client> work) throws Exception {
        try (Client client = step.connect()) {
            work.run(client);
        }
    }

    private static void load(Client client, long rows) throws SQLException {
        client.run("CREATE TABLE t (id bigint PRIMARY KEY, v bigint, body text)");
        client.load("t", "i, 0, rpad(i::text, %d, 'thermocline')".formatted(Step.ROW_BYTES - 2 * Long.BYTES), rows);
    }

    private static void open(Client client, long rows) throws SQLException, InterruptedException {
        client.expect("SELECT left(body, length(id::text))::bigint FROM t WHERE id = " + rows / 2, rows / 2);
        awaitDeath(0);
    }

    /** In a JVM that has replayed once already. In a new one the compiler takes a core of its own throughout. */
    private static void replay(Step step) {
        secondsToOpen(step, 2);
        List<Double> one = new ArrayList<>();
        List<Double> two = new ArrayList<>();
        for (int round = 0; round < step.amount(); round++) {
            one.add(secondsToOpen(step, 1));
            two.add(secondsToOpen(step, 2));
        }
        Figures.report("one", Figures.median(one));
        Figures.report("two", Figures.median(two));
    }

    /** Makes no checkpoint, so that the next opening has the same to do. */
    private static double secondsToOpen(Step step, int threads) {
        Platform local = Platform.local();
        Scheduler scheduler = (name, idle, job) -> name.equals("checkpointer")
                ? Scheduler.Handle.NONE
                : local.scheduler().start(name, idle, job);
        Platform platform = new Platform(local.disk(), local.controlStores(), scheduler, local.clock(), threads);
        long start = System.nanoTime();
        Storage storage = new Storage(
                Path.of(step.directory()),
                platform,
                Spill.withWorkMemory(Budget.of(Sizes.parse(step.memory()))),
                Long.MAX_VALUE);
        double seconds = (System.nanoTime() - start) / 1e9;
        storage.abandon(new IllegalStateException("the database did not close cleanly"));
        return seconds;
    }

    /** The worst moment is just before a checkpoint is published: when the log to replay is nearly as long as it gets. */
    private static void crash(Client client, Step step) throws SQLException, InterruptedException {
        try (Writers _ = new Writers(step, CRASH_WRITERS, random -> random.nextLong(step.rows()))) {
            long longest = 0;
            for (long lastCycle = CYCLES_BEFORE_CRASH; ; Thread.sleep(POLL)) {
                long bytes = client.number("SELECT end_position - log_position FROM sys.log, sys.checkpoints");
                long completed = client.number("SELECT completed FROM sys.checkpoints");
                if (completed > lastCycle + CYCLES_BEFORE_CRASH) {
                    // The cycles have become shorter.
                    lastCycle = completed + 1;
                    longest = 0;
                } else if (completed < lastCycle) {
                    longest = Math.max(longest, bytes);
                } else if (bytes >= SHARE_OF_LONGEST_LOG * longest) {
                    awaitDeath((double) bytes);
                }
            }
        }
    }

    private static void awaitDeath(double figure) throws InterruptedException {
        Figures.report(LAST, figure);
        Thread.currentThread().join();
    }
}
