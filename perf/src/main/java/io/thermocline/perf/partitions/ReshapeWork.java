package io.thermocline.perf.partitions;

import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.Figures;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** Moves and splits one large partition: first with nobody else about, and then under writers. */
final class ReshapeWork {
    static final int WRITERS = 2;

    private final Client client;
    private final Experiment experiment;
    private final LongAdder updates = new LongAdder();
    private final LongAccumulator longestNanos = new LongAccumulator(Math::max, 0);
    private volatile boolean stopped;

    ReshapeWork(Client client, Experiment experiment) {
        this.client = client;
        this.experiment = experiment;
    }

    void run() throws SQLException, InterruptedException {
        long rows = experiment.size();
        client.run("CREATE TABLESPACE other");
        client.run("CREATE TABLE t (id bigint PRIMARY KEY, v bigint, note text) " + Experiment.ranges(1, rows));
        client.load("t", "i, 0, md5(i::text)", rows);
        String split = "ALTER TABLE t SPLIT PARTITION %s AT (" + rows / 2 + ") INTO (PARTITION a, PARTITION b)";

        Figures.report("move alone", settled("ALTER TABLE t MOVE PARTITION p0 TABLESPACE other"));
        underWriters("move", "ALTER TABLE t MOVE PARTITION p0 TABLESPACE main");
        Figures.report("split alone", settled(split.formatted("p0")));
        client.run("ALTER TABLE t MERGE PARTITIONS a, b INTO PARTITION c");
        underWriters("split", split.formatted("c"));

        client.expect("SELECT count(*) FROM t", rows);
        client.expect("SELECT sum(v) FROM t", updates.sum());
    }

    private double settled(String statement) throws SQLException {
        client.run("CHECKPOINT");
        return client.run(statement);
    }

    private void underWriters(String name, String statement) throws SQLException, InterruptedException {
        client.run("CHECKPOINT");
        stopped = false;
        List<Thread> writers = IntStream.range(0, WRITERS)
                .mapToObj(seed -> Thread.ofPlatform().start(() -> write(new SplittableRandom(seed))))
                .toList();
        Duration period = Duration.ofMillis((long) (experiment.seconds() * 1_000));
        Thread.sleep(period.dividedBy(2));
        long start = updates.sum();
        longestNanos.reset();
        Thread.sleep(period);
        long before = updates.sum();
        Figures.report(name + " pause before", longestNanos.getThenReset() / 1e6);
        double seconds = client.run(statement);
        long during = updates.sum();
        stopped = true;
        for (Thread writer : writers) {
            writer.join();
        }
        Figures.report(name + " seconds", seconds);
        Figures.report(name + " rate before", (before - start) / experiment.seconds());
        Figures.report(name + " rate", (during - before) / seconds);
        Figures.report(name + " pause", longestNanos.get() / 1e6);
    }

    private void write(SplittableRandom random) {
        try (Client own = experiment.connect();
                PreparedStatement update = own.prepare("UPDATE t SET v = v + 1 WHERE id = ?")) {
            update.setLong(1, -1);
            update.executeUpdate();
            for (long last = System.nanoTime(); !stopped; ) {
                update.setLong(1, random.nextLong(experiment.size()));
                if (update.executeUpdate() != 1) {
                    throw new IllegalStateException("an update missed its row");
                }
                updates.increment();
                long now = System.nanoTime();
                longestNanos.accumulate(now - last);
                last = now;
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
