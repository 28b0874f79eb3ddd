package io.thermocline.perf.micro;

import io.thermocline.io.Sizes;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Machine;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.NoBenchmarksException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs JMH, which prints its own report. */
@Command(
        name = "micro",
        sortOptions = false,
        description = "JMH benchmarks of a swizzled lookup, a latch and a log append.")
public final class MicroSuite implements Callable<Integer> {
    private static final int MAX_THREADS = 512;

    /** What {@code --json} holds. */
    public record Results(String suite, Machine machine, int threads, List<Score> scores) {}

    /** The mean time of one operation, and half the width of its 99.9% confidence interval. */
    public record Score(String benchmark, double nanos, double errorNanos) {}

    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Option(
            names = "--only",
            paramLabel = "REGEX",
            description = "Run the benchmarks whose names match, such as Latch.")
    Pattern only = Pattern.compile(".*");

    @Option(names = "--threads", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    int threads = 1;

    @Override
    public Integer call() throws IOException {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new BenchException("--threads must be from 1 to " + MAX_THREADS);
        }
        try (Workspace workspace = options.openWorkspace(2 * Sizes.GIB)) {
            List<Score> scores = run(workspace).stream().map(MicroSuite::score).toList();
            options.save(new Results("micro", Machine.current(), threads, scores));
            return 0;
        } catch (NoBenchmarksException e) {
            throw new BenchException("no benchmark's name matches " + only);
        } catch (RunnerException e) {
            throw new BenchException("JMH failed: " + e.getMessage());
        }
    }

    private Collection<RunResult> run(Workspace workspace) throws RunnerException {
        boolean quick = options.quick();
        TimeValue iteration = TimeValue.milliseconds(quick ? 500 : 1000);
        return new Runner(new OptionsBuilder()
                        .include(only.pattern())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .threads(threads)
                        .forks(quick ? 1 : 3)
                        .warmupIterations(quick ? 3 : 5)
                        .warmupTime(iteration)
                        .measurementIterations(quick ? 3 : 5)
                        .measurementTime(iteration)
                        .jvmArgs(workspace.childOptions().toArray(String[]::new))
                        .shouldFailOnError(true)
                        .build())
                .run();
    }

    private static Score score(RunResult result) {
        BenchmarkParams params = result.getParams();
        String name = params.getBenchmark()
                        .substring(MicroSuite.class.getPackageName().length() + 1)
                + params.getParamsKeys().stream()
                        .map(key -> " " + key + "=" + params.getParam(key))
                        .collect(Collectors.joining());
        return new Score(
                name,
                result.getPrimaryResult().getScore(),
                result.getPrimaryResult().getScoreError());
    }
}
