package io.thermocline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.ThermoclineException;
import io.thermocline.cli.demo.DemoCommand;
import io.thermocline.cli.safety.BackupCommand;
import io.thermocline.cli.safety.CheckCommand;
import io.thermocline.cli.safety.DumpCommand;
import io.thermocline.cli.safety.RestoreCommand;
import io.thermocline.cli.shell.SqlCommand;
import io.thermocline.cli.transfer.ExportCommand;
import io.thermocline.cli.transfer.ImportCommand;
import io.thermocline.io.StoreException;
import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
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
        versionProvider = Main.Version.class)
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
        StopSignal.exit(run(Streams.system(), args));
    }

    static int run(Streams streams, String... args) {
        if (!"UTF-8".equals(System.getProperty("native.encoding"))
                && String.join("", args).contains("\uFFFD")) {
            streams.err().println("thermocline: an argument has characters that this locale lacks; set LC_ALL=C.UTF-8");
            return CommandLine.ExitCode.USAGE;
        }
        try {
            int status = commandLine(streams).execute(args);
            if (status == CommandLine.ExitCode.OK) {
                streams.out().flush();
            }
            return status;
        } catch (IOException e) {
            report(e, streams.err());
        } catch (OutOfMemoryError _) {
            streams.err().println("thermocline: the Java heap is full; raise it, as with JAVA_OPTS=-Xmx2g");
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    private static CommandLine commandLine(Streams streams) {
        var main = new Main();
        return new CommandLine(main)
                .addSubcommand(new SqlCommand(streams))
                .addSubcommand(new ServeCommand(streams))
                .addSubcommand(new ImportCommand(streams))
                .addSubcommand(new ExportCommand(streams))
                .addSubcommand(new BackupCommand(streams))
                .addSubcommand(new RestoreCommand(streams))
                .addSubcommand(new CheckCommand(streams))
                .addSubcommand(new DumpCommand(streams))
                .addSubcommand(new DemoCommand())
                .setOut(new PrintWriter(streams.out()))
                .setErr(streams.err())
                .setCaseInsensitiveEnumValuesAllowed(true)
                // An argument that starts with @ is SQL or a file's name, and not a file of arguments.
                .setExpandAtFiles(false)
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
        report(failure, command.getErr());
        if (stackTrace) {
            failure.printStackTrace(command.getErr());
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    private static void report(Exception failure, PrintWriter err) {
        String text = switch (failure) {
            case SqlException error -> ErrorText.of(error);
            case CommandException _, ThermoclineException _ -> line(failure.getMessage());
            case StoreException error -> ErrorText.of(new SqlException(error));
            case InterruptedException _ -> line("stopped");
            // The reader has had enough, as head does.
            case IOException io when "Broken pipe".equals(io.getMessage()) -> "";
            case IOException io -> line(ErrorText.of(io));
            default -> line("internal error: " + failure + " (run again with --stack-trace, and please report it)");
        };
        err.append(text).flush();
    }

    private static String line(@Nullable String message) {
        return "thermocline: " + message + "\n";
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
