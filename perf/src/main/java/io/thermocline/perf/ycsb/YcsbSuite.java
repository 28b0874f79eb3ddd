package io.thermocline.perf.ycsb;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.Durability;
import io.thermocline.Options;
import io.thermocline.ThermoclineException;
import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Machine;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.TextTable;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Loads the table, runs the workloads on it in turn, and stops at the first that is not wholly right. */
@Command(
        name = "ycsb",
        sortOptions = false,
        description = "YCSB's workloads A to F on a tiered table ten times the memory budget.")
public final class YcsbSuite implements Callable<Integer> {
    private static final int RECORD_BYTES = Workload.FIELDS * Workload.FIELD_BYTES;

    /** The client counts in ints. */
    private static final long MAX_COUNT = 1_000_000_000;

    private static final int MAX_THREADS = 512;
    private static final int MAX_OUTPUT_LINES = 200;

    private static final TextTable<Outcome> TABLE = new TextTable<Outcome>()
            .text("workload", 22, outcome -> "%-4s %s".formatted(outcome.workload(), outcome.workload().description))
            .number("ops/s", 8, "%,.0f", Outcome::operationsPerSecond)
            .number("reads/op", 8, "%.3f", Outcome::readsPerOperation)
            .number("OS reads", 8, "%.3f", Outcome::osReadsPerOperation)
            .number("B written", 9, "%.0f", Outcome::osBytesWrittenPerOperation)
            .number("RSS", 5, "%.0f", outcome -> outcome.peakResidentBytes() / Sizes.MIB)
            .number("verified", 9, "%,.0f", outcome -> (double) outcome.verified())
            .text("p50 / p99, microseconds", 1, YcsbSuite::latencies);

    /** What {@code --json} holds. */
    public record Results(
            String suite,
            Machine machine,
            long records,
            long budgetBytes,
            int threads,
            Durability durability,
            List<Outcome> runs) {}

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Option(names = "--records", paramLabel = "N", description = "Default: 1 million, or 200,000 with --quick.")
    @Nullable
    Long records;

    @Option(
            names = "--operations",
            paramLabel = "N",
            description = "Of each workload, but a tenth as many of E, whose scans read 50 records. "
                    + "Default: one a record, or a quarter of that with --quick.")
    @Nullable
    Long operations;

    @Option(names = "--workloads", split = ",", paramLabel = "LETTER", description = "Default: A,B,C,D,E,F.")
    List<Workload> workloads = List.of(Workload.values());

    @Option(names = "--threads", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    int threads = 16;

    @Option(names = "--durability", paramLabel = "MODE", description = "sync (the default) or async.")
    Durability durability = Durability.SYNC;

    @Override
    public Integer call() throws IOException, InterruptedException {
        long loaded = requireNonNullElse(records, options.quick() ? 200_000L : 1_000_000L);
        long each = requireNonNullElse(operations, options.quick() ? loaded / 4 : loaded);
        long budgetBytes = loaded * RECORD_BYTES / 10;
        validate(loaded, each, budgetBytes);
        List<Outcome> runs = new ArrayList<>();
        // Room for half-empty pages, garbage and the log.
        try (Workspace workspace = options.openWorkspace(4 * (loaded + each / 10) * RECORD_BYTES + 256 * Sizes.MIB)) {
            printHeading(loaded, budgetBytes);
            long present = loaded;
            for (Workload workload : Stream.concat(Stream.of(Workload.LOAD), workloads.stream())
                    .distinct()
                    .toList()) {
                long count = switch (workload) {
                    case LOAD -> loaded;
                    case E -> Math.ceilDiv(each, 10);
                    case A, B, C, D, F -> each;
                };
                Outcome outcome = run(
                        workspace,
                        new YcsbProcess.Task(
                                workload,
                                present,
                                count,
                                threads,
                                budgetBytes,
                                durability,
                                workspace.data().toString()));
                runs.add(outcome);
                present += workload == Workload.LOAD ? 0 : outcome.count("INSERT");
            }
        }
        System.out.println("\nEvery operation was OK, and every record read passed the data-integrity check.");
        options.save(new Results("ycsb", Machine.current(), loaded, budgetBytes, threads, durability, runs));
        return 0;
    }

    private static Outcome run(Workspace workspace, YcsbProcess.Task task) throws IOException, InterruptedException {
        List<Outcome> outcomes = new ArrayList<>();
        // The client talks a lot. That is worth showing only when it fails.
        Deque<String> output = new ArrayDeque<>();
        try {
            workspace.runChild(YcsbProcess.class, task, Outcome.class, outcomes::add, line -> {
                output.add(line);
                if (output.size() > MAX_OUTPUT_LINES) {
                    output.remove();
                }
            });
            if (outcomes.isEmpty()) {
                throw new BenchException("the client ended without a result");
            }
            Outcome outcome = outcomes.getFirst();
            System.out.println(TABLE.row(outcome));
            List<String> problems = outcome.problems(task.operations());
            if (!problems.isEmpty()) {
                throw new BenchException(String.join("; ", problems));
            }
            return outcome;
        } catch (BenchException e) {
            output.forEach(System.err::println);
            throw new BenchException("workload " + task.workload() + " failed: " + e.getMessage());
        }
    }

    private void validate(long loaded, long each, long budgetBytes) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new BenchException("--threads must be from 1 to " + MAX_THREADS);
        }
        if (Math.min(loaded, each) < 1 || Math.max(loaded, each) > MAX_COUNT) {
            throw new BenchException("--records and --operations must be from 1 to %,d".formatted(MAX_COUNT));
        }
        try {
            Options.defaults().withMemory(budgetBytes);
        } catch (ThermoclineException e) {
            throw new BenchException("--records %d is too few: %s".formatted(loaded, e.getMessage()));
        }
    }

    private void printHeading(long loaded, long budgetBytes) {
        System.out.printf(
                "ycsb: %,d records of %d x %d bytes, TIERED, %,.1f MiB of memory, %s commits, %d threads; %s%n",
                loaded,
                Workload.FIELDS,
                Workload.FIELD_BYTES,
                (double) budgetBytes / Sizes.MIB,
                durability,
                threads,
                Machine.current());
        System.out.println("""
                Each run is a closed loop in a new JVM, and includes its own warm-up.
                reads/op: page reads, by our own count. RSS: peak resident MiB.
                OS reads, B written: per operation, by the operating system's count for the process.
                """);
        System.out.println(TABLE.heading());
    }

    private static String latencies(Outcome outcome) {
        return outcome.latencies().stream()
                .map(latency -> "%s %.0f / %.0f"
                        .formatted(
                                latency.operation().toLowerCase(Locale.ROOT), latency.p50Micros(), latency.p99Micros()))
                .collect(Collectors.joining(", "));
    }
}
