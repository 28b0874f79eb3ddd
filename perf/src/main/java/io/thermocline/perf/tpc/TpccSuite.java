package io.thermocline.perf.tpc;

import static io.thermocline.perf.harness.Target.Bound.AT_LEAST;
import static io.thermocline.perf.tpc.Vendor.*;

import io.thermocline.io.Sizes;
import io.thermocline.perf.contest.Contest;
import io.thermocline.perf.contest.Pace;
import io.thermocline.perf.contest.PaceOptions;
import io.thermocline.perf.contest.Race;
import io.thermocline.perf.contest.Results;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tpcc",
        sortOptions = false,
        description = "TPC-C-like transactions through embedded JDBC, beside H2 and SQLite.")
public final class TpccSuite implements Callable<Integer> {
    enum Part {
        MEMORY,
        BEYOND,
        HISTORY
    }

    private static final int MAX_WAREHOUSES = 1000;
    private static final int CLIENTS = 2;

    /** Of a warehouse with all its items, as it is loaded. */
    private static final long WAREHOUSE_BYTES = 80 * Sizes.MIB;

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Mixin
    PaceOptions paces = new PaceOptions();

    @Option(
            names = "--warehouses",
            paramLabel = "N",
            description = "Default: 2. With --quick each has a tenth of the items and customers.")
    int warehouses = 2;

    @Option(names = "--engines", split = ",", paramLabel = "ENGINE", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Vendor> vendors = List.of(Vendor.values());

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Part> parts = List.of(Part.values());

    @Override
    public Integer call() throws IOException {
        if (warehouses < 1 || warehouses > MAX_WAREHOUSES) {
            throw new BenchException("--warehouses must be from 1 to " + MAX_WAREHOUSES);
        }
        Pace pace = options.quick() ? paces.or(1, 1) : paces.or(5, 3);
        int shrink = options.quick() ? 10 : 1;
        Wholesale shop = new Wholesale(warehouses, 100_000 / shrink, 0);
        long dataBytes = warehouses * WAREHOUSE_BYTES / shrink;
        long ample = Sizes.GIB + 2 * dataBytes;
        try (Workspace workspace = options.openWorkspace(60 * dataBytes + 3 * Sizes.GIB)) {
            Results results = Results.begin(
                    "tpcc",
                    warehouses + " warehouses of " + shop.items() + " items, no sync; all five transactions count");
            for (Part part : new TreeSet<>(parts)) {
                long memory = part == Part.MEMORY
                        ? ample
                        : Math.max(16 * Sizes.MIB, part == Part.BEYOND ? dataBytes / 4 : dataBytes * 3 / 2);
                Wholesale old = new Wholesale(warehouses, shop.items(), (int)
                        (10 * memory / Wholesale.ORDER_BYTES / warehouses / Wholesale.DISTRICTS));
                List<SqlStore> stores = part == Part.HISTORY
                        ? List.of(
                                new SqlStore("IN MEMORY", THERMOCLINE, shop, ample, false),
                                new SqlStore("HISTORY", THERMOCLINE, old, memory, false))
                        : vendors.stream()
                                .distinct()
                                .map(vendor -> new SqlStore(vendor, shop, memory, false))
                                .toList();
                String setting = Sizes.format(memory) + " of memory"
                        + (part == Part.HISTORY
                                ? " and ten times that of past orders, beside all in memory and none"
                                : "");
                try (Contest contest = new Contest(workspace, results, setting, stores)) {
                    // Loading the past orders has pushed all else out of memory, and it comes back a row at a time.
                    Pace settled = part == Part.HISTORY ? paces.or(3 * pace.warmup(), pace.round()) : pace;
                    Race race = SqlStore.race(contest, shop, CLIENTS, List.of(1, 2), settled);
                    results.target(
                            "With order history of ten times memory / in memory",
                            CLIENTS + " clients",
                            race.rate("HISTORY") / race.rate("IN MEMORY"),
                            AT_LEAST,
                            0.9);
                    if (part == Part.MEMORY) {
                        results.target(
                                "No sync, against the better of H2 and SQLite",
                                CLIENTS + " clients",
                                race.rate(THERMOCLINE) / race.rate(H2, SQLITE),
                                AT_LEAST,
                                3);
                    }
                }
            }
            results.end(options);
        }
        return 0;
    }
}
