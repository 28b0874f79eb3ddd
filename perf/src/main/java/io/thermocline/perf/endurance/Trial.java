package io.thermocline.perf.endurance;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.Child;
import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.DiskSpace;
import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.workload.Scatter;
import io.thermocline.perf.workload.Zipf;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** The child JVM of one trial, on a table of 100 MB. */
public final class Trial {
    static final String MEMORY = "64M";

    private static final int ROWS = 200_000;
    private static final String BODY = "rpad(%s::text, 484, 'thermocline')";
    private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    enum Kind {
        UPDATES,
        QUEUE,
        MASS_DELETE,
        SNAPSHOT
    }

    /** A trial has three phases of that many seconds, of which the first warms up. */
    record Task(Kind kind, String directory, int seconds) implements Serializable {}

    private interface Operation {
        void run() throws SQLException;
    }

    private record Phase(long operations, double peakMegabytes) {}

    private final Task task;
    private final Client client;
    private final SplittableRandom random = new SplittableRandom(1);
    private long head;
    private long readNanos;

    private Trial(Task task, Client client) {
        this.task = task;
        this.client = client;
    }

    public static void main(String[] args) throws Exception {
        Child.serve(args, Task.class, task -> {
            try (Client client = new Client(task.directory, MEMORY)) {
                client.run("CREATE TABLE t (id bigint PRIMARY KEY, v bigint, body text)");
                client.load("t", "i, 0, " + BODY.formatted("i"), ROWS);
                Trial trial = new Trial(task, client);
                switch (task.kind) {
                    case UPDATES -> trial.compareThirds(trial.update());
                    case QUEUE -> trial.compareThirds(trial.passThroughQueue());
                    case MASS_DELETE -> trial.deleteMost();
                    case SNAPSHOT -> trial.forgetSnapshot();
                }
            }
        });
    }

    private Operation update() throws SQLException {
        PreparedStatement update = client.prepare("UPDATE t SET v = v + 1 WHERE id = ?");
        Zipf zipf = new Zipf(ROWS, 0.99);
        Scatter scatter = new Scatter(ROWS);
        return () -> {
            update.setLong(1, scatter.apply(zipf.next(random)));
            update.executeUpdate();
        };
    }

    private Operation passThroughQueue() throws SQLException {
        PreparedStatement add = client.prepare("INSERT INTO t VALUES (?, 0, " + BODY.formatted("0") + ")");
        PreparedStatement peek = client.prepare("SELECT id FROM t ORDER BY id LIMIT 1");
        PreparedStatement take = client.prepare("DELETE FROM t WHERE id = ?");
        return () -> {
            add.setLong(1, head + ROWS);
            add.executeUpdate();
            long start = System.nanoTime();
            Client.expect(peek, head);
            readNanos += System.nanoTime() - start;
            take.setLong(1, head++);
            take.executeUpdate();
        };
    }

    private void compareThirds(Operation operation) throws SQLException, IOException {
        repeat(operation, task.seconds);
        for (String third : List.of("early", "late")) {
            readNanos = 0;
            Phase phase = repeat(operation, task.seconds);
            Figures.report(third + " peak", phase.peakMegabytes);
            Figures.report(third + " read", readNanos / 1e3 / phase.operations);
        }
    }

    private void deleteMost() throws SQLException, IOException, InterruptedException {
        client.run("CHECKPOINT");
        Figures.report("before", megabytes());
        client.run("DELETE FROM t WHERE id % 20 <> 0");
        Thread.sleep(Duration.ofSeconds(30));
        Figures.report("after", megabytes());
        client.expect("SELECT count(*) FROM t", ROWS / 20);
    }

    /** Without a snapshot before and after, so that a drift in the machine's speed cancels out. */
    private void forgetSnapshot() throws SQLException, IOException {
        Operation update = update();
        repeat(update, task.seconds);
        long without = repeat(update, task.seconds / 2.0).operations;
        try (Client forgetful = new Client(task.directory, MEMORY)) {
            forgetful.run("BEGIN ISOLATION LEVEL REPEATABLE READ");
            long total = forgetful.number("SELECT sum(v) FROM t");
            Figures.report("with", (double) repeat(update, task.seconds).operations / task.seconds);
            client.expect("SELECT count(*) FROM sys.sessions WHERE holds_oldest_snapshot", 1);
            forgetful.expect("SELECT sum(v) FROM t", total);
        }
        while (client.number("SELECT undo_bytes FROM sys.log") > 32 * Sizes.MIB) {
            repeat(update, 0.5);
        }
        without += repeat(update, task.seconds / 2.0).operations;
        Figures.report("without", (double) without / task.seconds);
    }

    private Phase repeat(Operation operation, double seconds) throws SQLException, IOException {
        long operations = 0;
        double peak = 0;
        for (long end = System.nanoTime() + (long) (seconds * 1e9);
                System.nanoTime() < end;
                peak = Math.max(peak, megabytes())) {
            for (long next = System.nanoTime() + SAMPLE_NANOS; System.nanoTime() < next; operations++) {
                operation.run();
            }
        }
        return new Phase(operations, peak);
    }

    private double megabytes() throws IOException {
        return DiskSpace.of(Path.of(task.directory), _ -> false).dataBytes() / 1e6;
    }
}
