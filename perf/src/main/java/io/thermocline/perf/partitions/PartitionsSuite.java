package io.thermocline.perf.partitions;

import io.thermocline.perf.harness.Machine;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Target;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the experiments, and holds their figures against the targets. A missed target is not a failure. */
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

    /** What {@code --json} holds. */
    public record Results(String suite, Machine machine, List<Target> targets) {}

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

    private final List<Target> targets = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        long scale = options.quick() ? 10 : 1;
        try (Workspace workspace = options.openWorkspace(10_000_000 / scale * BYTES_PER_ROW)) {
            System.out.println(
                    "partitions: through JDBC, memory " + Client.MEMORY + ", async commits; " + Machine.current());
            System.out.println("\n" + Target.TABLE.heading());
            for (Part part : new TreeSet<>(parts)) {
                switch (part) {
                    case POINTS -> points(run(workspace, Experiment.Kind.POINTS, 1_000_000 / scale));
                    case OPEN -> opening(workspace, 10_000);
                    case RESHAPE -> reshaping(run(workspace, Experiment.Kind.RESHAPE, 5_000_000 / scale));
                    case DROP -> dropping(run(workspace, Experiment.Kind.DROP, 10_000_000 / scale));
                }
                workspace.clearData();
            }
        }
        options.save(new Results("partitions", Machine.current(), targets));
        return 0;
    }

    private void points(Figures figures) {
        for (String work : List.of("reads", "inserts")) {
            double few = figures.of(work + " " + PointWork.FEW);
            double many = figures.of(work + " " + PointWork.MANY);
            String name = "Point %s, %,d partitions / %d".formatted(work, PointWork.MANY, PointWork.FEW);
            add(name, "%,.0f / %,.0f a second".formatted(many, few), many / few, Target.Bound.AT_LEAST, 0.9);
        }
    }

    private void opening(Workspace workspace, long many) throws IOException, InterruptedException {
        Map<Long, List<Double>> seconds = new TreeMap<>();
        Map<Long, Double> files = new TreeMap<>();
        for (int round = 0; round <= OPENINGS; round++) {
            for (long count : List.of((long) FEW_TO_OPEN, many)) {
                Experiment.Kind kind = round == 0 ? Experiment.Kind.CREATE : Experiment.Kind.OPEN;
                Figures figures = run(workspace, new Experiment(kind, workspace.data() + "/" + count, count, 0));
                if (round > 0) {
                    seconds.computeIfAbsent(count, _ -> new ArrayList<>()).add(figures.secondsToFirst);
                    files.put(count, figures.of("open files"));
                }
            }
        }
        List<Double> medians = seconds.values().stream().map(Experiment::median).toList();
        String name = "%,d partitions / %d".formatted(many, FEW_TO_OPEN);
        ratio("Time to the first row, " + name, "%.2f / %.2f s", medians.getLast(), medians.getFirst(), 2);
        List<Double> counts = List.copyOf(files.values());
        ratio("Open files, " + name, "%.0f / %.0f", counts.getLast(), counts.getFirst(), MAX_OPEN_FILES_RATIO);
    }

    private void reshaping(Figures figures) {
        for (String work : List.of("move", "split")) {
            double before = figures.of(work + " rate before");
            double during = figures.of(work + " rate");
            add(
                    ReshapeWork.WRITERS + " writers' updates during a " + work + " / before",
                    "%,.0f / %,.0f a second".formatted(during, before),
                    during / before,
                    Target.Bound.AT_LEAST,
                    0.5);
            add(
                    "Their longest pause during the " + work + ", ms",
                    "%.0f ms before it".formatted(figures.of(work + " pause before")),
                    figures.of(work + " pause"),
                    Target.Bound.AT_MOST,
                    100);
            ratio(
                    "Time of the " + work + ", with writers / without",
                    "%.1f / %.1f s",
                    figures.of(work + " seconds"),
                    figures.of(work + " alone"),
                    4);
        }
    }

    private void dropping(Figures figures) {
        ratio(
                "DROP PARTITION, large / %,d rows".formatted(ExperimentProcess.SMALL_PARTITION_ROWS),
                "%.2f / %.2f ms",
                1e3 * figures.of("large"),
                1e3 * figures.of("small"),
                2);
    }

    private void ratio(String name, String format, double value, double base, double limit) {
        add(name, String.format(Locale.ROOT, format, value, base), value / base, Target.Bound.AT_MOST, limit);
    }

    private void add(String name, String setting, double measured, Target.Bound bound, double limit) {
        if (!Double.isNaN(measured)) {
            targets.add(Target.of(name, setting, measured, bound, limit));
            System.out.println(Target.TABLE.row(targets.getLast()));
        }
    }

    private Figures run(Workspace workspace, Experiment.Kind kind, long size) throws IOException, InterruptedException {
        return run(workspace, new Experiment(kind, workspace.data().toString(), size, options.quick() ? 2 : 5));
    }

    private static Figures run(Workspace workspace, Experiment experiment) throws IOException, InterruptedException {
        Figures figures = new Figures();
        workspace.runChild(
                ExperimentProcess.class, experiment, Experiment.Figure.class, figures::add, System.out::println);
        return figures;
    }

    /** What a child reports, and how long after its start the first report came. */
    private static final class Figures {
        private final long startNanos = System.nanoTime();
        private final Map<String, Double> values = new HashMap<>();
        private double secondsToFirst;

        void add(Experiment.Figure figure) {
            if (values.isEmpty()) {
                secondsToFirst = (System.nanoTime() - startNanos) / 1e9;
            }
            values.put(figure.name(), figure.value());
        }

        double of(String name) {
            return values.getOrDefault(name, Double.NaN);
        }
    }
}
