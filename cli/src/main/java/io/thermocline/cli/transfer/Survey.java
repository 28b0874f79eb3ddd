package io.thermocline.cli.transfer;

import io.thermocline.cli.csv.CsvOutput;
import io.thermocline.cli.csv.CsvRow;
import io.thermocline.cli.csv.Layout;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The first pass over a file.
 *
 * @param quotesEverything whether the file's writer quoted all fields alike, so that its {@code ""} says nothing
 * @param total the line of a last row that seems to sum up the others, or 0
 */
record Survey(boolean quotesEverything, long total) {
    private static final Pattern TOTAL =
            Pattern.compile("(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal):?", Pattern.CASE_INSENSITIVE);

    /** Shows every value to the survey of its column. */
    static Survey of(Rows rows, Layout layout, List<ColumnSurvey> columns) throws IOException {
        CsvRow first = layout.first();
        boolean allQuoted = isAllQuoted(first) && !first.fields().stream().allMatch(CsvOutput::needsQuotes);
        CsvRow last = null;
        for (CsvRow row = rows.next(); row != null; row = rows.next()) {
            for (ColumnSurvey column : columns) {
                String text = rows.value(row, column.field.index());
                if (text != null) {
                    column.add(row.lineOf(column.field.index()), text);
                }
            }
            allQuoted = allQuoted && isAllQuoted(row);
            last = row;
        }
        return new Survey(
                allQuoted && layout.hasHeader(),
                last != null && TOTAL.matcher(last.stripped(0)).matches() ? last.line() : 0);
    }

    private static boolean isAllQuoted(CsvRow row) {
        return row.quoted().cardinality() == row.size();
    }
}
