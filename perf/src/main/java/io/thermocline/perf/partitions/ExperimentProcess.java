package io.thermocline.perf.partitions;

import io.thermocline.perf.harness.Child;
import io.thermocline.perf.harness.Client;
import io.thermocline.perf.harness.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The child JVM of one experiment. */
public final class ExperimentProcess {
    static final long SMALL_PARTITION_ROWS = 10_000;

    private static final int DROP_WARMUPS = 20;

    private ExperimentProcess() {}

    public static void main(String[] args) throws Exception {
        Child.serve(args, Experiment.class, experiment -> {
            try (Client client = experiment.connect()) {
                switch (experiment.kind()) {
                    case POINTS -> new PointWork(client, experiment).run();
                    case CREATE -> create(client, experiment.size());
                    case OPEN -> open(client);
                    case RESHAPE -> new ReshapeWork(client, experiment).run();
                    case DROP -> drop(client, experiment.size());
                }
            }
        });
    }

    private static void create(Client client, long partitions) throws SQLException {
        client.run("CREATE TABLE t (id bigint PRIMARY KEY, v bigint) " + Experiment.ranges(partitions, 1));
        client.load("t", "i, -i", partitions);
    }

    private static void open(Client client) throws SQLException, IOException {
        client.expect("SELECT v FROM t WHERE id = 7", -7);
        Figures.report("first row", 0);
        Path descriptors = Path.of("/proc/self/fd");
        if (Files.isDirectory(descriptors)) {
            try (Stream<Path> files = Files.list(descriptors)) {
                Figures.report("open files", (double) files.count());
            }
        }
    }

    /** The large partition can be dropped only once, so the small ones go first, and warm the code up. */
    private static void drop(Client client, long rows) throws SQLException {
        client.run("CREATE TABLE t (id bigint PRIMARY KEY, part int) PARTITION BY LIST (part)"
                + " (PARTITION large VALUES (-1), PARTITION kept VALUES (-2))");
        client.load("t", "i, -1", rows);
        for (int part = 0; part < DROP_WARMUPS; part++) {
            client.run("ALTER TABLE t ADD PARTITION p%d VALUES (%1$d)".formatted(part));
            client.load("t", "i + %d, %d".formatted(rows + part * SMALL_PARTITION_ROWS, part), SMALL_PARTITION_ROWS);
        }
        client.run("CHECKPOINT");
        List<Double> small = new ArrayList<>();
        for (int part = 0; part < DROP_WARMUPS; part++) {
            small.add(client.run("ALTER TABLE t DROP PARTITION p" + part));
        }
        Figures.report("large", client.run("ALTER TABLE t DROP PARTITION large"));
        Figures.report("small", Figures.median(small.subList(DROP_WARMUPS / 2, DROP_WARMUPS)));
        client.expect("SELECT count(*) FROM t WHERE id < 1000", 0);
    }
}
