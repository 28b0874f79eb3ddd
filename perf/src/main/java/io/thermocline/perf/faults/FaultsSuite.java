package io.thermocline.perf.faults;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.logging.LogManager;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs simulations and kills until it has enough of each, and stops at the first broken promise. */
@Command(
        name = "faults",
        sortOptions = false,
        description = "Injects faults into a simulated disk, and kills real processes. Fails if anything is lost.")
public final class FaultsSuite implements Callable<Integer> {
    /** What {@code --json} holds. */
    public record Results(String suite, long firstSeed, int seeds, List<Count> counts) {}

    /** How often something was done. */
    public record Count(String kind, int count) {}

    private static final int THREADS = Runtime.getRuntime().availableProcessors();

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Option(
            names = "--faults",
            paramLabel = "N",
            description = "At least this many simulated faults. Default: 20000, or 1000 if quick.")
    @Nullable
    Integer faults;

    @Option(names = "--kills", paramLabel = "N", description = "Default: 200, or 10 if quick.")
    @Nullable
    Integer kills;

    @Option(
            names = "--first-seed",
            paramLabel = "N",
            description = "Seeds count up from here. Default: ${DEFAULT-VALUE}.")
    long firstSeed = 1;

    @Option(names = "--seed", paramLabel = "N", description = "Only replay this simulation, and print each step.")
    @Nullable
    Long seed;

    private final List<Simulation.Outcome> outcomes = Collections.synchronizedList(new ArrayList<>());
    private final List<Count> counts = new ArrayList<>();
    private volatile boolean failed;

    @Override
    public Integer call() throws IOException {
        // Injected faults would fill the output with warnings.
        LogManager.getLogManager().reset();
        if (seed != null) {
            System.out.println(new Simulation(seed, System.out::println).run(Simulation.ROUNDS));
            return 0;
        }
        try (Workspace workspace = options.openWorkspace(THREADS * 200L * Sizes.MIB)) {
            simulate(requireNonNullElse(faults, options.quick() ? 1000 : 20_000));
            kill(workspace, requireNonNullElse(kills, options.quick() ? 10 : 200));
        }
        System.out.println("\nNothing was lost.");
        options.save(new Results("faults", firstSeed, outcomes.size(), counts));
        return 0;
    }

    private void simulate(int wanted) {
        AtomicLong nextSeed = new AtomicLong(firstSeed);
        AtomicInteger injected = new AtomicInteger();
        onEachCore(_ -> () -> {
            while (injected.get() < wanted && !failed) {
                Simulation.Outcome outcome = new Simulation(nextSeed.getAndIncrement(), _ -> {}).run(Simulation.ROUNDS);
                outcomes.add(outcome);
                injected.addAndGet(outcome.faults().values().stream()
                        .mapToInt(count -> count)
                        .sum());
            }
            return 0;
        });
        System.out.printf("faults: %,d simulations from seed %d%n%n", outcomes.size(), firstSeed);
        for (Fault fault : Fault.values()) {
            report(fault.toString(), sum(outcome -> outcome.faults().getOrDefault(fault, 0)));
        }
        report("all simulated faults", injected.get());
        report("damage that the check reported", sum(Simulation.Outcome::damageReported));
        report("restores to a moment", sum(Simulation.Outcome::restores));
    }

    private int sum(ToIntFunction<Simulation.Outcome> figure) {
        return outcomes.stream().mapToInt(figure).sum();
    }

    private void kill(Workspace workspace, int wanted) {
        int whileOpening = onEachCore(lane -> () -> {
            int share = (wanted + lane) / THREADS;
            return share <= 0 ? 0 : new KillTrial(workspace, firstSeed + lane).run(share);
        });
        report("real kill -9 under load", Math.max(0, wanted));
        report("real kill -9 while opening", whileOpening);
    }

    private int onEachCore(IntFunction<Callable<Integer>> work) {
        try (ExecutorService threads = Executors.newFixedThreadPool(THREADS)) {
            return IntStream.range(0, THREADS)
                    .mapToObj(lane -> CompletableFuture.supplyAsync(() -> callOrStopAll(work.apply(lane)), threads))
                    .toList()
                    .stream()
                    .mapToInt(CompletableFuture::join)
                    .sum();
        }
    }

    private int callOrStopAll(Callable<Integer> work) {
        try {
            return work.call();
        } catch (Exception e) {
            failed = true;
            throw new CompletionException(e);
        }
    }

    private void report(String kind, int count) {
        counts.add(new Count(kind, count));
        System.out.printf("%-32s %,7d%n", kind, count);
    }
}
