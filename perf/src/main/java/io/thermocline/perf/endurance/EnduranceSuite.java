package io.thermocline.perf.endurance;

import static io.thermocline.perf.harness.Target.Bound.AT_LEAST;
import static io.thermocline.perf.harness.Target.Bound.AT_MOST;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.harness.Scorecard;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Holds the trials' figures against the targets. */
@Command(
        name = "endurance",
        sortOptions = false,
        description = "Endless updates, a queue, a mass delete and a forgotten snapshot.")
public final class EnduranceSuite implements Callable<Integer> {
    private static final String SIZES = "%,.0f / %,.0f MB";

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Workspace workspace = options.openWorkspace(4 * Sizes.GIB)) {
            Scorecard card = new Scorecard(
                    "endurance", "through JDBC, 100 MB of rows, memory " + Trial.MEMORY + ", async commits");
            Figures updates = run(workspace, Trial.Kind.UPDATES);
            card.ratio(
                    "Updates: peak of all files, last third / second",
                    SIZES,
                    updates.get("late peak"),
                    updates.get("early peak"),
                    AT_MOST,
                    1.2);
            Figures queue = run(workspace, Trial.Kind.QUEUE);
            card.ratio(
                    "Queue: peak of all files, last third / second",
                    SIZES,
                    queue.get("late peak"),
                    queue.get("early peak"),
                    AT_MOST,
                    1.2);
            card.ratio(
                    "Queue: time to read its head, the same",
                    "%.1f / %.1f us",
                    queue.get("late read"),
                    queue.get("early read"),
                    AT_MOST,
                    1.5);
            Figures delete = run(workspace, Trial.Kind.MASS_DELETE);
            card.ratio(
                    "Files 30 s after deleting 95% / before",
                    SIZES, delete.get("after"), delete.get("before"), AT_MOST, 0.25);
            Figures snapshot = run(workspace, Trial.Kind.SNAPSHOT);
            card.ratio(
                    "Updates with a forgotten snapshot / without",
                    "%,.0f / %,.0f a second",
                    snapshot.get("with"),
                    snapshot.get("without"),
                    AT_LEAST,
                    0.8);
            options.save(card.results());
        }
        return 0;
    }

    private Figures run(Workspace workspace, Trial.Kind kind) throws IOException, InterruptedException {
        workspace.clearData();
        return Figures.of(
                workspace, Trial.class, new Trial.Task(kind, workspace.data().toString(), options.quick() ? 5 : 20));
    }
}
