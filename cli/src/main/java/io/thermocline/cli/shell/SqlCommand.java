package io.thermocline.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.EncodingName;
import io.thermocline.cli.Streams;
import io.thermocline.cli.shell.Interpreter.Outcome;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code thermocline sql}. */
@Command(
        name = "sql",
        sortOptions = false,
        description = {
            "Run SQL, interactively or from -c, -f or standard input.",
            "Unless it is interactive, it prints only results, and exits with 1 at the first error."
        })
public final class SqlCommand implements Callable<Integer> {
    private final Streams streams;

    @Spec
    @Nullable
    CommandSpec spec;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Option(names = "-c", paramLabel = "SQL", description = "Run these statements. May be repeated.")
    List<String> texts = new ArrayList<>();

    @Option(names = "-f", paramLabel = "FILE", description = "Run this script, in its turn among the -c options.")
    @Nullable
    Path script;

    @Option(names = "--format", paramLabel = "table|csv|json", description = "How to print results. Default: table.")
    OutputFormat format = OutputFormat.TABLE;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = EncodingName.class,
            description = "That of scripts. Default: detected.")
    @Nullable
    Charset encoding;

    public SqlCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        if (script != null && !script.equals(Streams.STANDARD)) {
            Streams.requireReadable(script);
        }
        boolean given = script != null || !texts.isEmpty();
        boolean interactive = !given
                && streams.isTerminal().test(SystemStream.Input)
                && streams.isTerminal().test(SystemStream.Output);
        try (SqlDatabase opened = database.openOrCreate();
                Session session = opened.connect()) {
            Interpreter interpreter = new Interpreter(session, streams, format, encoding, interactive);
            Outcome outcome = interactive
                    ? converse(session, interpreter)
                    : given ? runGiven(interpreter) : interpreter.runFile(Streams.STANDARD);
            if (session.inTransaction()) {
                streams.note("the open transaction is rolled back");
            }
            return outcome == Outcome.FAILED ? 1 : 0;
        }
    }

    private Outcome converse(Session session, Interpreter interpreter) throws IOException {
        streams.out()
                .append("Thermocline " + SqlDatabase.version() + ". Type \\? for help, and \\q to quit.\n")
                .flush();
        if (requireNonNullElse(System.getenv("TERM"), "").matches("|dumb.*")) {
            new PlainPrompt(streams, session, interpreter).run();
            return Outcome.QUIT;
        }
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .encoding(UTF_8)
                .graphemeCluster(false)
                .build()) {
            new Prompt(terminal, session, interpreter, Prompt.historyFile(System.getenv())).run();
        }
        return Outcome.QUIT;
    }

    private Outcome runGiven(Interpreter interpreter) throws IOException {
        Iterator<String> nextText = texts.iterator();
        for (OptionSpec option :
                requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
            Outcome outcome = switch (option.longestName()) {
                case "-c" -> interpreter.runText(nextText.next());
                case "-f" -> interpreter.runFile(requireNonNull(script));
                default -> Outcome.DONE;
            };
            if (outcome != Outcome.DONE) {
                return outcome;
            }
        }
        return Outcome.DONE;
    }
}
