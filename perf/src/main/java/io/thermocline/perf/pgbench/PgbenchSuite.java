package io.thermocline.perf.pgbench;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.harness.ProcessCounters;
import io.thermocline.perf.harness.Scorecard;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Target;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.server.rig.Postgres;
import io.thermocline.server.rig.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Both servers run throughout, and take turns at the work. */
@Command(
        name = "pgbench",
        sortOptions = false,
        description = "pgbench against the server and against PostgreSQL, which must be installed.")
public final class PgbenchSuite implements Callable<Integer> {
    private static final long MEMORY_BYTES = 512 * Sizes.MIB;
    private static final int CONNECTIONS = 1000;

    @Mixin
    SuiteOptions options = new SuiteOptions();

    private int seconds() {
        return options.quick() ? 5 : 15;
    }

    private int rounds() {
        return options.quick() ? 3 : 5;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Program initdb = Program.find("initdb")
                .orElseThrow(() -> new BenchException(
                        "this suite needs PostgreSQL's server, pgbench and psql, as in Debian's package postgresql"));
        try (Workspace workspace = options.openWorkspace(6 * Sizes.GIB);
                // So that it makes no checkpoint for want of room in its log, as its manual advises.
                Postgres postgres = new Postgres(
                        initdb,
                        workspace.data().resolveSibling("postgres"),
                        "shared_buffers=" + MEMORY_BYTES / Sizes.MIB + "MB",
                        "max_wal_size=4GB",
                        "random_page_cost=1.1")) {
            Pgbench theirs = new Pgbench(postgres.program("pgbench"), postgres.program("psql"), postgres.environment());
            Scorecard card = new Scorecard(
                    "pgbench",
                    "scale 10, 4 partitions, prepared, synced, memory " + Sizes.abbreviate(MEMORY_BYTES)
                            + ", PostgreSQL " + theirs.ask("SHOW server_version"));
            workspace.runChildWhile(
                    ServerProcess.class,
                    new ServerProcess.Task(workspace.data().toString(), MEMORY_BYTES),
                    ServerProcess.Ready.class,
                    ready -> {
                        Pgbench ours = new Pgbench(
                                theirs.pgbench(),
                                theirs.psql(),
                                Program.reaching(ready.port(), "thermocline", "admin", ready.password()));
                        compare(card, ours, theirs);
                        crowd(card, ours, ready.pid(), workspace.data().resolveSibling("idle.sql"));
                        return false;
                    },
                    System.out::println);
            options.save(card.results());
        }
        return 0;
    }

    private void compare(Scorecard card, Pgbench ours, Pgbench theirs) {
        List<Pgbench> both = List.of(ours, theirs);
        both.forEach(Pgbench::initialize);
        for (String script : List.of("tpcb-like", "select-only")) {
            both.forEach(server -> server.run(script, 20));
            List<List<Double>> rates = List.of(new ArrayList<>(), new ArrayList<>());
            for (int turn = 0; turn < 2 * rounds(); turn++) {
                rates.get(turn % 2).add(both.get(turn % 2).run(script, seconds()));
            }
            card.ratio(
                    script + ", " + Pgbench.CLIENTS + " clients / PostgreSQL",
                    "%,.0f / %,.0f a second",
                    Figures.median(rates.getFirst()),
                    Figures.median(rates.getLast()),
                    Target.Bound.AT_LEAST,
                    script.equals("tpcb-like") ? 1.5 : 1.2);
        }
        both.forEach(Pgbench::requireBalancedBooks);
    }

    private void crowd(Scorecard card, Pgbench ours, long pid, Path script) {
        int idle = CONNECTIONS - Pgbench.CLIENTS;
        List<Double> alone = new ArrayList<>();
        List<Double> crowded = new ArrayList<>();
        double bytes = Double.NaN;
        try {
            for (int round = 0; round < rounds(); round++) {
                alone.add(ours.run("select-only", seconds()));
                double before = footprint(pid);
                Process sleepers = ours.idle(idle, script);
                // Later rounds would reuse what the first has made resident.
                bytes = round == 0 ? footprint(pid) - before : bytes;
                crowded.add(ours.run("select-only", seconds()));
                sleepers.destroy();
                sleepers.waitFor();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped");
        }
        card.ratio(
                "select-only, 1,000 connections / " + Pgbench.CLIENTS,
                "%,.0f / %,.0f a second",
                Figures.median(crowded),
                Figures.median(alone),
                Target.Bound.AT_LEAST,
                0.9);
        card.add(
                "KiB for each idle connection",
                "resident, and live on the heap",
                bytes / idle / Sizes.KIB,
                Target.Bound.AT_MOST,
                200);
    }

    /** The live objects are counted again, since they may fit in a part of the heap that was resident already. */
    private static double footprint(long pid) {
        String histogram = new Program(Path.of(System.getProperty("java.home"), "bin", "jcmd"))
                .run(Map.of(), Long.toString(pid), "GC.class_histogram")
                .requireSuccess()
                .strip();
        return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' ') + 1))
                + ProcessCounters.residentBytes(pid);
    }
}
