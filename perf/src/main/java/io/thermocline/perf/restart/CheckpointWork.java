package io.thermocline.perf.restart;

import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.workload.Scatter;
import io.thermocline.perf.workload.Zipf;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Counts updates within the checkpoints that the database makes by itself, and between them. */
final class CheckpointWork {
    static final int WRITERS = 2;

    private static final Duration SAMPLE_PERIOD = Duration.ofMillis(5);
    private static final int SAMPLES_PER_LOOK = 10;

    private final NavigableMap<Instant, Long> updates = new TreeMap<>();
    private final NavigableMap<Instant, Instant> checkpoints = new TreeMap<>();

    void run(Client client, Step step) throws SQLException, InterruptedException {
        Zipf zipf = new Zipf(step.rows(), 0.99);
        Scatter scatter = new Scatter(step.rows());
        Duration length = Duration.ofSeconds(step.amount());
        try (Writers writers = new Writers(step, WRITERS, random -> scatter.apply(zipf.next(random)));
                PreparedStatement last = client.prepare(
                        "SELECT last_started, last_finished FROM sys.checkpoints WHERE last_started > ?")) {
            Thread.sleep(length); // For the compiler, and for the hot rows to gather.
            last.setObject(1, OffsetDateTime.now(ZoneOffset.UTC));
            Instant end = Instant.now().plus(length);
            while (Instant.now().isBefore(end) || checkpoints.size() < 2) {
                sample(writers, last);
            }
        }
        report();
    }

    private void sample(Writers writers, PreparedStatement last) throws SQLException, InterruptedException {
        for (int i = 0; i < SAMPLES_PER_LOOK; i++) {
            updates.put(Instant.now(), writers.updates());
            Thread.sleep(SAMPLE_PERIOD);
        }
        try (ResultSet row = last.executeQuery()) {
            if (row.next()) {
                checkpoints.put(
                        row.getTimestamp(1).toInstant(), row.getTimestamp(2).toInstant());
            }
        }
        updates.put(Instant.now(), writers.updates());
    }

    /** Of whole cycles: from the end of the first checkpoint to that of the last. */
    private void report() {
        Span during = new Span();
        Span between = new Span();
        Instant previous = checkpoints.pollFirstEntry().getValue();
        for (var checkpoint : checkpoints.entrySet()) {
            between.add(previous, checkpoint.getKey());
            during.add(checkpoint.getKey(), checkpoint.getValue());
            previous = checkpoint.getValue();
        }
        Figures.report("during", during.count / during.seconds);
        Figures.report("between", between.count / between.seconds);
        Figures.report("share of time", during.seconds / (during.seconds + between.seconds));
        Figures.report("checkpoints", checkpoints.size());
    }

    private final class Span {
        double count;
        double seconds;

        /** Between the samples that are next after the two instants. */
        void add(Instant from, Instant to) {
            var first = updates.ceilingEntry(from);
            var last = updates.ceilingEntry(to);
            count += last.getValue() - first.getValue();
            seconds += Duration.between(first.getKey(), last.getKey()).toNanos() / 1e9;
        }
    }
}
