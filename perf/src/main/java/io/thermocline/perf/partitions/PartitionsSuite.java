package io.thermocline.perf.partitions;

import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.harness.Scorecard;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Target;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the experiments, and holds their figures against the targets. */
@Command(
        name = "partitions",
        sortOptions = false,
        description =
                "Many partitions against few, writers under a move and a split, and the drop of a large partition.")
public final class PartitionsSuite implements Callable<Integer> {
    private static final int FEW_TO_OPEN = 10;
    private static final int OPENINGS = 5;
    private static final long BYTES_PER_ROW = 400;

    /** A thousand times the rows may fill another segment or two. */
    private static final double MAX_OPEN_FILES_RATIO = 1.2;

    /** A group of experiments. */
    enum Part {
        POINTS,
        OPEN,
        RESHAPE,
        DROP
    }

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Part> parts = List.of(Part.values());

    @Override
    public Integer call() throws IOException, InterruptedException {
        long scale = options.quick() ? 10 : 1;
        try (Workspace workspace = options.openWorkspace(10_000_000 / scale * BYTES_PER_ROW)) {
            var card = new Scorecard("partitions", "through JDBC, memory " + Experiment.MEMORY + ", async commits");
            for (Part part : new TreeSet<>(parts)) {
                switch (part) {
                    case POINTS -> points(card, run(workspace, Experiment.Kind.POINTS, 1_000_000 / scale));
                    case OPEN -> opening(card, workspace, 10_000);
                    case RESHAPE -> reshaping(card, run(workspace, Experiment.Kind.RESHAPE, 5_000_000 / scale));
                    case DROP -> dropping(card, run(workspace, Experiment.Kind.DROP, 10_000_000 / scale));
                }
                workspace.clearData();
            }
            options.save(card.results());
        }
        return 0;
    }

    private static void points(Scorecard card, Figures figures) {
        for (String work : List.of("reads", "inserts")) {
            double few = figures.get(work + " " + PointWork.FEW);
            double many = figures.get(work + " " + PointWork.MANY);
            String name = "Point %s, %,d partitions / %d".formatted(work, PointWork.MANY, PointWork.FEW);
            card.add(name, "%,.0f / %,.0f a second".formatted(many, few), many / few, Target.Bound.AT_LEAST, 0.9);
        }
    }

    private static void opening(Scorecard card, Workspace workspace, long many)
            throws IOException, InterruptedException {
        Map<Long, List<Double>> seconds = new TreeMap<>();
        Map<Long, Double> files = new TreeMap<>();
        for (int round = 0; round <= OPENINGS; round++) {
            for (long count : List.of((long) FEW_TO_OPEN, many)) {
                Experiment.Kind kind = round == 0 ? Experiment.Kind.CREATE : Experiment.Kind.OPEN;
                Figures figures = run(workspace, new Experiment(kind, workspace.data() + "/" + count, count, 0));
                if (round > 0) {
                    seconds.computeIfAbsent(count, _ -> new ArrayList<>()).add(figures.secondsToFirst());
                    files.put(count, figures.get("open files"));
                }
            }
        }
        List<Double> medians = seconds.values().stream().map(Figures::median).toList();
        String name = "%,d partitions / %d".formatted(many, FEW_TO_OPEN);
        card.ratio(
                "Time to the first row, " + name,
                "%.2f / %.2f s",
                medians.getLast(),
                medians.getFirst(),
                Target.Bound.AT_MOST,
                2);
        List<Double> counts = List.copyOf(files.values());
        card.ratio(
                "Open files, " + name,
                "%.0f / %.0f",
                counts.getLast(),
                counts.getFirst(),
                Target.Bound.AT_MOST,
                MAX_OPEN_FILES_RATIO);
    }

    private static void reshaping(Scorecard card, Figures figures) {
        for (String work : List.of("move", "split")) {
            double before = figures.get(work + " rate before");
            double during = figures.get(work + " rate");
            card.add(
                    ReshapeWork.WRITERS + " writers' updates during a " + work + " / before",
                    "%,.0f / %,.0f a second".formatted(during, before),
                    during / before,
                    Target.Bound.AT_LEAST,
                    0.5);
            card.add(
                    "Their longest pause during the " + work + ", ms",
                    "%.0f ms before it".formatted(figures.get(work + " pause before")),
                    figures.get(work + " pause"),
                    Target.Bound.AT_MOST,
                    100);
            card.ratio(
                    "Time of the " + work + ", with writers / without",
                    "%.1f / %.1f s",
                    figures.get(work + " seconds"),
                    figures.get(work + " alone"),
                    Target.Bound.AT_MOST,
                    4);
        }
    }

    private static void dropping(Scorecard card, Figures figures) {
        card.ratio(
                "DROP PARTITION, large / %,d rows".formatted(ExperimentProcess.SMALL_PARTITION_ROWS),
                "%.2f / %.2f ms",
                1e3 * figures.get("large"),
                1e3 * figures.get("small"),
                Target.Bound.AT_MOST,
                2);
    }

    private Figures run(Workspace workspace, Experiment.Kind kind, long size) throws IOException, InterruptedException {
        return run(workspace, new Experiment(kind, workspace.data().toString(), size, options.quick() ? 2 : 5));
    }

    private static Figures run(Workspace workspace, Experiment experiment) throws IOException, InterruptedException {
        return Figures.of(workspace, ExperimentProcess.class, experiment);
    }
}
