package io.thermocline.perf.paging;

import io.thermocline.Keys;
import io.thermocline.perf.harness.Child;
import io.thermocline.perf.peer.Peer;
import io.thermocline.perf.workload.Rows;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** The child JVM of one trial. */
public final class TrialProcess {
    private static final int BATCH_ROWS = 1000;

    private TrialProcess() {}

    public static void main(String[] args) throws Exception {
        Child.serve(args, Trial.class, trial -> {
            try (Peer peer = trial.engine()
                    .open(Path.of(trial.directory()), trial.memory().budgetBytes(trial.rows()))) {
                load(peer, trial);
                // One stream for all phases: a phase that repeated an earlier one's draws would find its rows cached.
                var random = new SplittableRandom(1);
                for (Trial.Phase phase : trial.phases()) {
                    Child.report(new PhaseRun(peer, trial, phase).run(random));
                }
            }
        });
    }

    private static void load(Peer peer, Trial trial) {
        long start = System.nanoTime();
        for (long first = 0; first < trial.rows(); first += BATCH_ROWS) {
            peer.load(LongStream.range(first, Math.min(first + BATCH_ROWS, trial.rows()))
                    .mapToObj(row -> new Peer.Row(Keys.of(row), Rows.initial(row)))
                    .toList());
        }
        peer.settle();
        System.out.printf(
                "%-11s  %-6s  loaded in %.1f s%n", trial.engine(), trial.memory(), (System.nanoTime() - start) / 1e9);
    }
}
