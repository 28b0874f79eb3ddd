package io.thermocline.cli.shell;

import static java.util.stream.Collectors.joining;

import io.thermocline.cli.text.Display;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.io.Writer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Aligned columns, with numbers to the right. A value's line breaks show as a plus at the column's edge.
 *
 * <p>Widths come from the rows that are held back, a batch at a time. So a result of any size streams, and a later
 * batch may widen a column.
 */
final class TablePrinter implements Printer {
    static final int BATCH_ROWS = 1000;
    private static final int BATCH_CHARS = 1 << 20;

    /** One huge value is not worth padding every other row to match. */
    private static final int MAX_PADDED_WIDTH = 1000;

    private final List<Column> columns;
    private final ZoneId zone;
    private final Writer out;
    private final int[] widths;
    private final List<List<List<String>>> held = new ArrayList<>();
    private long heldChars;
    private @Nullable List<List<String>> header;

    TablePrinter(List<Column> columns, ZoneId zone, Writer out) {
        this.columns = columns;
        this.zone = zone;
        this.out = out;
        this.widths = new int[columns.size()];
        this.header = IntStream.range(0, widths.length)
                .mapToObj(i -> measure(i, columns.get(i).name()))
                .toList();
    }

    @Override
    public void row(@Nullable Object[] values) throws IOException {
        List<List<String>> cells = new ArrayList<>(values.length);
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            cells.add(measure(
                    i, value == null ? "" : TextForm.format(columns.get(i).type(), value, zone)));
        }
        held.add(cells);
        if (held.size() >= BATCH_ROWS || heldChars >= BATCH_CHARS) {
            end();
        }
    }

    /** Prints what is held. */
    @Override
    public void end() throws IOException {
        if (header != null) {
            print(header, true);
            out.write(Arrays.stream(widths)
                    .mapToObj(width -> "-".repeat(width + 2))
                    .collect(joining("+", "", "\n")));
            header = null;
        }
        for (List<List<String>> cells : held) {
            print(cells, false);
        }
        held.clear();
        heldChars = 0;
    }

    /** Splits a value into the lines that are shown, and makes room for them. */
    private List<String> measure(int column, String text) {
        List<String> lines = text.indexOf('\n') < 0
                ? List.of(Display.printable(text))
                : Arrays.stream(text.split("\n", -1)).map(Display::printable).toList();
        for (String line : lines) {
            widths[column] = Math.max(widths[column], Math.min(Display.width(line), MAX_PADDED_WIDTH));
        }
        heldChars += text.length() + 16;
        return lines;
    }

    private void print(List<List<String>> cells, boolean centred) throws IOException {
        int height = cells.stream().mapToInt(List::size).max().orElse(0);
        for (int line = 0; line < height; line++) {
            StringBuilder shown = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                List<String> cell = cells.get(i);
                String text = line < cell.size() ? cell.get(line) : "";
                int spare = Math.max(0, widths[i] - Display.width(text));
                int left = centred ? spare / 2 : columns.get(i).type().kind().isNumber() ? spare : 0;
                shown.append(i == 0 ? " " : "| ").repeat(' ', left).append(text).repeat(' ', spare - left);
                shown.append(line + 1 < cell.size() ? '+' : ' ');
            }
            out.append(shown.toString().stripTrailing()).append('\n');
        }
    }
}
