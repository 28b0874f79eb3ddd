package io.thermocline.cli.csv;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the separator and the header, by reading the start of a file with each separator in turn. */
public final class Sniffer {
    /** As the header's line: the file has no header. */
    public static final int NO_HEADER = 0;

    static final String SEPARATORS = ",;\t|";

    private static final int SAMPLE_CHARS = 1 << 20;
    private static final int SAMPLE_ROWS = 200;
    private static final int MAX_TITLE_ROWS = 50;
    private static final Pattern SEPARATOR_LINE = Pattern.compile("\"?sep=(.)\"?[,;\t]*(?:\r|\n)");

    /** Near enough to a number or a date to be no name. */
    private static final Pattern FIGURE = Pattern.compile("[-+(]?\\d[-+\\d.,:/ T)]*");

    /**
     * What the user has settled.
     *
     * @param headerLine from 1, or {@link #NO_HEADER}
     */
    public record Given(
            @Nullable Character separator, @Nullable Integer headerLine, boolean quotes) {}

    /** The sample under one separator, with the row that would be the header. */
    private record Trial(char separator, List<CsvRow> rows, int headerIndex, long knownNames) {
        CsvRow header() {
            return rows.get(headerIndex);
        }

        long fittingRows() {
            CsvRow header = header();
            return rows.stream()
                    .skip(headerIndex)
                    .filter(row -> row.size() >= header.extent() && row.extent() <= header.size())
                    .count();
        }

        /** The right separator leaves numbers and dates whole. */
        long charsInFigures() {
            return rows.stream()
                    .skip(headerIndex + 1L)
                    .flatMap(Sniffer::figures)
                    .mapToLong(String::length)
                    .sum();
        }
    }

    private static final Comparator<Trial> LIKELIHOOD = Comparator.comparingLong(Trial::knownNames)
            .thenComparing(trial -> trial.header().size() > 1)
            .thenComparingLong(Trial::fittingRows)
            .thenComparingLong(Trial::charsInFigures)
            .thenComparingInt(trial -> -trial.headerIndex())
            .thenComparingInt(trial -> trial.header().size());

    private final String name;
    private final Given given;
    private final Predicate<String> isKnownName;

    /** {@code isKnownName} accepts the headings that name a column of the table, if there is one. */
    public Sniffer(String name, Given given, Predicate<String> isKnownName) {
        this.name = name;
        this.given = given;
        this.isKnownName = isKnownName;
    }

    public Layout layoutOf(Reader text) throws IOException {
        String sample = sample(text);
        Matcher declared = SEPARATOR_LINE.matcher(sample);
        boolean isDeclared = declared.lookingAt() && !declared.group(1).equals("\"");
        String separators =
                given.separator() != null ? given.separator().toString() : isDeclared ? declared.group(1) : SEPARATORS;
        Integer headerLine = given.headerLine();
        long start = headerLine != null && headerLine != NO_HEADER ? headerLine : isDeclared ? 2 : 1;
        Trial best = null;
        SqlException failure = null;
        for (int i = 0; i < separators.length(); i++) {
            List<CsvRow> rows = new ArrayList<>();
            try {
                readRows(sample, separators.charAt(i), start, rows);
            } catch (SqlException e) {
                // The sample may end inside quotes. If the fault is the file's, it is met again when that is read.
                failure = failure == null ? e : failure;
            }
            Trial trial = rows.isEmpty() ? null : trial(separators.charAt(i), rows);
            if (trial != null && (best == null || LIKELIHOOD.compare(trial, best) > 0)) {
                best = trial;
            }
        }
        if (best == null) {
            throw failure != null
                    ? failure
                    : new SqlException(
                            SqlState.BAD_FILE_FORMAT, name + " is empty" + (start > 1 ? " from line " + start : ""));
        }
        return layout(best, lineEnd(sample));
    }

    private Layout layout(Trial trial, String lineEnd) {
        CsvRow header = trial.header();
        if (given.headerLine() == null && trial.knownNames() == 0 && isData(header)) {
            throw new SqlException(
                            SqlState.BAD_FILE_FORMAT,
                            name + ", line " + header.line() + ": this looks like data, and not like a header")
                    .withHint("Use --header 0 if the file has no header, or --header " + header.line()
                            + " if this is it.");
        }
        return new Layout(
                trial.separator(),
                header,
                !Objects.equals(given.headerLine(), NO_HEADER),
                trial.headerIndex() > 0 ? trial.rows().getFirst() : null,
                lineEnd);
    }

    private static String sample(Reader text) throws IOException {
        CharBuffer sample = CharBuffer.allocate(SAMPLE_CHARS);
        int count = 0;
        while (count >= 0 && sample.hasRemaining()) {
            count = text.read(sample);
        }
        return sample.flip().toString();
    }

    private void readRows(String sample, char separator, long start, List<CsvRow> rows) throws IOException {
        try (CsvInput input = new CsvInput(new StringReader(sample), name, separator, given.quotes(), start)) {
            for (CsvRow row = input.next(); row != null && rows.size() < SAMPLE_ROWS; row = input.next()) {
                if (row.extent() > 0 || !rows.isEmpty()) {
                    rows.add(row);
                }
            }
        }
    }

    private Trial trial(char separator, List<CsvRow> rows) {
        int candidates = given.headerLine() != null ? 1 : Math.min(rows.size(), MAX_TITLE_ROWS + 1);
        int index = candidates == 1 ? 0 : headerByShape(rows, candidates);
        for (int i = 0; i < candidates; i++) {
            long more = knownNames(rows.get(i)) - knownNames(rows.get(index));
            // A row of data may hold a column's name by chance, but a header is mostly such names.
            if ((more > 0 || (more == 0 && i < index)) && knownNames(rows.get(i)) * 2 > filled(rows.get(i))) {
                index = i;
            }
        }
        return new Trial(separator, rows, index, knownNames(rows.get(index)));
    }

    /** The first row that spans the table, unless that is data: then the header is above it, and too short. */
    private static int headerByShape(List<CsvRow> rows, int candidates) {
        int size = commonestSize(rows);
        int width = rows.stream()
                .filter(row -> row.size() == size)
                .mapToInt(CsvRow::extent)
                .max()
                .orElseThrow();
        int fullest = 0;
        for (int i = 0; i < candidates; i++) {
            CsvRow row = rows.get(i);
            boolean headerFollows = isApart(rows, i + 1)
                    && !isApart(rows, i + 2)
                    && isNamesAboveFigures(rows, i + 1)
                    && filled(rows.get(i + 1)) == width;
            if (spans(row, size, width) && !headerFollows) {
                boolean sparseAbove = filled(rows.get(fullest)) * 2 <= width;
                return isNamesAboveFigures(rows, i) || ((sparseAbove || isApart(rows, i)) && !isData(row))
                        ? i
                        : fullest;
            }
            fullest = filled(row) > filled(rows.get(fullest)) ? i : fullest;
        }
        return fullest;
    }

    /** Whether an empty row comes before this one. */
    private static boolean isApart(List<CsvRow> rows, int index) {
        return index > 0
                && index < rows.size()
                && rows.get(index).line() > rows.get(index - 1).lineOf(CsvInput.MAX_FIELDS) + 1;
    }

    private static boolean isNamesAboveFigures(List<CsvRow> rows, int index) {
        return index + 1 < rows.size()
                && figures(rows.get(index)).findAny().isEmpty()
                && figures(rows.get(index + 1)).findAny().isPresent();
    }

    private static boolean spans(CsvRow row, int size, int width) {
        boolean isLabel = row.extent() == 2
                && row.stripped(0).endsWith(":")
                && !row.stripped(1).endsWith(":");
        // The first column often has no heading.
        int named = filled(row) + (row.stripped(0).isEmpty() ? 1 : 0);
        return row.extent() >= width && row.extent() <= size && named * 3 > width * 2 && !isLabel;
    }

    /** Of sizes that are equally common, that of the later row. */
    private static int commonestSize(List<CsvRow> rows) {
        Map<Integer, Integer> counts = new HashMap<>();
        int commonest = 0;
        for (CsvRow row : rows) {
            if (counts.merge(row.size(), 1, Integer::sum) >= counts.getOrDefault(commonest, 0)) {
                commonest = row.size();
            }
        }
        return commonest;
    }

    /** Years and dates do head columns, but not the first. */
    private static boolean isData(CsvRow row) {
        return FIGURE.matcher(row.stripped(0)).matches();
    }

    private long knownNames(CsvRow row) {
        return cells(row).distinct().filter(isKnownName).count();
    }

    private static int filled(CsvRow row) {
        return (int) cells(row).count();
    }

    private static Stream<String> figures(CsvRow row) {
        return cells(row).filter(FIGURE.asMatchPredicate());
    }

    private static Stream<String> cells(CsvRow row) {
        return row.fields().stream().map(CsvRow::strip).filter(cell -> !cell.isEmpty());
    }

    private static String lineEnd(String sample) {
        boolean inQuotes = false;
        for (int i = 0; i < sample.length(); i++) {
            char c = sample.charAt(i);
            inQuotes ^= c == '"';
            if (!inQuotes && (c == '\n' || c == '\r')) {
                return sample.startsWith("\r\n", i) ? "\r\n" : String.valueOf(c);
            }
        }
        return "\n";
    }
}
