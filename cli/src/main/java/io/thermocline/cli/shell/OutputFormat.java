package io.thermocline.cli.shell;

import io.thermocline.sql.session.Column;
import java.io.Writer;
import java.time.ZoneId;
import java.util.List;

/** The values of {@code --format}. */
enum OutputFormat {
    TABLE,
    CSV,
    JSON;

    Printer printer(List<Column> columns, ZoneId zone, Writer out) {
        return switch (this) {
            case TABLE -> new TablePrinter(columns, zone, out);
            case CSV -> new CsvPrinter(columns, zone, out);
            case JSON -> new JsonPrinter(columns, zone, out);
        };
    }
}
