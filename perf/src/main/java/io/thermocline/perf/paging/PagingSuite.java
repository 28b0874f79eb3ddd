package io.thermocline.perf.paging;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.Options;
import io.thermocline.ThermoclineException;
import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Machine;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Target;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.perf.peer.Engine;
import io.thermocline.perf.workload.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Plans the trials, runs each in a JVM of its own, and prints the results. A missed target is not a failure. */
@Command(
        name = "paging",
        sortOptions = false,
        description = "Skewed reads and updates with memory for all, half and a tenth of the rows, beside RocksDB.")
public final class PagingSuite implements Callable<Integer> {
    private static final long MAX_ROWS = 10_000_000_000L;
    private static final int MAX_THREADS = 512;

    /** What {@code --json} holds. */
    public record Results(String suite, Machine machine, long rows, List<Measurement> phases, List<Target> targets) {}

    /** Durations in seconds. The first phase starts on a cold store, and so warms up for longer. */
    private record Pace(double firstWarmup, double warmup, double reads, double updates) {}

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Option(names = "--rows", paramLabel = "N", description = "Default: 10 million, or 1 million with --quick.")
    @Nullable
    Long rows;

    @Option(names = "--engines", split = ",", paramLabel = "ENGINE", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Engine> engines = List.of(Engine.values());

    @Option(names = "--memory", split = ",", paramLabel = "SHARE", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Memory> memories = List.of(Memory.values());

    @Option(
            names = "--mixes",
            split = ",",
            paramLabel = "MIX",
            description = "Of reads, and updates (half of the operations).")
    List<Mix> mixes = List.of(Mix.values());

    @Option(names = "--threads", split = ",", paramLabel = "N", description = "Default: 2,16.")
    List<Integer> threads = List.of(2, 16);

    @Option(names = "--warmup", paramLabel = "SECONDS", description = "The least warm-up of each phase.")
    @Nullable
    Double warmupSeconds;

    @Option(
            names = "--warmup-ops",
            paramLabel = "N",
            description =
                    "The least operations in the first phase's warm-up. Default: one a row at a tenth, else half that.")
    @Nullable
    Long warmupOperations;

    @Option(names = "--seconds", paramLabel = "SECONDS", description = "The measured time of each phase.")
    @Nullable
    Double seconds;

    @Option(names = "--progress", description = "Print a line a second.")
    boolean progress;

    @Override
    public Integer call() throws IOException, InterruptedException {
        long rowCount = requireNonNullElse(rows, options.quick() ? 1_000_000L : 10_000_000L);
        validate(rowCount);
        List<Measurement> run = new ArrayList<>();
        int failures = 0;
        // Room for the rows, their garbage, a compaction's copy and the log.
        try (Workspace workspace = options.openWorkspace(5 * rowCount * Rows.ROW_BYTES + 256 * Sizes.MIB)) {
            printHeading(rowCount);
            for (Memory memory : new LinkedHashSet<>(memories)) {
                System.out.println("\n" + PagingTables.PHASES.heading());
                for (Engine engine : enginesFor(memory)) {
                    var trial = new Trial(
                            engine,
                            memory,
                            rowCount,
                            phases(memory, rowCount),
                            workspace.data().toString(),
                            progress);
                    failures += run(workspace, trial, run) ? 0 : 1;
                }
            }
        }
        List<Target> targets = Targets.of(run);
        if (!targets.isEmpty()) {
            System.out.println("\n" + Target.TABLE.heading());
            targets.forEach(target -> System.out.println(Target.TABLE.row(target)));
        }
        options.save(new Results("paging", Machine.current(), rowCount, run, targets));
        if (failures > 0) {
            throw new BenchException(failures + " of the trials failed; see above");
        }
        return 0;
    }

    /** Returns whether the trial succeeded. One that fails does not cost the others' results. */
    private static boolean run(Workspace workspace, Trial trial, List<Measurement> run)
            throws IOException, InterruptedException {
        Consumer<Measurement> record = measurement -> {
            run.add(measurement);
            System.out.println(PagingTables.PHASES.row(measurement));
        };
        try {
            workspace.runChild(TrialProcess.class, trial, Measurement.class, record, System.out::println);
            return true;
        } catch (BenchException e) {
            System.out.printf("%-11s  %-6s  FAILED: %s%n", trial.engine(), trial.memory(), e.getMessage());
            return false;
        } finally {
            workspace.clearData();
        }
    }

    private List<Engine> enginesFor(Memory memory) {
        return engines.stream()
                .distinct()
                .filter(engine -> engine != Engine.MEMORY || memory == Memory.ALL)
                .toList();
    }

    private List<Trial.Phase> phases(Memory memory, long rowCount) {
        Pace pace = pace(memory);
        long firstOperations = requireNonNullElse(warmupOperations, memory == Memory.TENTH ? rowCount : rowCount / 2);
        List<Trial.Phase> phases = new ArrayList<>();
        for (Mix mix : new TreeSet<>(mixes)) {
            for (int threadCount : threads) {
                boolean first = phases.isEmpty();
                phases.add(new Trial.Phase(
                        mix,
                        threadCount,
                        requireNonNullElse(warmupSeconds, first ? pace.firstWarmup : pace.warmup),
                        first ? firstOperations : 0,
                        requireNonNullElse(seconds, mix == Mix.READS ? pace.reads : pace.updates)));
            }
        }
        return phases;
    }

    /** Most targets are set at a tenth, and space takes a minute of updates to become steady, so the time goes there. */
    private Pace pace(Memory memory) {
        if (options.quick()) {
            return memory == Memory.TENTH ? new Pace(6, 1, 2, 4) : new Pace(2, 1, 1, 1);
        }
        return memory == Memory.TENTH ? new Pace(30, 2, 8, 30) : new Pace(5, 2, 4, 4);
    }

    private void validate(long rowCount) {
        if (rowCount < 1 || rowCount > MAX_ROWS) {
            throw new BenchException("--rows must be from 1 to %,d".formatted(MAX_ROWS));
        }
        if (threads.stream().anyMatch(count -> count < 1 || count > MAX_THREADS)) {
            throw new BenchException("--threads must be from 1 to " + MAX_THREADS);
        }
        if ((seconds != null && !(seconds > 0)) || (warmupSeconds != null && !(warmupSeconds >= 0))) {
            throw new BenchException("--seconds must be positive, and --warmup not negative");
        }
        if (memories.stream().allMatch(memory -> enginesFor(memory).isEmpty())) {
            throw new BenchException("nothing to run: MEMORY needs --memory all");
        }
        for (Memory memory : memories) {
            try {
                Options.defaults().withMemory(memory.budgetBytes(rowCount));
            } catch (ThermoclineException e) {
                throw new BenchException(
                        "--rows %d does not suit --memory %s: %s".formatted(rowCount, memory, e.getMessage()));
            }
        }
    }

    private void printHeading(long rowCount) {
        System.out.printf(
                "paging: %,d rows of 8 + %d bytes, Zipf %s scattered over the keys; %s%n",
                rowCount, Rows.VALUE_BYTES, Clients.SKEW, Machine.current());
        System.out.println(memories.stream()
                .map(memory -> "%s = %,.1f MiB".formatted(memory, (double) memory.budgetBytes(rowCount) / Sizes.MIB))
                .collect(Collectors.joining(", ", "Memory: ", "")));
        engines.forEach(engine -> System.out.println(engine + ": " + engine.settings()));
        System.out.print(PagingTables.LEGEND);
    }
}
