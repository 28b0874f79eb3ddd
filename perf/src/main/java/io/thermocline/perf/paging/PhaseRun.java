package io.thermocline.perf.paging;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.DiskSpace;
import io.thermocline.perf.harness.ProcessCounters;
import io.thermocline.perf.harness.TextTable;
import io.thermocline.perf.peer.Peer;
import io.thermocline.perf.peer.PeerCounters;
import io.thermocline.perf.workload.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;

/** Runs one phase: watches the clients and the store's files, tick by tick, through warm-up and measurement. */
final class PhaseRun {
    private static final long TICK_MILLIS = 100;
    private static final double EARLY_SECONDS = 30;

    private record Tick(double second, long operations) {
        double rateSince(Tick start) {
            return (operations - start.operations) / (second - start.second);
        }
    }

    private final Peer peer;
    private final Trial trial;
    private final Trial.Phase phase;
    private final long startNanos = System.nanoTime();
    private final List<Tick> earlyTicks = new ArrayList<>();
    private DiskSpace peakSpace = DiskSpace.NONE;
    private Tick printed = new Tick(0, 0);
    private PeerCounters printedCounters;

    PhaseRun(Peer peer, Trial trial, Trial.Phase phase) {
        this.peer = peer;
        this.trial = trial;
        this.phase = phase;
        this.printedCounters = peer.counters();
        earlyTicks.add(printed);
    }

    Measurement run(SplittableRandom random) throws IOException, InterruptedException {
        var clients = new Clients(peer, trial.rows(), phase.mix(), phase.threads(), random);
        clients.start();
        watch(clients, "warm-up", phase.warmupSeconds(), phase.warmupOperations());

        clients.startTiming();
        ProcessCounters osBefore = ProcessCounters.now();
        PeerCounters ownBefore = peer.counters();
        Tick first = now(clients);
        watch(clients, "measured", first.second + phase.seconds(), first.operations + 1);
        Tick last = now(clients);
        PeerCounters own = peer.counters().since(ownBefore);
        ProcessCounters os = ProcessCounters.now().since(osBefore);
        Histogram latencyNanos = clients.stop();

        long operations = last.operations - first.operations;
        return new Measurement(
                trial.engine(),
                trial.memory(),
                trial.memory().budgetBytes(trial.rows()),
                phase.mix(),
                phase.threads(),
                first.second,
                operations,
                last.rateSince(first),
                early(),
                latencyNanos.getValueAtPercentile(50) / 1e3,
                latencyNanos.getValueAtPercentile(99) / 1e3,
                own.missShare(),
                own.diskReads() / operations,
                // With updates, writing and demoting rows read pages too.
                phase.mix() == Mix.READS ? own.diskReads() / own.lookupsFromDisk() : Double.NaN,
                own.cleanerReads() / operations,
                os.readCalls() / operations,
                os.bytesRead() / operations,
                os.bytesWritten() / operations,
                timesRows(peakSpace.dataBytes()),
                timesRows(peakSpace.logBytes()),
                ProcessCounters.peakResidentBytes());
    }

    private void watch(Clients clients, String stage, double untilSecond, long untilOperations)
            throws IOException, InterruptedException {
        Tick tick;
        do {
            Thread.sleep(TICK_MILLIS);
            tick = now(clients);
            if (earlyTicks.getLast().second < EARLY_SECONDS) {
                earlyTicks.add(tick);
            }
            DiskSpace space = DiskSpace.of(Path.of(trial.directory()), peer::isLog);
            peakSpace = peakSpace.max(space);
            if (trial.progress() && (long) tick.second > (long) printed.second) {
                printProgress(stage, tick, space);
            }
        } while (tick.second < untilSecond || tick.operations < untilOperations);
    }

    private Tick now(Clients clients) {
        return new Tick((System.nanoTime() - startNanos) / 1e9, clients.operations());
    }

    private Measurement.Early early() {
        Tick to = earlyTicks.getLast();
        Tick from = earlyTicks.stream()
                .filter(tick -> tick.second <= to.second * 2 / 3)
                .toList()
                .getLast();
        return new Measurement.Early(from.second, to.second, to.rateSince(from));
    }

    private void printProgress(String stage, Tick tick, DiskSpace space) {
        PeerCounters counters = peer.counters();
        PeerCounters recent = counters.since(printedCounters);
        System.out.printf(
                "  %s/%d %-8s %4.0f s %,10.0f ops/s  miss %s  reads/op %s  hot %s  space %.2fx  log %.2fx  checkpoints"
                        + " %s%n",
                phase.mix(),
                phase.threads(),
                stage,
                tick.second,
                tick.rateSince(printed),
                TextTable.format("%4.1f%%", 100 * recent.missShare()),
                TextTable.format("%.3f", recent.diskReads() / (tick.operations - printed.operations)),
                TextTable.format("%.1f MiB", counters.hotBytes() / Sizes.MIB),
                timesRows(space.dataBytes()),
                timesRows(space.logBytes()),
                TextTable.format("%.0f", counters.checkpoints()));
        printed = tick;
        printedCounters = counters;
    }

    private double timesRows(long bytes) {
        return (double) bytes / (trial.rows() * Rows.ROW_BYTES);
    }
}
