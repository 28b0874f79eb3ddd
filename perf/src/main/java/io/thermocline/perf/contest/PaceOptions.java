package io.thermocline.perf.contest;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.perf.harness.BenchException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how long a suite's races take. */
public final class PaceOptions {
    private static final int MAX_ROUNDS = 1000;

    @Option(names = "--seconds", paramLabel = "SECONDS", description = "The length of a round.")
    @Nullable
    Double seconds;

    @Option(names = "--rounds", paramLabel = "N", description = "How many rounds each store runs. Default: 3.")
    int rounds = 3;

    @Option(names = "--warmup", paramLabel = "SECONDS", description = "The length of every warm-up.")
    @Nullable
    Double warmup;

    /** The options, or else the suite's own times. */
    public Pace or(double usualWarmup, double usualRound) {
        if ((seconds != null && !(seconds > 0))
                || (warmup != null && !(warmup >= 0))
                || rounds < 1
                || rounds > MAX_ROUNDS) {
            throw new BenchException(
                    "--seconds must be positive, --warmup not negative, and --rounds from 1 to " + MAX_ROUNDS);
        }
        return new Pace(requireNonNullElse(warmup, usualWarmup), rounds, requireNonNullElse(seconds, usualRound));
    }

    public boolean setsWarmup() {
        return warmup != null;
    }
}
