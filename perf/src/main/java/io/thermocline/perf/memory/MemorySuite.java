package io.thermocline.perf.memory;

import static io.thermocline.perf.harness.Target.Bound.AT_LEAST;
import static io.thermocline.perf.peer.Engine.*;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.Sizes;
import io.thermocline.perf.contest.Contest;
import io.thermocline.perf.contest.Contestant;
import io.thermocline.perf.contest.Entrant;
import io.thermocline.perf.contest.Pace;
import io.thermocline.perf.contest.PaceOptions;
import io.thermocline.perf.contest.Race;
import io.thermocline.perf.contest.Results;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.perf.peer.Engine;
import io.thermocline.perf.peer.RowStore;
import io.thermocline.perf.peer.RowWork;
import io.thermocline.perf.workload.Rows;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "memory",
        sortOptions = false,
        description =
                "Loading, reads, updates and scans of rows that fit, beside LMDB, RocksDB, MVStore and our bare tree.")
public final class MemorySuite implements Callable<Integer> {
    private static final double SKEW = 0.99;

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Mixin
    PaceOptions paces = new PaceOptions();

    @Option(names = "--rows", paramLabel = "N", description = "Default: 10 million, or 1 million with --quick.")
    @Nullable
    Long rows;

    @Option(names = "--engines", split = ",", paramLabel = "ENGINE", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Engine> engines = List.of(TIERED, MEMORY, BARE, LMDB, ROCKSDB, MVSTORE);

    @Override
    public Integer call() throws IOException {
        long count = Rows.requireCount(requireNonNullElse(rows, options.quick() ? 1_000_000L : 10_000_000L));
        Pace pace = options.quick() ? paces.or(1, 1) : paces.or(2, 2);
        // Pages have overhead, and memory tablespaces may take only three quarters of a budget.
        long memory = Math.max(64 * Sizes.MIB, 2 * count * Rows.ROW_BYTES);
        try (Workspace workspace = options.openWorkspace(engines.size() * 2L * memory)) {
            Results results = Results.begin("memory", "%,d rows of 8 + %d bytes".formatted(count, Rows.VALUE_BYTES));
            try (Contest contest = new Contest(
                    workspace,
                    results,
                    Sizes.format(memory) + " of memory",
                    engines.stream()
                            .distinct()
                            .map(engine -> new RowStore(engine, count, memory))
                            .toList())) {
                // So that every cache has every row.
                for (Contestant each :
                        contest.contestants(entrant -> !entrant.name().equals(BARE.name()))) {
                    each.run(new RowWork.Scans(1000), 2, 0, paces.setsWarmup() ? 0 : 3 * count / 1000);
                }
                run(contest, results, pace);
            }
            results.end(options);
        }
        return 0;
    }

    private void run(Contest contest, Results results, Pace pace) throws IOException {
        for (int threads : List.of(1, 2)) {
            Race reads = contest.race(RowWork.Points.reads(SKEW), threads, pace);
            results.target(
                    "Reads, TIERED / LMDB", threads + " threads", reads.rate(TIERED) / reads.rate(LMDB), AT_LEAST, 1.2);
            results.target(
                    "Reads, TIERED / the bare tree",
                    threads + " threads",
                    reads.rate(TIERED) / reads.rate(BARE),
                    AT_LEAST,
                    0.9);
            results.target(
                    "Reads, TIERED / MEMORY",
                    threads + " threads",
                    reads.rate(TIERED) / reads.rate(MEMORY),
                    AT_LEAST,
                    0.95);
        }
        Predicate<Entrant> whole = entrant -> !entrant.name().equals(BARE.name());
        contest.race(new RowWork.Scans(100), _ -> 2, pace, whole);
        // Loading has not compiled the path of a transaction with one update.
        Pace compiled = paces.or(4 * pace.warmup(), pace.round());
        Race updates = contest.race(new RowWork.Points(SKEW, true, false), _ -> 2, compiled, whole);
        results.target(
                "Half updates, TIERED / the best peer",
                "2 threads",
                updates.rate(TIERED) / updates.rate(LMDB, ROCKSDB, MVSTORE),
                AT_LEAST,
                3);
        results.target(
                "Half updates, TIERED / MEMORY",
                "2 threads",
                updates.rate(TIERED) / updates.rate(MEMORY),
                AT_LEAST,
                0.95);
    }
}
