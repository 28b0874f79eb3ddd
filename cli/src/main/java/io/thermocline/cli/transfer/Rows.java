package io.thermocline.cli.transfer;

import io.thermocline.cli.csv.CsvInput;
import io.thermocline.cli.csv.CsvRow;
import io.thermocline.cli.csv.Formulas;
import io.thermocline.cli.csv.Layout;
import io.thermocline.cli.text.Display;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the rows below the header, and the text that each field stands for. */
final class Rows implements Closeable {
    private static final String FENCE = "```";

    private final String file;
    private final Layout layout;
    private final ImportOptions options;
    private final CsvInput input;

    Rows(SourceFile source, Layout layout, ImportOptions options) throws IOException {
        this.file = source.name();
        this.layout = layout;
        this.options = options;
        this.input = new CsvInput(
                source.read(),
                file,
                layout.separator(),
                !options.noQuotes,
                layout.first().line());
        if (layout.hasHeader()) {
            input.next();
        }
    }

    /** Null at the end. A separator at the end of a line is harmless; any other change in width is an error. */
    @Nullable
    CsvRow next() throws IOException {
        CsvRow row = input.next();
        while (row != null && isClosingFence(row)) {
            row = input.next();
        }
        CsvRow first = layout.first();
        if (row == null
                || row.size() == first.size()
                || (row.size() >= first.extent() && row.extent() <= first.size())) {
            return row;
        }
        throw new SqlException(
                        SqlState.BAD_FILE_FORMAT,
                        file + ", line " + row.line() + ": the row has " + Display.count(row.size(), "field") + ", but "
                                + (layout.hasHeader() ? "the header on line " : "line ") + first.line() + " has "
                                + first.size())
                .withDetail(
                        "The row is: " + Display.excerpt(String.join(String.valueOf(layout.separator()), row.fields())))
                .withHint(
                        row.size() > first.size()
                                ? "A value that holds the separator needs double quotes. --separator and --header"
                                        + " override what was detected."
                                : "--separator and --header override what was detected.");
    }

    /** A table that was copied out of Markdown has its opening fence as a title. */
    private boolean isClosingFence(CsvRow row) {
        return layout.title() != null
                && layout.title().stripped(0).startsWith(FENCE)
                && row.fields().equals(List.of(FENCE));
    }

    /** For a column of text, where quotes keep blanks, and may tell the empty string from NULL. */
    @Nullable
    String text(CsvRow row, int index, boolean quotesRuleOutNull) {
        if (index >= row.size()) {
            return null;
        }
        boolean quoted = row.isQuoted(index);
        String text = quoted || options.raw ? row.fields().get(index) : row.stripped(index);
        if (!(quoted && quotesRuleOutNull) && isNull(text)) {
            return null;
        } else if (options.raw) {
            return text;
        }
        // Whatever changed the file's line ends changed those inside its values too.
        return Formulas.unguard(quoted && !layout.lineEnd().equals("\n") ? text.replace(layout.lineEnd(), "\n") : text);
    }

    /** For any other column, where quotes mean nothing. */
    @Nullable
    String value(CsvRow row, int index) {
        String text = row.stripped(index);
        return isNull(text) ? null : text;
    }

    private boolean isNull(String text) {
        return text.isEmpty() || text.equals(CsvRow.NULL_MARK) || options.nulls.contains(text);
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
