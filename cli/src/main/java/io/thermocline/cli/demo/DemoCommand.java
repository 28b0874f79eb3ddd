package io.thermocline.cli.demo;

import static java.util.Objects.requireNonNull;

import io.thermocline.Durability;
import io.thermocline.Options;
import io.thermocline.ThermoclineException;
import io.thermocline.io.Sizes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Sizes the demo, and gives it a directory and a screen. */
@Command(
        name = "demo",
        description = "Run a bank ten times larger than memory for about a minute, in a temporary directory.")
public final class DemoCommand implements Callable<Integer> {
    private static final int TIMES_MEMORY = 10;
    private static final Duration TRAFFIC_TIME = Duration.ofSeconds(18);

    @Spec
    @Nullable
    CommandSpec spec;

    @Option(names = "--memory", paramLabel = "SIZE", description = "The memory budget. Default: ${DEFAULT-VALUE}.")
    String memory = "64M";

    @Override
    public Integer call() throws IOException, InterruptedException {
        var command = requireNonNull(spec).commandLine();
        Options options;
        try {
            options = Options.defaults().withMemory(memory).withDurability(Durability.ASYNC);
        } catch (ThermoclineException e) {
            throw new ParameterException(command, "--memory: " + e.getMessage(), e);
        }
        long tableBytes = TIMES_MEMORY * Sizes.parse(memory);
        // Room for page overhead, garbage that awaits the cleaner, and the log.
        long neededBytes = tableBytes * 5 / 2 + 256 * Sizes.MIB;
        try (var scratch = ScratchDirectory.create(Path.of(System.getProperty("java.io.tmpdir")), neededBytes)) {
            new Demo(Screen.of(command.getOut()), options, tableBytes / Account.ROW_BYTES, TRAFFIC_TIME)
                    .run(scratch.path());
        }
        return 0;
    }
}
