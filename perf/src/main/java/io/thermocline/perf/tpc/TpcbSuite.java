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
        name = "tpcb",
        sortOptions = false,
        description = "TPC-B-like transactions through embedded JDBC, beside H2 and SQLite.")
public final class TpcbSuite implements Callable<Integer> {
    enum Part {
        MEMORY,
        SYNCED,
        BEYOND
    }

    private static final int MAX_BRANCHES = 20_000;

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Mixin
    PaceOptions paces = new PaceOptions();

    @Option(
            names = "--branches",
            paramLabel = "N",
            description = "Each has 100,000 accounts. Default: 10. BEYOND has three times as many.")
    int branches = 10;

    @Option(names = "--engines", split = ",", paramLabel = "ENGINE", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Vendor> vendors = List.of(Vendor.values());

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Part> parts = List.of(Part.values());

    @Override
    public Integer call() throws IOException {
        if (branches < 1 || branches > MAX_BRANCHES / 3) {
            throw new BenchException("--branches must be from 1 to " + MAX_BRANCHES / 3);
        }
        Pace pace = options.quick() ? paces.or(1, 1) : paces.or(4, 3);
        long dataBytes = (long) branches * Bank.ACCOUNTS_PER_BRANCH * Bank.ROW_BYTES;
        try (Workspace workspace = options.openWorkspace(40 * dataBytes + Sizes.GIB)) {
            Results results = Results.begin("tpcb", branches + " branches");
            for (Part part : new TreeSet<>(parts)) {
                boolean sync = part == Part.SYNCED;
                Bank bank = new Bank(part == Part.BEYOND ? 3 * branches : branches);
                long memory = part == Part.BEYOND
                        ? Math.max(16 * Sizes.MIB, 3 * dataBytes / 10)
                        : 512 * Sizes.MIB + 4 * dataBytes;
                // H2 has no setting that syncs each commit.
                List<SqlStore> stores = vendors.stream()
                        .distinct()
                        .filter(vendor -> !sync || vendor != H2)
                        .map(vendor -> new SqlStore(vendor, bank, memory, sync))
                        .toList();
                try (Contest contest = new Contest(
                        workspace,
                        results,
                        "%,d accounts, %s of memory, %s"
                                .formatted(
                                        (long) bank.branches() * Bank.ACCOUNTS_PER_BRANCH,
                                        Sizes.format(memory),
                                        sync ? "synced" : "no sync"),
                        stores)) {
                    Race race = SqlStore.race(
                            contest, bank, sync ? 16 : 2, sync ? List.of(1, 2, 16) : List.of(1, 2, 4), pace);
                    if (part != Part.BEYOND) {
                        results.target(
                                sync ? "Synced, against SQLite" : "No sync, against the better of H2 and SQLite",
                                sync ? "16 clients" : "2 clients",
                                race.rate(THERMOCLINE) / race.rate(H2, SQLITE),
                                AT_LEAST,
                                sync ? 5 : 3);
                    }
                }
            }
            results.end(options);
        }
        return 0;
    }
}
