package io.thermocline.perf.partitions;

import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.Figures;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Prepared reads and inserts, spread evenly over the same keys in a table of few partitions and one of many. */
final class PointWork {
    static final int FEW = 10;
    static final int MANY = 1_000;

    /** The keys fall into {@link #MANY} stripes of this width, and fill each from its start. */
    private static final long STRIPE = 1_000_000_000;

    private static final int WARMUP_ROUNDS = 3;
    private static final int ROUNDS = 15;
    private static final int OPERATIONS_PER_LOOK_AT_CLOCK = 500;

    @FunctionalInterface
    private interface Operation {
        void run() throws SQLException;
    }

    private final Client client;
    private final long rows;
    private final double secondsPerTurn;
    private final SplittableRandom random = new SplittableRandom(1);

    PointWork(Client client, Experiment experiment) {
        this.client = client;
        this.rows = experiment.size();
        this.secondsPerTurn = experiment.seconds() / ROUNDS;
    }

    void run() throws SQLException {
        for (int partitions : List.of(FEW, MANY)) {
            client.run("CREATE TABLE t%d (id bigint PRIMARY KEY, v bigint) ".formatted(partitions)
                    + Experiment.ranges(partitions, STRIPE * MANY / partitions));
            client.load("t" + partitions, "i %% %d * %d + i / %1$d, i".formatted(MANY, STRIPE), rows);
        }
        client.run("CHECKPOINT");
        compare("reads", reader(FEW), reader(MANY));
        compare("inserts", inserter(FEW), inserter(MANY));
    }

    private static long keyOf(long row) {
        return row % MANY * STRIPE + row / MANY;
    }

    private Operation reader(int partitions) throws SQLException {
        PreparedStatement select = client.prepare("SELECT v FROM t" + partitions + " WHERE id = ?");
        return () -> {
            long row = random.nextLong(rows);
            select.setLong(1, keyOf(row));
            Client.expect(select, row);
        };
    }

    private Operation inserter(int partitions) throws SQLException {
        PreparedStatement insert = client.prepare("INSERT INTO t" + partitions + " VALUES (?, ?)");
        AtomicLong next = new AtomicLong(rows);
        return () -> {
            long row = next.getAndIncrement();
            insert.setLong(1, keyOf(row));
            insert.setLong(2, row);
            insert.executeUpdate();
        };
    }

    /** The two take turns, so that a drift in the machine's speed meets both alike. */
    private void compare(String name, Operation inFew, Operation inMany) throws SQLException {
        List<Double> few = new ArrayList<>();
        List<Double> many = new ArrayList<>();
        for (int round = 0; round < WARMUP_ROUNDS + ROUNDS; round++) {
            few.add(rate(inFew));
            many.add(rate(inMany));
        }
        Figures.report(name + " " + FEW, Figures.median(few.subList(WARMUP_ROUNDS, few.size())));
        Figures.report(name + " " + MANY, Figures.median(many.subList(WARMUP_ROUNDS, many.size())));
    }

    private double rate(Operation operation) throws SQLException {
        long start = System.nanoTime();
        long count = 0;
        double seconds;
        do {
            for (int i = 0; i < OPERATIONS_PER_LOOK_AT_CLOCK; i++, count++) {
                operation.run();
            }
            seconds = (System.nanoTime() - start) / 1e9;
        } while (seconds < secondsPerTurn);
        return count / seconds;
    }
}
