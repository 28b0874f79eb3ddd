package io.thermocline.perf.paging;

import static io.thermocline.perf.harness.Target.Bound.AT_LEAST;
import static io.thermocline.perf.harness.Target.Bound.AT_MOST;
import static io.thermocline.perf.peer.Engine.*;

import io.thermocline.io.Sizes;
import io.thermocline.perf.contest.Contest;
import io.thermocline.perf.contest.Contestant;
import io.thermocline.perf.contest.Entrant;
import io.thermocline.perf.contest.EntrantProcess;
import io.thermocline.perf.contest.Pace;
import io.thermocline.perf.contest.PaceOptions;
import io.thermocline.perf.contest.Race;
import io.thermocline.perf.contest.Results;
import io.thermocline.perf.contest.Sample;
import io.thermocline.perf.contest.Standing;
import io.thermocline.perf.device.Device;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.perf.peer.Engine;
import io.thermocline.perf.peer.RowStore;
import io.thermocline.perf.peer.RowWork;
import io.thermocline.perf.workload.Rows;
import io.thermocline.recovery.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The races of the paging suite. All but the curve and the scale run one after another on the same loaded stores. */
final class Experiment {
    enum Part {
        READS,
        SCAN,
        HOT,
        MOVE,
        UPDATES,
        FLAT,
        CURVE,
        SCALE
    }

    static final String TIMES_MEMORY = " times memory";

    private static final Object[] ROCKS = {ROCKSDB, ROCKSDB_ROW, ROCKSDB_ROWS};
    private static final List<Integer> RATIOS = List.of(1, 2, 10, 50);
    private static final int SECONDS_BEFORE_MOVE = 5;

    private final Shape shape;
    private final PaceOptions paces;
    private final List<Engine> engines;
    private final boolean quick;
    private final long rows;
    private final long memoryBytes;
    private final Pace pace;
    private final RowWork.Points reads;
    private final int many;

    Experiment(Shape shape, PaceOptions paces, List<Engine> engines, boolean quick) {
        this.shape = shape;
        this.paces = paces;
        this.engines = engines.stream().distinct().toList();
        this.quick = quick;
        this.rows = shape.rows(quick);
        this.memoryBytes = shape.memoryBytes(quick);
        this.pace = quick ? paces.or(1, 1) : paces.or(2, 2);
        this.reads = RowWork.Points.reads(shape.skew);
        this.many = shape.threads.getLast();
        if (!Collections.disjoint(engines, List.of(MEMORY, BARE, LMDB, MVSTORE))) {
            throw new BenchException(
                    "MEMORY, BARE, LMDB and MVSTORE cannot be held to a budget below their data; see the memory suite");
        }
    }

    /** For each store's rows, their garbage and its log. */
    long diskBytes() {
        return (engines.size() + 1) * (3 * rows * Rows.ROW_BYTES + 256 * Sizes.MIB);
    }

    Results run(String suite, Workspace workspace, Set<Part> parts) throws IOException {
        Results results = Results.begin(
                suite,
                "%,d rows of 8 + %d bytes, popular ones scattered over the keys".formatted(rows, Rows.VALUE_BYTES));
        if (parts.stream().anyMatch(part -> part.compareTo(Part.CURVE) < 0)) {
            List<Entrant> entrants = new ArrayList<>(stores(engines, rows, memoryBytes));
            if (parts.contains(Part.FLAT)) {
                entrants.add(new Device(Math.ceilDiv(rows * Rows.ROW_BYTES, Sizes.MIB) * Sizes.MIB));
            }
            try (Contest contest = new Contest(workspace, results, setting(memoryBytes), entrants)) {
                warmUp(contest, results, rows / 2);
                for (Part part : new TreeSet<>(parts)) {
                    switch (part) {
                        case READS -> reads(contest, results);
                        case SCAN -> besideScan(contest, results);
                        case HOT -> besideCold(contest);
                        case MOVE -> move(contest, results);
                        case UPDATES -> updates(contest, results, parts.contains(Part.MOVE));
                        case FLAT -> flat(contest, results);
                        case CURVE, SCALE -> {}
                    }
                }
            }
            footprint(results);
        }
        if (parts.contains(Part.CURVE)) {
            curve(workspace, results, parts.contains(Part.READS));
        }
        if (parts.contains(Part.SCALE)) {
            scale(workspace, results);
        }
        return results;
    }

    private static List<RowStore> stores(List<Engine> engines, long rows, long memoryBytes) {
        return engines.stream()
                .map(engine -> new RowStore(engine, rows, memoryBytes))
                .toList();
    }

    private String setting(long bytes) {
        return "%.3g".formatted((double) rows * Rows.ROW_BYTES / bytes) + TIMES_MEMORY + " (" + Sizes.format(bytes)
                + ")";
    }

    private static boolean isStore(Entrant entrant) {
        return entrant instanceof RowStore;
    }

    private static Predicate<Entrant> only(Engine... chosen) {
        return entrant -> entrant instanceof RowStore store && List.of(chosen).contains(store.engine());
    }

    private void warmUp(Contest contest, @Nullable Results results, long operations) throws IOException {
        Map<String, Double> early = new HashMap<>();
        for (Contestant each : contest.contestants(Experiment::isStore)) {
            List<Sample.Second> seconds = each.run(reads, many, pace.warmup(), paces.setsWarmup() ? 0 : operations)
                    .bySecond();
            early.put(
                    each.entrant().name(),
                    seconds.stream()
                            .skip(20)
                            .limit(10)
                            .mapToDouble(Sample.Second::operations)
                            .average()
                            .orElse(Double.NaN));
        }
        if (results != null) {
            results.target(
                    "Reads 20 to 30 s after loading, TIERED / DISK",
                    many + " threads",
                    early.getOrDefault(TIERED.name(), Double.NaN) / early.getOrDefault(DISK.name(), Double.NaN),
                    AT_LEAST,
                    1.2);
        }
    }

    private void reads(Contest contest, Results results) throws IOException {
        for (int threads : shape.threads) {
            Race race = contest.race(reads, _ -> threads, pace, Experiment::isStore);
            String setting = threads + " threads";
            results.target(
                    "Reads, TIERED / RocksDB at its best",
                    setting,
                    race.rate(TIERED) / race.rate(ROCKS),
                    AT_LEAST,
                    threads < 16 ? 1.3 : 2);
            results.target(
                    "Reads that go to SSD, TIERED, %",
                    setting, 100 * race.figure(TIERED, Standing::missShare), AT_MOST, 22);
            results.target(
                    "SSD reads per 100 queries, JDBC",
                    setting,
                    100 * race.figure(JDBC, Standing::readsPerOperation),
                    AT_MOST,
                    25);
            results.target(
                    "SSD reads, TIERED / DISK",
                    setting,
                    race.figure(TIERED, Standing::readsPerOperation) / race.figure(DISK, Standing::readsPerOperation),
                    AT_MOST,
                    2.0 / 3);
            results.target(
                    "SSD reads per cold lookup, TIERED",
                    setting,
                    race.figure(TIERED, Standing::pageReadsPerMiss),
                    AT_MOST,
                    1.05);
            results.target(
                    "Reads, DISK / RocksDB without a row cache",
                    setting,
                    race.rate(DISK) / race.rate(ROCKSDB),
                    AT_LEAST,
                    1);
        }
    }

    private void besideScan(Contest contest, Results results) throws IOException {
        int threads = shape.threads.getFirst();
        double before = Double.NaN;
        for (Contestant tiered : contest.contestants(only(TIERED))) {
            before = tiered.run(reads, threads, 2 * pace.round(), 0).own().missShare();
        }
        Race race = contest.race(new RowWork.BesideScan(reads), _ -> threads, pace, only(TIERED, DISK, ROCKSDB_ROW));
        results.target(
                "Points of hit rate lost beside a full scan",
                threads + " threads",
                100 * (race.figure(TIERED, Standing::missShare) - before),
                AT_MOST,
                2);
    }

    private void besideCold(Contest contest) throws IOException {
        for (int cold : List.of(0, 2)) {
            contest.race(new RowWork.HotOnly(cold), _ -> 1, pace.longer(0.5), only(TIERED, ROCKSDB_ROW));
        }
    }

    private void move(Contest contest, Results results) throws IOException {
        for (Contestant each : contest.contestants(only(TIERED, DISK, ROCKSDB_ROW))) {
            each.run(reads, many, pace.warmup(), 0);
            Sample before = each.run(reads, many, SECONDS_BEFORE_MOVE, 0);
            List<Sample.Second> after = each.run(
                            new RowWork.Points(shape.skew, false, true), many, 10 * pace.round(), 0)
                    .bySecond();
            results.timelines()
                    .add(new Results.Timeline(
                            each.entrant().name(),
                            before.bySecond().size(),
                            Stream.concat(before.bySecond().stream(), after.stream())
                                    .toList()));
            // Three seconds together, so that one lucky second does not count.
            int back = IntStream.range(0, after.size() - 2)
                            .filter(i -> after.subList(i, i + 3).stream()
                                            .mapToDouble(Sample.Second::operations)
                                            .sum()
                                    >= 3 * 0.9 * before.rate())
                            .findFirst()
                            .orElse(after.size())
                    + 1;
            System.out.printf(
                    "%-12s the hot set moves: 90%% of %,.0f a second is %s%n",
                    each.entrant().name(),
                    before.rate(),
                    back > after.size() ? "not back in " + after.size() + " s" : "back in " + back + " s");
            if (only(TIERED).test(each.entrant())) {
                results.target("Seconds to 90% after the hot set moves", many + " threads", back, AT_MOST, 15);
            }
        }
    }

    private void updates(Contest contest, Results results, boolean moved) throws IOException {
        RowWork.Points work = new RowWork.Points(shape.skew, true, moved);
        Predicate<Entrant> chosen = only(TIERED, DISK, JDBC, ROCKSDB, ROCKSDB_ROW);
        // Until cleaning and compaction have been once through the freshly loaded files, neither costs what it will.
        for (Contestant each : contest.contestants(chosen)) {
            each.run(work, many, pace.warmup(), paces.setsWarmup() || quick ? 0 : rows * 2 / 5);
        }
        for (int threads : shape.threads) {
            Race race = contest.race(work, _ -> threads, paces.or(pace.warmup(), 2.5 * pace.round()), chosen);
            String setting = threads + " threads";
            results.target(
                    "Half updates, TIERED / RocksDB at its best",
                    setting,
                    race.rate(TIERED) / race.rate(ROCKS),
                    AT_LEAST,
                    2);
            results.target(
                    "Half updates, TIERED, worst second / median",
                    setting,
                    race.figure(TIERED, Standing::worstSecond),
                    AT_LEAST,
                    0.5);
            results.target(
                    "Half updates, DISK / RocksDB without a row cache",
                    setting,
                    race.rate(DISK) / race.rate(ROCKSDB),
                    AT_LEAST,
                    1);
            results.target(
                    "Peak space / rows' bytes, log apart, TIERED",
                    setting,
                    race.figure(TIERED, Standing::peakDataBytes) / (rows * Rows.ROW_BYTES),
                    AT_MOST,
                    1.8);
        }
    }

    private void flat(Contest contest, Results results) throws IOException {
        Pace settling = paces.or(3 * pace.warmup(), pace.round());
        contest.race(RowWork.Points.reads(0.8), _ -> many, settling, only(TIERED, DISK, ROCKSDB, ROCKSDB_ROW));
        Race race = contest.race(
                RowWork.Points.reads(0),
                _ -> many,
                settling,
                only(TIERED, DISK, ROCKSDB).or(entrant -> !isStore(entrant)));
        results.target(
                "Uniform reads, TIERED / the device",
                many + " threads",
                race.rate(TIERED) / race.rate(Device.NAME),
                AT_LEAST,
                0.8);
        results.target(
                "Uniform reads, TIERED / DISK", many + " threads", race.rate(TIERED) / race.rate(DISK), AT_LEAST, 0.9);
    }

    private void footprint(Results results) {
        double worst = results.standings().stream()
                .filter(each -> !each.store().equals(Device.NAME)
                        && Engine.valueOf(each.store()).isThermocline())
                .mapToDouble(Standing::peakResidentBytes)
                .max()
                .orElse(Double.NaN);
        results.target(
                "Resident memory beyond budget + heap, MiB",
                "the worst of ours",
                (worst - memoryBytes - Workspace.HEAP_BYTES) / Sizes.MIB,
                AT_MOST,
                150);
    }

    /** Leaves out a budget that is too small to open, or that has been measured. */
    private void curve(Workspace workspace, Results results, boolean hasOwnBudget) throws IOException {
        for (int ratio : RATIOS) {
            long bytes = rows * Rows.ROW_BYTES / ratio;
            if (bytes >= Budget.MIN_BYTES && !(hasOwnBudget && bytes == memoryBytes)) {
                try (Contest contest = new Contest(
                        workspace,
                        results,
                        setting(bytes),
                        stores(
                                engines.stream()
                                        .filter(engine -> engine != ROCKSDB_ROWS)
                                        .toList(),
                                rows,
                                bytes))) {
                    warmUp(contest, null, Math.min(rows / 2, 5 * rows / ratio));
                    contest.race(reads, many, pace);
                }
            }
        }
    }

    private void scale(Workspace workspace, Results results) throws IOException {
        long small = Math.max(Budget.MIN_BYTES, memoryBytes / 10);
        List<RowStore> both =
                List.of(new RowStore(TIERED, rows / 10 + 1, small), new RowStore(TIERED, rows, 10 * small));
        try (Contest contest =
                new Contest(workspace, results, "A tenth of the rows and of the memory, and then all", both)) {
            List<EntrantProcess.Loaded> loads = contest.contestants(_ -> true).stream()
                    .map(Contestant::loaded)
                    .toList();
            String setting = "%,d / %,d rows".formatted(rows, rows / 10);
            results.target(
                    "Time to load ten times the rows",
                    setting,
                    loads.getLast().seconds() / loads.getFirst().seconds(),
                    AT_MOST,
                    12);
            results.target(
                    "Live heap with ten times the rows, MiB more",
                    setting,
                    (double) (loads.getLast().heapBytes() - loads.getFirst().heapBytes()) / Sizes.MIB,
                    AT_MOST,
                    quick ? 4 : 2);
        }
    }

    /** Writes the results as one page, whose plots are of the reads at the most threads. */
    void writePage(Results results, Path page) throws IOException {
        Files.writeString(page, new ReportPage(results, reads.toString(), many).html());
    }
}
