package io.thermocline.cli.shell;

import io.thermocline.cli.csv.CsvOutput;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.io.Writer;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A header line, and a line for each row. Values are exact: they are for programs, and no formula is guarded. */
final class CsvPrinter implements Printer {
    private final List<Column> columns;
    private final ZoneId zone;
    private final CsvOutput csv;
    private boolean started;

    CsvPrinter(List<Column> columns, ZoneId zone, Writer out) {
        this.columns = columns;
        this.zone = zone;
        this.csv = CsvOutput.plain(out);
    }

    @Override
    public void row(@Nullable Object[] values) throws IOException {
        start();
        @Nullable String[] fields = new String[values.length];
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            fields[i] = value == null ? null : TextForm.format(columns.get(i).type(), value, zone);
        }
        csv.write(fields);
    }

    @Override
    public void end() throws IOException {
        start();
    }

    private void start() throws IOException {
        if (!started) {
            started = true;
            csv.write(columns.stream().map(Column::name).toArray(String[]::new));
        }
    }
}
