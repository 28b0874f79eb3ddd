package io.thermocline.cli.shell;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.session.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.Widget;
import org.jline.reader.impl.CompletionMatcherImpl;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** The interactive shell: reads statements with JLine until the user quits. */
final class Prompt {
    private static final int HISTORY_ENTRIES = 2000;

    private final Terminal terminal;
    private final Session session;
    private final Interpreter interpreter;
    private final LineReader editor;

    /** With a null {@code history}, statements are remembered only until the shell ends. */
    Prompt(Terminal terminal, Session session, Interpreter interpreter, @Nullable Path history) {
        this.terminal = terminal;
        this.session = session;
        this.interpreter = interpreter;
        this.editor = LineReaderBuilder.builder()
                .terminal(terminal)
                .appName("thermocline")
                .parser(new StatementParser())
                .completer((_, line, candidates) -> complete(line, candidates))
                .completionMatcher(new AlreadyMatched())
                // Both would change what was typed: the first expands "!", and the second squeezes strings.
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .option(LineReader.Option.INSERT_TAB, true)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P -> ")
                .variable(LineReader.HISTORY_SIZE, HISTORY_ENTRIES)
                .variable(LineReader.HISTORY_FILE_SIZE, HISTORY_ENTRIES)
                .build();
        Widget complete = requireNonNull(editor.getWidgets().get(LineReader.COMPLETE_WORD));
        editor.getWidgets().put(LineReader.EXPAND_OR_COMPLETE, () -> insertTabInString() || complete.apply());
        if (history != null) {
            editor.setVariable(LineReader.HISTORY_FILE, history);
        }
    }

    /** The user's history file, which only they can read; null if they want none or it cannot be written. */
    static @Nullable Path historyFile(Map<String, String> environment) {
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        String name = environment.getOrDefault("THERMOCLINE_HISTORY", home + "/.thermocline_history");
        Path file = Path.of(name);
        try {
            if (!Files.exists(file)) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
        } catch (IOException | UnsupportedOperationException _) {
            return null;
        }
        return Files.isRegularFile(file) && Files.isWritable(file) ? file : null;
    }

    static String text(Session session) {
        return session.inTransaction() ? "thermocline*> " : "thermocline> ";
    }

    void run() throws IOException {
        if (terminal.getColumns() == 0 || terminal.getRows() == 0) {
            // Containers and serial lines often report no size, and then the editor would show nothing.
            terminal.setSize(Size.of(80, 24));
        }
        // While a line is being edited, the editor's own handler takes the place of this one.
        terminal.handle(Terminal.Signal.INT, _ -> interpreter.cancel());

        Interpreter.Outcome outcome = Interpreter.Outcome.DONE;
        while (outcome != Interpreter.Outcome.QUIT) {
            try {
                String typed = editor.readLine(text(session));
                outcome = interpreter.runText(StatementParser.meaning(typed));
            } catch (UserInterruptException _) {
                // Ctrl-C has cleared the line.
            } catch (EndOfFileException _) {
                return;
            }
        }
    }

    /** In a string, Tab is a character like any other, which pasted text must not lose. */
    private boolean insertTabInString() {
        String before = editor.getBuffer().upToCursor();
        boolean inString = before.substring(Completion.wordStart(before, before.length()))
                                .chars()
                                .filter(c -> c == '\'')
                                .count()
                        % 2
                == 1;
        if (inString) {
            editor.getBuffer().write('\t');
        }
        return inString;
    }

    private void complete(ParsedLine line, List<Candidate> candidates) {
        for (String word :
                new Completion(session.dictionary(), session.searchPath()).candidates(line.line(), line.cursor())) {
            candidates.add(new Candidate(word, word, null, null, null, null, !word.endsWith(".")));
        }
    }

    /** {@link Completion} has done the matching, by SQL's rules for case and quotes. */
    private static final class AlreadyMatched extends CompletionMatcherImpl {
        @Override
        public void compile(
                Map<LineReader.Option, Boolean> options,
                boolean prefix,
                CompletingParsedLine line,
                boolean ignoreCase,
                int errors,
                String group) {
            super.compile(options, prefix, line, ignoreCase, errors, group);
            matchers.clear();
            matchers.add(simpleMatcher(_ -> true));
        }
    }
}
