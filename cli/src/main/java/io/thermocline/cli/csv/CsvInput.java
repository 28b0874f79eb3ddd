package io.thermocline.cli.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Texts;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads records one at a time. Any line end will do. */
public final class CsvInput implements Closeable {
    /** As many as a spreadsheet has columns. */
    static final int MAX_FIELDS = 16_384;

    /** A quote that is never closed must fail before it has drawn the whole file into the heap. */
    private static final int MAX_ROW_CHARS =
            (int) Math.min(4L * Texts.MAX_LENGTH, Runtime.getRuntime().maxMemory() / 16);

    /**
     * FastCSV takes the end of the input for a closing quote. So a last line is added, and a field that swallows it was
     * not closed. Half a surrogate pair cannot come from a decoder.
     */
    private static final char END = '\uDFFF';

    private static final char NO_QUOTE = '\uDFFE';

    private final String name;
    private final RowBuilder builder = new RowBuilder();
    private final CsvReader<CsvRow> reader;
    private final Iterator<CsvRow> rows;
    private final long skippedLines;

    /** Starts at {@code firstLine}. What is above it need not be CSV. */
    public CsvInput(Reader text, String name, char separator, boolean quotes, long firstLine) throws IOException {
        this.name = name;
        this.skippedLines = firstLine - 1;
        BufferedReader buffered = new BufferedReader(text);
        skipLines(buffered, skippedLines);
        this.reader = CsvReader.builder()
                .fieldSeparator(separator)
                .quoteCharacter(quotes ? '"' : NO_QUOTE)
                // This also selects FastCSV's relaxed parser. The strict one of 4.1.0 can lose a field that has a lone
                // CR.
                .trimWhitespacesAroundQuotes(true)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(MAX_ROW_CHARS)
                .build(builder, new WithLastLine(buffered));
        this.rows = reader.iterator();
    }

    private static void skipLines(BufferedReader text, long count) throws IOException {
        for (long left = count; left > 0; ) {
            int c = text.read();
            if (c == '\r') {
                text.mark(1);
                if (text.read() != '\n') {
                    text.reset();
                }
            }
            left = c < 0 ? 0 : c == '\r' || c == '\n' ? left - 1 : left;
        }
    }

    /** The next record that is not {@linkplain CsvRow#isEmpty empty}, or null at the end. */
    public @Nullable CsvRow next() throws IOException {
        try {
            while (rows.hasNext()) {
                CsvRow row = rows.next();
                String last = row.fields().getLast();
                if (last.length() == 1 && last.charAt(0) == END) {
                    return null;
                } else if (!row.isEmpty()) {
                    return row;
                }
            }
            return null;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (CsvParseException e) {
            throw explain(e.getCause() == null ? e : e.getCause());
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private SqlException explain(Throwable cause) {
        if (cause instanceof SqlException known) {
            return known;
        } else if (String.valueOf(cause.getMessage()).contains("after closing quote")) {
            return builder.error(SqlState.BAD_FILE_FORMAT, "text follows the closing quote")
                    .withHint("A quote inside quotes is written twice. If the file's quotes are plain text, use"
                            + " --no-quotes.");
        } else if (cause instanceof CsvParseException) {
            return builder.tooLong();
        }
        throw new IllegalStateException(cause);
    }

    private final class RowBuilder extends AbstractBaseCsvCallbackHandler<CsvRow> {
        private CsvRow row = new CsvRow(1, List.of(), new BitSet());
        private long chars;

        @Override
        protected void handleBegin(long line) {
            row = new CsvRow(skippedLines + line, new ArrayList<>(row.size()), new BitSet());
            chars = 0;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            chars += length;
            if (quoted
                    && length > 0
                    && buffer[offset + length - 1] == END
                    && endsWithLastLine(buffer, offset, length)) {
                throw error(SqlState.BAD_FILE_FORMAT, "this quote is never closed")
                        .withHint("The file may be cut short. If its quotes are plain text, use --no-quotes.");
            } else if (index >= MAX_FIELDS) {
                throw error(SqlState.TOO_MANY_COLUMNS, "a row has at most " + MAX_FIELDS + " fields");
            } else if (chars > MAX_ROW_CHARS) {
                throw tooLong();
            }
            row.fields().add(new String(buffer, offset, length));
            if (quoted) {
                row.quoted().set(index);
            }
        }

        /** After anything but a line feed, {@link #END} is the second half of a real pair. */
        private static boolean endsWithLastLine(char[] buffer, int offset, int length) {
            return length > 1 && buffer[offset + length - 2] == '\n';
        }

        @Override
        protected CsvRow buildRecord() {
            return row;
        }

        SqlException tooLong() {
            return error(SqlState.LIMIT_EXCEEDED, "the row is longer than " + MAX_ROW_CHARS + " characters")
                    .withHint("Look for a quote that is not closed. A row may take a sixteenth of the Java heap.");
        }

        SqlException error(SqlState state, String problem) {
            return new SqlException(
                    state, name + ", line " + row.lineOf(row.size()) + ", column " + (row.size() + 1) + ": " + problem);
        }
    }

    private static final class WithLastLine extends Reader {
        private final Reader text;
        private final Reader lastLine = new StringReader("\n" + END);

        WithLastLine(Reader text) {
            this.text = text;
        }

        @Override
        public int read(char[] target, int offset, int length) throws IOException {
            int count = text.read(target, offset, length);
            return count >= 0 ? count : lastLine.read(target, offset, length);
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }
}
