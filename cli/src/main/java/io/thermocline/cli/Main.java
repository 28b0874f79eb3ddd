package io.thermocline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.ThermoclineException;
import io.thermocline.cli.demo.DemoCommand;
import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Exits with 0 on success, 1 if the command fails, and 2 if it was asked for wrongly. */
@Command(
        name = "thermocline",
        description = "A database that keeps hot rows in memory and cold rows on SSD.",
        synopsisSubcommandLabel = "COMMAND",
        versionProvider = Main.Version.class,
        subcommands = {DemoCommand.class})
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(
            names = "--stack-trace",
            scope = ScopeType.INHERIT,
            description = "Follow an error with its stack trace, for a bug report.")
    boolean stackTrace;

    public static void main(String[] args) {
        silenceUnsafeWarning();
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        var main = new Main();
        return new CommandLine(main)
                .setParameterExceptionHandler((mistake, _) -> reportMistake(mistake))
                .setExecutionExceptionHandler((failure, command, _) -> main.reportFailure(failure, command));
    }

    private static int reportMistake(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        command.getErr()
                .printf(
                        "thermocline: %s (see %s --help)%n",
                        mistake.getMessage(), command.getCommandSpec().qualifiedName());
        return CommandLine.ExitCode.USAGE;
    }

    private int reportFailure(Exception failure, CommandLine command) {
        String message = switch (failure) {
            case CommandException _, ThermoclineException _ -> failure.getMessage();
            case InterruptedException _ -> "stopped";
            case IOException _ -> failure.toString();
            default -> "internal error: " + failure + " (run again with --stack-trace, and please report it)";
        };
        command.getErr().println("thermocline: " + message);
        if (stackTrace) {
            failure.printStackTrace(command.getErr());
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    /**
     * Two libraries use {@code sun.misc.Unsafe}, which warns once in each process. A flag turns that off but a manifest
     * cannot, so for {@code java -jar} this marks the warning as given.
     */
    private static void silenceUnsafeWarning() {
        try {
            var warned = Class.forName("sun.misc.Unsafe").getDeclaredField("memoryAccessWarned");
            warned.setAccessible(true);
            warned.setBoolean(null, true);
        } catch (ReflectiveOperationException | RuntimeException _) {
            // Another JDK may do it differently. Then the warning appears, and nothing else changes.
        }
    }

    /** Reads the version that the build wrote. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            try (InputStream text = requireNonNull(Main.class.getResourceAsStream("version.txt"))) {
                return new String[] {"thermocline " + new String(text.readAllBytes(), UTF_8).strip()};
            }
        }
    }
}
