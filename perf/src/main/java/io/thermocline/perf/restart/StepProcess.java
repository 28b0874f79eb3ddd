package io.thermocline.perf.restart;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.Child;
import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.Figures;
import io.thermocline.recovery.Platform;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;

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

    @SuppressWarnings("resource") // The process is killed.
    private static void replay(Step step) throws InterruptedException {
        Platform local = Platform.local();
        long start = System.nanoTime();
        SqlDatabase.open(
                Path.of(step.directory()),
                Sizes.parse(step.memory()),
                new Platform(local.disk(), local.controlStores(), local.scheduler(), local.clock(), step.amount()));
        awaitDeath((System.nanoTime() - start) / 1e9);
    }

    /** The worst moment is just before a checkpoint is published: when the log to replay is nearly as long as it gets. */
    private static void crash(Client client, Step step) throws SQLException, InterruptedException {
        try (Writers _ = new Writers(step, CRASH_WRITERS, random -> random.nextLong(step.rows()))) {
            long longest = 0;
            long longestOfCycle = 0;
            for (long cycles = 0; ; Thread.sleep(POLL)) {
                long bytes = client.number("SELECT end_position - log_position FROM sys.log, sys.checkpoints");
                long completed = client.number("SELECT completed FROM sys.checkpoints");
                if (completed > cycles) {
                    cycles = completed;
                    longest = longestOfCycle;
                    longestOfCycle = 0;
                } else if (cycles >= CYCLES_BEFORE_CRASH && bytes >= SHARE_OF_LONGEST_LOG * longest) {
                    awaitDeath((double) bytes);
                } else {
                    longestOfCycle = Math.max(longestOfCycle, bytes);
                }
            }
        }
    }

    private static void awaitDeath(double figure) throws InterruptedException {
        Figures.report(LAST, figure);
        Thread.currentThread().join();
    }
}
