package io.thermocline.sql.copy;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.CopyFormat;
import io.thermocline.sql.type.Texts;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits the text of {@code COPY FROM} into rows and fields. */
public final class CopyReader {
    private static final int END = -1;
    private static final int BUFFER_CHARS = 16 * 1024;

    private final Reader text;
    private final CopyFormat format;
    private final List<String> columns;
    private final boolean[] neverNull;
    private final boolean[] nullIfQuoted;
    private final char[] buffer = new char[BUFFER_CHARS];
    private final StringBuilder field = new StringBuilder();
    private int next;
    private int limit;
    private boolean afterReturn;
    private long line;
    private long rowChars;

    /** Whether the last field had quotes in CSV, or a backslash in text. */
    private boolean marked;

    public CopyReader(Reader text, CopyFormat format, List<String> columns) {
        this.text = text;
        this.format = format;
        this.columns = columns;
        this.neverNull = format.forcedAmong(CopyFormat.Force.NOT_NULL, columns);
        this.nullIfQuoted = format.forcedAmong(CopyFormat.Force.NULL, columns);
    }

    /** Refuses options that name other columns. */
    public static void requireValid(CopyFormat format, List<String> columns) {
        format.forced().keySet().forEach(option -> format.forcedAmong(option, columns));
    }

    /** The number of the last row, from 1, counting a header. */
    long line() {
        return line;
    }

    /** Fills the first places of {@code row}, or returns false at the end of the text or at an end marker. */
    boolean next(@Nullable Object[] row) throws IOException {
        if (line == 0 && format.header() != CopyFormat.Header.NONE && !header(row)) {
            return false;
        }
        return read(row, true);
    }

    private boolean header(@Nullable Object[] row) throws IOException {
        boolean matches = format.header() == CopyFormat.Header.MATCH;
        if (!read(row, matches)) {
            return false;
        }
        for (int i = 0; matches && i < columns.size(); i++) {
            if (!columns.get(i).equals(row[i])) {
                throw malformed("column name mismatch in header line field " + (i + 1) + ": got \"" + row[i]
                        + "\", expected \"" + columns.get(i) + "\"");
            }
        }
        return true;
    }

    private boolean read(@Nullable Object[] row, boolean keeps) throws IOException {
        line++;
        if (afterReturn && peek() == '\n') {
            next++;
        }
        if (peek() == END) {
            return false;
        }
        rowChars = 0;
        int count = 0;
        int after;
        do {
            after = format.csv() ? readCsvField() : readTextField();
            boolean wholeLine = count == 0 && after != format.delimiter();
            if (wholeLine && !(marked && format.csv()) && Escapes.END_MARKER.contentEquals(field)) {
                return false;
            }
            if (keeps && count < columns.size()) {
                row[count] = value(count);
            } else if (keeps && !(wholeLine && field.isEmpty())) {
                throw malformed("extra data after last expected column");
            }
            count++;
        } while (after == format.delimiter());
        afterReturn = after == '\r';
        if (keeps && count < columns.size()) {
            throw malformed("missing data for column \"" + columns.get(count) + "\"");
        }
        return true;
    }

    private @Nullable String value(int column) throws CharacterCodingException {
        boolean spellsNull = format.nullText().contentEquals(field);
        if (format.csv()) {
            return spellsNull && (marked ? nullIfQuoted[column] : !neverNull[column]) ? null : field.toString();
        }
        return spellsNull ? null : marked ? Escapes.undo(field.toString()) : field.toString();
    }

    /** Leaves the backslashes in, and returns what ended the field. */
    private int readTextField() throws IOException {
        field.setLength(0);
        marked = false;
        int c = take();
        for (; !endsField(c); c = take()) {
            field.append((char) c);
            if (c == '\\' && peek() != END) {
                marked = true;
                field.append((char) take());
            }
        }
        return c;
    }

    private int readCsvField() throws IOException {
        field.setLength(0);
        marked = false;
        int c = take();
        for (; !endsField(c); c = take()) {
            if (c == format.quote()) {
                marked = true;
                readQuoted();
            } else {
                field.append((char) c);
            }
        }
        return c;
    }

    private void readQuoted() throws IOException {
        for (int c = take(); c != END; c = take()) {
            if (c == format.escape() && (peek() == format.quote() || peek() == format.escape())) {
                field.append((char) take());
            } else if (c == format.quote()) {
                return;
            } else {
                field.append((char) c);
            }
        }
        throw malformed("unterminated CSV quoted field");
    }

    private boolean endsField(int c) {
        return c == format.delimiter() || c == '\n' || c == '\r' || c == END;
    }

    private int take() throws IOException {
        int c = peek();
        next += c == END ? 0 : 1;
        return c;
    }

    private int peek() throws IOException {
        while (next == limit) {
            rowChars += limit;
            if (rowChars > Texts.MAX_LENGTH) {
                throw new SqlException(
                        SqlState.LIMIT_EXCEEDED, "a row of COPY is longer than " + Texts.MAX_LENGTH + " characters");
            }
            limit = text.read(buffer);
            next = 0;
        }
        return limit < 0 ? END : buffer[next];
    }

    private static SqlException malformed(String message) {
        return new SqlException(SqlState.BAD_FILE_FORMAT, message);
    }
}
