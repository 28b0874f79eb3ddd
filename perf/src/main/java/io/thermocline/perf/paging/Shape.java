package io.thermocline.perf.paging;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.Sizes;
import io.thermocline.io.StoreException;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.workload.Rows;
import io.thermocline.recovery.Budget;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what is measured: how much data, how much memory, how skewed, and by how many threads. */
final class Shape {
    private static final int MAX_THREADS = 512;
    private static final long MAX_ROWS_FOR_QUICK = 1_500_000;

    @Option(
            names = "--rows",
            paramLabel = "N",
            description = "Rows of 128 bytes. Default: 10 million, or 1.5 with --quick.")
    @Nullable
    Long rows;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description = "The budget for all parts but the curve. Default: a tenth of the rows' bytes.")
    @Nullable
    String memory;

    @Option(names = "--skew", paramLabel = "S", description = "Zipf's exponent, from 0 to below 1. Default: 0.99.")
    double skew = 0.99;

    @Option(
            names = "--threads",
            split = ",",
            paramLabel = "N",
            description = "Default: 2,16. Where one number is needed, it is the last.")
    List<Integer> threads = List.of(2, 16);

    long rows(boolean quick) {
        return Rows.requireCount(requireNonNullElse(rows, quick ? MAX_ROWS_FOR_QUICK : 10_000_000L));
    }

    long memoryBytes(boolean quick) {
        if (threads.stream().anyMatch(count -> count < 1 || count > MAX_THREADS) || !(skew >= 0 && skew < 1)) {
            throw new BenchException("--threads must be from 1 to " + MAX_THREADS + ", and --skew from 0 to below 1");
        }
        try {
            long bytes = memory == null ? rows(quick) * Rows.ROW_BYTES / 10 : Sizes.parse(memory);
            Budget.requireValid(bytes);
            return bytes;
        } catch (StoreException e) {
            throw new BenchException(e.getMessage() + "; raise --rows or --memory");
        }
    }
}
