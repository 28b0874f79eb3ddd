package io.thermocline.cli.csv;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Writes records, each ended by LF. NULL is an empty field, and the empty string is {@code ""}. */
public final class CsvOutput {
    private final CsvWriter writer;
    private final boolean forImport;
    private boolean markingNull;

    private CsvOutput(Writer out, char separator, boolean forImport) {
        this.forImport = forImport;
        this.writer = CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteEmpty(int line, int index) {
                        return true;
                    }

                    @Override
                    public boolean quoteValue(int line, int index, String value) {
                        return forImport && !markingNull && needsProtection(value);
                    }
                })
                .build(out);
    }

    /** Quotes only what CSV itself needs quoted. */
    public static CsvOutput plain(Writer out) {
        return new CsvOutput(out, ',', false);
    }

    /** Also protects what {@link Sniffer} could misjudge or an import would tidy up. */
    public static CsvOutput forImport(Writer out, char separator) {
        return new CsvOutput(out, separator, true);
    }

    public void write(@Nullable String[] fields) throws IOException {
        try {
            if (!forImport || !allNull(fields)) {
                writer.writeRecord(fields);
                return;
            }
            markingNull = true;
            @Nullable String[] marked = fields.clone();
            marked[0] = CsvRow.NULL_MARK;
            writer.writeRecord(marked);
            markingNull = false;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private static boolean allNull(@Nullable String[] fields) {
        for (String field : fields) {
            if (field != null) {
                return false;
            }
        }
        return fields.length > 0;
    }

    /** A spreadsheet may split at any separator, and would run a formula that followed one outside quotes. */
    static boolean needsProtection(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (Sniffer.SEPARATORS.indexOf(value.charAt(i)) >= 0) {
                return true;
            }
        }
        return CsvRow.strip(value).length() < value.length()
                || value.equals(CsvRow.NULL_MARK)
                || value.startsWith("sep=");
    }

    /** Whether a field that was read in quotes had need of them. */
    public static boolean needsQuotes(String value) {
        return value.isEmpty()
                || value.startsWith("#")
                || value.chars().anyMatch(c -> c == '"' || c == '\r' || c == '\n')
                || needsProtection(value);
    }
}
