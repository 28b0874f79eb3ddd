package io.thermocline.cli.transfer;

import static java.util.Objects.requireNonNull;

import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.csv.CsvOutput;
import io.thermocline.cli.csv.Formulas;
import io.thermocline.cli.text.Display;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.Callable;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code thermocline export}. */
@Command(name = "export", sortOptions = false, description = "Write a table or view to a CSV or TSV file, in UTF-8.")
public final class ExportCommand implements Callable<Integer> {
    enum FileFormat {
        CSV,
        TSV
    }

    private final Streams streams;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table's name, as in SQL.")
    String table = "";

    @Parameters(
            index = "2",
            paramLabel = "FILE",
            description = "The file, which is replaced, or - for standard output.")
    Path file = Streams.STANDARD;

    @Option(
            names = "--format",
            paramLabel = "csv|tsv",
            description = "Default: tsv if FILE ends in .tsv or .tab, else csv.")
    @Nullable
    FileFormat format;

    @Option(names = "--raw", description = "Put no apostrophe before text that a spreadsheet would run as a formula.")
    boolean raw;

    @Option(names = "--bom", description = "Start with a byte-order mark, by which Excel recognises UTF-8.")
    boolean byteOrderMark;

    public ExportCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        boolean toFile = !file.equals(Streams.STANDARD);
        boolean showsBar = streams.isTerminal().test(SystemStream.Error)
                && (toFile || !streams.isTerminal().test(SystemStream.Output));
        long count;
        try (Progress progress = new Progress(streams, showsBar, System::nanoTime);
                SqlDatabase opened = database.openExisting();
                Session session = opened.connect()) {
            String name = TableName.sql(TableName.resolve(table, session));
            if (!toFile) {
                write(session, name, streams.out(), progress);
                return 0;
            }
            try (TargetFile target = TargetFile.create(file)) {
                count = write(session, name, target.writer(), progress);
                target.complete();
            }
        }
        if (!TargetFile.isStream(file)) {
            streams.out()
                    .write("Exported " + Display.count(count, "row") + " to " + Display.printable(file.toString())
                            + ".\n");
        }
        return 0;
    }

    private long write(Session session, String name, Writer out, Progress progress) throws IOException {
        if (progress.isVisible()) {
            try (Result rows = session.execute("SELECT count(*) FROM " + name)) {
                progress.start("Exporting", rows.next() ? (Long) requireNonNull(rows.get(0)) : 0);
            }
        }
        try (Result rows = session.execute("SELECT * FROM " + name)) {
            List<Column> columns = rows.columns();
            out.write(byteOrderMark ? "\uFEFF" : "");
            CsvOutput csv = CsvOutput.forImport(out, separator());
            @Nullable
            String[] fields =
                    columns.stream().map(column -> asText(column.name())).toArray(String[]::new);
            csv.write(fields);
            ZoneId zone = session.zone();
            long count = 0;
            for (; rows.next(); count++) {
                for (int i = 0; i < fields.length; i++) {
                    Object value = rows.get(i);
                    fields[i] = value == null ? null : field(columns.get(i).type(), value, zone);
                }
                csv.write(fields);
                progress.advance(1);
            }
            return count;
        }
    }

    private char separator() {
        boolean tabs = format == null ? file.toString().matches("(?is).*\\.(tsv|tab)") : format == FileFormat.TSV;
        return tabs ? '\t' : ',';
    }

    /** Booleans are spelt out: spreadsheets know true and false, but not t and f. */
    private String field(SqlType type, Object value, ZoneId zone) {
        String text = value instanceof Boolean ? value.toString() : TextForm.format(type, value, zone);
        return type.kind().isText() ? asText(text) : text;
    }

    private String asText(String text) {
        return raw ? text : Formulas.guard(text);
    }
}
