package io.thermocline.perf.paging;

import static io.thermocline.perf.harness.Target.Bound.ABOVE;
import static io.thermocline.perf.harness.Target.Bound.AT_LEAST;
import static io.thermocline.perf.harness.Target.Bound.AT_MOST;
import static io.thermocline.perf.peer.Engine.DISK;
import static io.thermocline.perf.peer.Engine.MEMORY;
import static io.thermocline.perf.peer.Engine.ROCKSDB;
import static io.thermocline.perf.peer.Engine.ROCKSDB_ROW;
import static io.thermocline.perf.peer.Engine.TIERED;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.Target;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.perf.peer.Engine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The project's targets for this suite. Those that a narrowed run has no figures for are left out. */
final class Targets {
    private final List<Measurement> run;
    private final List<Target> targets = new ArrayList<>();

    private Targets(List<Measurement> run) {
        this.run = run;
    }

    static List<Target> of(List<Measurement> run) {
        var targets = new Targets(run);
        targets.ssdReads();
        targets.throughput();
        targets.footprint();
        return List.copyOf(targets.targets);
    }

    private void ssdReads() {
        List<Measurement> tiered = phases(TIERED, Memory.TENTH, Mix.READS);
        for (Measurement phase : tiered) {
            add("Reads that go to SSD, TIERED, %", setting(phase), 100 * phase.missShare(), AT_MOST, 25);
        }
        for (Measurement phase : phases(Engine.JDBC, Memory.TENTH, Mix.READS)) {
            add("SSD reads per 100 queries, JDBC", setting(phase), 100 * phase.osReadsPerOperation(), AT_MOST, 25);
        }
        for (Measurement phase : tiered) {
            double ratio = ratio(phase, DISK, Measurement::readsPerOperation);
            add("SSD reads, TIERED / DISK", setting(phase), ratio, AT_MOST, 2.0 / 3);
        }
        for (Engine engine : List.of(TIERED, DISK)) {
            for (Measurement phase : phases(engine, Memory.TENTH, Mix.READS)) {
                add("SSD reads per cold lookup, " + engine, setting(phase), phase.readsPerColdLookup(), AT_MOST, 1.05);
            }
        }
    }

    private void throughput() {
        compare(DISK, ROCKSDB, Memory.TENTH, AT_LEAST, 1);
        compare(TIERED, ROCKSDB_ROW, Memory.TENTH, ABOVE, 1);
        // Only a trial's first phase follows the loading.
        for (Measurement phase :
                phases(TIERED, Memory.TENTH, Mix.READS).stream().limit(1).toList()) {
            String figure = "Throughput %.1f-%.1f s after loading, TIERED / DISK"
                    .formatted(phase.early().fromSecond(), phase.early().toSecond());
            add(figure, setting(phase), ratio(phase, DISK, each -> each.early().operationsPerSecond()), AT_LEAST, 1.2);
        }
        compare(TIERED, MEMORY, Memory.ALL, AT_LEAST, 0.95);
    }

    private void compare(Engine engine, Engine rival, Memory memory, Target.Bound bound, double limit) {
        for (Measurement phase : phases(engine, memory, Mix.values())) {
            double ratio = ratio(phase, rival, Measurement::operationsPerSecond);
            add("Throughput, " + engine + " / " + rival, setting(phase), ratio, bound, limit);
        }
    }

    private void footprint() {
        for (Memory memory : Memory.values()) {
            run.stream()
                    .filter(phase -> phase.engine().isThermocline() && phase.memory() == memory)
                    .max(Comparator.comparingDouble(Measurement::peakResidentBytes))
                    .ifPresent(worst -> {
                        double excess = worst.peakResidentBytes() - worst.budgetBytes() - Workspace.HEAP_BYTES;
                        String setting = memory + ", worst is " + worst.engine();
                        add("Resident memory beyond budget + heap, MiB", setting, excess / Sizes.MIB, AT_MOST, 150);
                    });
        }
        for (Engine engine : List.of(TIERED, DISK)) {
            for (Measurement phase : phases(engine, Memory.TENTH, Mix.UPDATES)) {
                add("Peak space / rows' bytes, log apart, " + engine, setting(phase), phase.peakSpace(), AT_MOST, 1.8);
            }
        }
    }

    private List<Measurement> phases(Engine engine, Memory memory, Mix... mixes) {
        return run.stream()
                .filter(phase -> phase.engine() == engine
                        && phase.memory() == memory
                        && List.of(mixes).contains(phase.mix()))
                .toList();
    }

    private double ratio(Measurement phase, Engine rival, ToDoubleFunction<Measurement> figure) {
        return phases(rival, phase.memory(), phase.mix()).stream()
                .filter(other -> other.threads() == phase.threads())
                .mapToDouble(other -> figure.applyAsDouble(phase) / figure.applyAsDouble(other))
                .findFirst()
                .orElse(Double.NaN);
    }

    private static String setting(Measurement phase) {
        return phase.memory() + ", " + phase.mix() + ", " + phase.threads() + " threads";
    }

    private void add(String figure, String setting, double measured, Target.Bound bound, double limit) {
        if (!Double.isNaN(measured)) {
            targets.add(Target.of(figure, setting, measured, bound, limit));
        }
    }
}
