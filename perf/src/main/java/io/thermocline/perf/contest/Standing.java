package io.thermocline.perf.contest;

import io.thermocline.perf.harness.Figures;
import io.thermocline.perf.harness.TextTable;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How one store did at one work. Rates are operations a second: the median of the rounds, and the extremes. Latencies are
 * at half of that rate. What ends in "per operation" is counted for the whole process, by the operating system.
 *
 * @param setting what else tells this race from others, such as the memory
 * @param worstSecond against the median second
 * @param missShare of the lookups that read the SSD, by the store's own count
 */
public record Standing(
        String store,
        String setting,
        String work,
        int threads,
        double rate,
        double lowestRate,
        double highestRate,
        double worstSecond,
        Sample.Latency latency,
        double missShare,
        double pageReadsPerMiss,
        double readsPerOperation,
        double bytesReadPerOperation,
        double bytesWrittenPerOperation,
        double callsPerOperation,
        double switchesPerOperation,
        double allocatedPerOperation,
        long peakDataBytes,
        double peakResidentBytes) {
    public static final String LEGEND = """
            ops/s: the median of the rounds. spread: from the slowest round to the fastest.
            p50, p99, p99.9: microseconds, with the queueing that requests would meet at half of that rate.
            miss: lookups that read the SSD. Per operation, for the whole process: read calls, bytes from and to the SSD,
            read and write calls, context switches, and bytes allocated.
            """;

    public static final TextTable<Standing> TABLE = new TextTable<Standing>()
            .text("store", 12, Standing::store)
            .text("work", 28, Standing::work)
            .number("thr", 3, "%.0f", Standing::threads)
            .number("ops/s", 10, "%,.0f", Standing::rate)
            .number("spread", 6, "%.0f%%", each -> 100 * (each.highestRate - each.lowestRate) / each.rate)
            .number("p50", 8, "%.1f", each -> each.latency.p50())
            .number("p99", 7, "%.0f", each -> each.latency.p99())
            .number("p99.9", 7, "%.0f", each -> each.latency.p999())
            .number("miss", 5, "%.1f%%", each -> 100 * each.missShare)
            .number("reads", 6, "%.3f", Standing::readsPerOperation)
            .number("B read", 7, "%.0f", Standing::bytesReadPerOperation)
            .number("B written", 9, "%.0f", Standing::bytesWrittenPerOperation)
            .number("calls", 6, "%.2f", Standing::callsPerOperation)
            .number("switch", 6, "%.2f", Standing::switchesPerOperation)
            .number("alloc", 7, "%.0f", Standing::allocatedPerOperation);

    static Standing of(
            String store, String setting, Work work, int threads, List<Sample> rounds, Sample.Latency latency) {
        List<Double> rates = rounds.stream().map(Sample::rate).sorted().toList();
        List<Double> seconds = rounds.stream()
                .flatMap(round -> round.bySecond().stream())
                .map(Sample.Second::operations)
                .sorted()
                .toList();
        ToDoubleFunction<ToDoubleFunction<Sample>> each =
                figure -> rounds.stream().mapToDouble(figure).sum()
                        / rounds.stream().mapToLong(Sample::operations).sum();
        double misses = each.applyAsDouble(round -> round.own().lookupsFromDisk());
        return new Standing(
                store,
                setting,
                work.toString(),
                threads,
                Figures.median(rates),
                rates.getFirst(),
                rates.getLast(),
                seconds.isEmpty() ? Double.NaN : seconds.getFirst() / Figures.median(seconds),
                latency,
                misses / each.applyAsDouble(round -> round.own().lookups()),
                each.applyAsDouble(round -> round.own().diskReads()) / misses,
                each.applyAsDouble(round -> round.system().readCalls()),
                each.applyAsDouble(round -> round.system().bytesRead()),
                each.applyAsDouble(round -> round.system().bytesWritten()),
                each.applyAsDouble(
                        round -> round.system().readCalls() + round.system().writeCalls()),
                each.applyAsDouble(round -> round.system().contextSwitches()),
                each.applyAsDouble(Sample::allocatedBytes),
                rounds.stream()
                        .mapToLong(round -> round.peakSpace().dataBytes())
                        .max()
                        .orElse(0),
                rounds.getLast().peakResidentBytes());
    }
}
