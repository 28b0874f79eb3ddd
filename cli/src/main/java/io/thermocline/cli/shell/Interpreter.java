package io.thermocline.cli.shell;

import io.thermocline.cli.ErrorText;
import io.thermocline.cli.Streams;
import io.thermocline.cli.text.Display;
import io.thermocline.cli.text.TextReader;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.ScriptReader;
import io.thermocline.sql.syntax.ScriptReader.Piece;
import io.thermocline.sql.type.SqlType;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs statements and backslash commands, and prints their results and errors. */
final class Interpreter {
    /** How a text or script has ended. */
    enum Outcome {
        DONE,
        FAILED,
        QUIT
    }

    private static final int MAX_SCRIPT_NESTING = 16;
    private static final Set<String> COUNTED = Set.of("INSERT", "UPDATE", "DELETE", "SELECT");

    private final Session session;
    private final Streams streams;
    private final Writer out;
    private final JobLine jobLine;
    private final OutputFormat format;
    private final @Nullable Charset encoding;
    private final boolean interactive;
    private final Restriction restriction = new Restriction();
    private boolean timing;
    private boolean printedTable;
    private int nesting;
    private volatile boolean cancelled;

    /** A person who is {@code interactive} is also told what each statement did, and how long it took. */
    Interpreter(
            Session session, Streams streams, OutputFormat format, @Nullable Charset encoding, boolean interactive) {
        this.session = session;
        this.streams = streams;
        this.out = streams.out();
        this.jobLine = new JobLine(streams, session::jobs);
        this.format = format;
        this.encoding = encoding;
        this.interactive = interactive;
        this.timing = interactive;
    }

    /** Stops the running statement, and those after it in the same text. Any thread may call it. */
    void cancel() {
        cancelled = true;
        session.cancel();
    }

    /** Runs up to the first error. */
    Outcome runText(String text) throws IOException {
        cancelled = false;
        return run(new StringReader(text), null, false);
    }

    Outcome runFile(Path file) throws IOException {
        String name = Streams.nameOf(file);
        try (Reader text = new ScriptText(new TextReader(streams.open(file), name, encoding, streams::note))) {
            return run(text, file.equals(Streams.STANDARD) ? null : name, true);
        }
    }

    private Outcome run(Reader text, @Nullable String file, boolean isScript) throws IOException {
        ScriptReader script = new ScriptReader(text);
        Outcome outcome = Outcome.DONE;
        while (outcome == Outcome.DONE) {
            Piece piece = null;
            try {
                piece = script.next();
                if (piece == null) {
                    break;
                }
                requireNotCancelled();
                session.setCopyChannel(new InlineCopy(isScript ? script : null, out));
                outcome = piece.sql().startsWith("\\") ? runCommand(piece.sql()) : runStatement(piece.sql());
            } catch (SqlException e) {
                report(e, piece, file);
                outcome = Outcome.FAILED;
            }
            out.flush();
        }
        return outcome;
    }

    private void report(SqlException error, @Nullable Piece piece, @Nullable String file) throws IOException {
        out.flush();
        printNotices();
        String text = piece == null ? ErrorText.of(error) : ErrorText.of(error, piece);
        if (piece != null
                && (file != null
                        || (!interactive && piece.line() > 1 && error.position() == SqlException.NO_POSITION))) {
            text = (file == null ? "line " : Display.printable(file) + ":") + ErrorText.lineOf(error, piece) + ": "
                    + text;
        }
        // The terminal has echoed ^C on the current line.
        streams.err().append(interactive && cancelled ? "\n" + text : text).flush();
    }

    private Outcome runStatement(String sql) throws IOException {
        long start = System.nanoTime();
        try (Result result = execute(sql)) {
            printNotices();
            if (result.hasRows()) {
                printRows(result);
            } else if (interactive) {
                boolean counted = COUNTED.contains(result.command()) || result.count() > 0;
                out.write(result.command() + (counted ? " " + result.count() : "") + "\n");
            }
        }
        if (timing) {
            out.flush();
            Writer to = interactive ? out : streams.err();
            to.append(String.format(Locale.ROOT, "Time: %.3f ms\n", (System.nanoTime() - start) / 1e6))
                    .flush();
        }
        return Outcome.DONE;
    }

    /** Only definitions start jobs, so a script of inserts need not pay for a thread each. */
    private Result execute(String sql) {
        Prepared prepared = session.prepare(sql);
        Supplier<Result> statement = () -> prepared.execute(new SqlType[0], new Object[0]);
        return prepared.statement() instanceof Ddl ? jobLine.during(statement) : statement.get();
    }

    private void printRows(Result result) throws IOException {
        Printer printer = printer(result.columns());
        @Nullable Object[] values = new Object[result.columns().size()];
        long count = 0;
        for (; result.next(); count++) {
            requireNotCancelled();
            for (int i = 0; i < values.length; i++) {
                values[i] = result.get(i);
            }
            printer.row(values);
        }
        printer.end();
        if (interactive && format == OutputFormat.TABLE) {
            out.write("(" + Display.count(count, "row") + ")\n");
        }
    }

    private Printer printer(List<Column> columns) throws IOException {
        if (printedTable && !interactive) {
            out.write('\n');
        }
        printedTable = format == OutputFormat.TABLE;
        return format.printer(columns, session.zone(), out);
    }

    private void printNotices() {
        session.takeFullNotices()
                .forEach(notice -> streams.err()
                        .println((notice.state() == null ? "NOTICE: " : "WARNING: ")
                                + Display.printable(notice.message())));
    }

    private void requireNotCancelled() {
        if (cancelled) {
            throw new SqlException(SqlState.CANCELED, "canceling statement due to user request");
        }
    }

    private Outcome runCommand(String line) throws IOException {
        if (restriction.handles(line)) {
            return Outcome.DONE;
        }
        Backslash.Call call = Backslash.parse(line);
        Descriptions descriptions = new Descriptions(session);
        String argument = call.argument();
        switch (call.command()) {
            case QUIT -> {
                return Outcome.QUIT;
            }
            case INCLUDE -> {
                return include(argument);
            }
            case HELP -> out.write(Backslash.help());
            case TIMING -> setTiming(argument);
            case SCHEMAS -> print(descriptions.schemas(argument));
            case TABLES, VIEWS, INDEXES, SEQUENCES -> print(descriptions.list(call.command(), argument));
            case DESCRIBE -> {
                for (Descriptions.Sheet sheet : descriptions.describe(argument)) {
                    print(sheet);
                }
            }
        }
        return Outcome.DONE;
    }

    private void setTiming(String argument) throws IOException {
        timing = switch (argument.toLowerCase(Locale.ROOT)) {
            case "" -> !timing;
            case "on" -> true;
            case "off" -> false;
            default ->
                throw new SqlException(SqlState.SYNTAX_ERROR, "\\timing takes on or off, and not \"" + argument + "\"");
        };
        if (interactive) {
            out.write("Timing is " + (timing ? "on" : "off") + ".\n");
        }
    }

    private Outcome include(String argument) throws IOException {
        if (nesting == MAX_SCRIPT_NESTING) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "scripts include each other more than " + MAX_SCRIPT_NESTING + " deep");
        }
        String name = argument.matches("'.*'|\".*\"") ? argument.substring(1, argument.length() - 1) : argument;
        File file = new File(name);
        if (!file.isFile() || !file.canRead()) {
            throw new SqlException(SqlState.UNDEFINED_FILE, "there is no readable file \"" + name + "\"");
        }
        nesting++;
        try {
            return runFile(file.toPath());
        } finally {
            nesting--;
        }
    }

    /** In CSV and JSON, only the rows. */
    private void print(Descriptions.Sheet sheet) throws IOException {
        Printer printer = printer(sheet.headings().stream()
                .map(name -> new Column(name, SqlType.TEXT, null, null))
                .toList());
        if (format == OutputFormat.TABLE) {
            out.write(Display.printable(sheet.title()) + "\n");
        }
        for (List<String> row : sheet.rows()) {
            printer.row(row.stream().map(cell -> cell.isEmpty() ? null : cell).toArray());
        }
        printer.end();
        for (String line : format == OutputFormat.TABLE ? sheet.footer() : List.<String>of()) {
            out.write(Display.printable(line) + "\n");
        }
    }
}
