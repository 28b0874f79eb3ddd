package io.thermocline.sql.dump;

import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.type.Literals;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.ZoneOffset;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a dump as text. */
public final class Script implements Sink {
    private static final int ROWS_PER_INSERT = 1000;
    private static final int CHARS_PER_INSERT = 1 << 20;
    private static final String PIECES = "pg_temp.dump_pieces";

    private final Writer out;
    private final Consumer<String> notes;
    private final int maxRowChars;

    public Script(Writer out, Consumer<String> notes) {
        this(out, notes, Parser.MAX_TEXT_LENGTH / 8);
    }

    /** A row with more text than {@code maxRowChars} is put together from pieces, so that no statement is too long. */
    Script(Writer out, Consumer<String> notes, int maxRowChars) {
        this.out = out;
        this.notes = notes;
        this.maxRowChars = maxRowChars;
        write("-- A Thermocline database. Load it into a new one with: thermocline sql DIR -f FILE\n");
    }

    @Override
    public void statement(Subject subject, String sql) {
        write(sql + ";\n");
    }

    @Override
    public Rows rows(Subject subject, String insert, List<SqlType> types) {
        return new Inserts(insert, types);
    }

    @Override
    public void unreadable(Subject subject, RuntimeException failure) {
        throw failure;
    }

    @Override
    public void note(String message) {
        notes.accept(message);
    }

    private void write(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private final class Inserts implements Rows {
        private final String insert;
        private final List<SqlType> types;
        private int rows;
        private long chars;

        Inserts(String insert, List<SqlType> types) {
            this.insert = insert;
            this.types = types;
        }

        @Override
        public void add(@Nullable Object[] values) {
            List<String> literals = IntStream.range(0, values.length)
                    .mapToObj(i -> Literals.of(types.get(i), values[i], ZoneOffset.UTC))
                    .toList();
            long length = literals.stream().mapToLong(String::length).sum();
            if (length > maxRowChars) {
                close();
                addInPieces(values);
                return;
            }
            write(rows == 0 ? insert + "\n    " : ",\n    ");
            write(literals.isEmpty() ? "" : "(" + String.join(", ", literals) + ")");
            chars += length;
            if (++rows == ROWS_PER_INSERT || chars > CHARS_PER_INSERT || literals.isEmpty()) {
                close();
            }
        }

        private void addInPieces(@Nullable Object[] values) {
            write("CREATE TABLE " + PIECES + " (place integer, start integer, piece text);\n");
            StringJoiner row = new StringJoiner(",\n    ", " (", ");\n");
            for (int i = 0; i < values.length; i++) {
                Object value = values[i];
                if (value != null) {
                    writePieces(i, TextForm.format(types.get(i), value, ZoneOffset.UTC));
                }
                row.add("(SELECT string_agg(piece, '' ORDER BY start) FROM " + PIECES + " WHERE place = " + i + ")::"
                        + types.get(i));
            }
            write(insert + row + "DROP TABLE " + PIECES + ";\n");
        }

        private void writePieces(int place, String text) {
            int start = 0;
            do {
                int end = (int) Math.min(text.length(), (long) start + maxRowChars);
                end += end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
                write("INSERT INTO " + PIECES + " VALUES (" + place + ", " + start + ", "
                        + Literals.quote(text.substring(start, end)) + ");\n");
                start = end;
            } while (start < text.length());
        }

        @Override
        public void close() {
            if (rows > 0) {
                write(";\n");
            }
            rows = 0;
            chars = 0;
        }
    }
}
