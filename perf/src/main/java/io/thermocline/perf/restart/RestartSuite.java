package io.thermocline.perf.restart;

import static io.thermocline.perf.harness.Target.Bound.AT_LEAST;
import static io.thermocline.perf.harness.Target.Bound.AT_MOST;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.harness.Scorecard;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes a small database and a large one through the same steps, and holds the figures against the targets. */
@Command(
        name = "restart",
        sortOptions = false,
        description = "The time to open after a close and after a kill, and the writers' speed during checkpoints.")
public final class RestartSuite implements Callable<Integer> {
    private static final long SMALL_MEGABYTES = 100;
    private static final long MEGABYTE = 1_000_000;
    private static final String SECONDS = "%.2f / %.2f s";

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Option(names = "--megabytes", paramLabel = "N", description = "The larger size. Default: 10000, or 1000 if quick.")
    @Nullable
    Long megabytes;

    @Option(names = "--memory", paramLabel = "SIZE", description = "The memory budget. Default: ${DEFAULT-VALUE}.")
    String memory = "256M";

    @Override
    public Integer call() throws IOException, InterruptedException {
        long large = megabytes != null ? megabytes : options.quick() ? 1_000 : 10_000;
        if (large <= SMALL_MEGABYTES) {
            throw new BenchException("--megabytes must be above " + SMALL_MEGABYTES + ", the smaller size");
        }
        try (Workspace workspace = options.openWorkspace(2 * (large + SMALL_MEGABYTES) * MEGABYTE + Sizes.GIB)) {
            var card = new Scorecard("restart", "through JDBC, memory " + memory + ", async commits");
            List<Step> loads = List.of(load(workspace, large), load(workspace, SMALL_MEGABYTES));
            List<Double> clean = medians(workspace, openings(loads));
            card.ratio(
                    "First row after a close, " + sizeOf(loads.getFirst()) + " / " + sizeOf(loads.getLast()),
                    SECONDS,
                    clean.getFirst(),
                    clean.getLast(),
                    AT_MOST,
                    1.5);
            for (Step load : loads.reversed()) {
                checkpoints(card, workspace, load);
                crash(card, workspace, load, clean.get(loads.indexOf(load)));
            }
            options.save(card.results());
        }
        return 0;
    }

    private Step load(Workspace workspace, long size) throws IOException, InterruptedException {
        var step = new Step(Step.Kind.LOAD, workspace.data() + "/" + size, size * MEGABYTE / Step.ROW_BYTES, memory, 0);
        run(workspace, step);
        return step;
    }

    private void checkpoints(Scorecard card, Workspace workspace, Step load) throws IOException, InterruptedException {
        Figures figures = run(workspace, load.next(Step.Kind.CHECKPOINTS, options.quick() ? 10 : 30));
        card.ratio(
                "Updates in checkpoints / between, %s".formatted(sizeOf(load)),
                "%,.0f / %,.0f a second; " + Math.round(100 * figures.get("share of time")) + "%% in them",
                figures.get("during"),
                figures.get("between"),
                AT_LEAST,
                0.85);
    }

    private void crash(Scorecard card, Workspace workspace, Step load, double cleanSeconds)
            throws IOException, InterruptedException {
        double logBytes = run(workspace, load.next(Step.Kind.CRASH, 0)).get(StepProcess.LAST);
        Figures replays = run(workspace, load.next(Step.Kind.REPLAY, options.quick() ? 1 : 3));
        // Last and only once, since an ordinary opening goes on to make a checkpoint.
        card.ratio(
                "First row after kill -9 / a close, " + sizeOf(load),
                SECONDS + "; " + Math.round(logBytes / MEGABYTE) + " MB of log",
                run(workspace, load.next(Step.Kind.OPEN, 0)).secondsToFirst(),
                cleanSeconds,
                AT_MOST,
                5);
        card.ratio(
                "Time to replay it, one thread / two", SECONDS, replays.get("one"), replays.get("two"), AT_LEAST, 1.5);
    }

    private static List<Step> openings(List<Step> loads) {
        return loads.stream().map(load -> load.next(Step.Kind.OPEN, 0)).toList();
    }

    /** The steps take turns, so that a drift in the machine's speed meets all alike. */
    private List<Double> medians(Workspace workspace, List<Step> steps) throws IOException, InterruptedException {
        List<List<Double>> values =
                steps.stream().<List<Double>>map(_ -> new ArrayList<>()).toList();
        for (int round = 0; round < (options.quick() ? 1 : 3); round++) {
            for (int i = 0; i < steps.size(); i++) {
                values.get(i).add(run(workspace, steps.get(i)).secondsToFirst());
            }
        }
        return values.stream().map(Figures::median).toList();
    }

    private static Figures run(Workspace workspace, Step step) throws IOException, InterruptedException {
        return Figures.until(StepProcess.LAST, workspace, StepProcess.class, step);
    }

    private static String sizeOf(Step load) {
        return "%,d MB".formatted(load.rows() * Step.ROW_BYTES / MEGABYTE);
    }
}
