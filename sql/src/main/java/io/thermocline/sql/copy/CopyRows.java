package io.thermocline.sql.copy;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.TableFunction;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one {@code COPY FROM}. They wait on a tape as text, each followed by the number of its line. */
public final class CopyRows {
    private static final int MAX_QUOTED_CHARS = 100;

    private final String table;
    private List<String> columnNames = List.of();
    private @Nullable RowTape tape;

    /** That of the row which is being inserted, or 0. */
    private long line;

    public CopyRows(String table) {
        this.table = table;
    }

    /** Known once the statement has been compiled. */
    public List<String> columnNames() {
        return columnNames;
    }

    public List<SqlType> tapeTypes() {
        return Stream.concat(columnNames.stream().map(_ -> SqlType.TEXT), Stream.of(SqlType.BIGINT))
                .toList();
    }

    public void record(CopyReader reader, RowTape target, Runnable poll) throws IOException {
        @Nullable Object[] row = new Object[columnNames.size() + 1];
        try {
            while (reader.next(row)) {
                poll.run();
                row[columnNames.size()] = reader.line();
                target.add(row);
            }
        } catch (CharacterCodingException e) {
            throw new SqlException(SqlState.INVALID_CHARACTER, "invalid byte sequence for the encoding")
                    .withContext(placeOf(reader.line()) + " or soon after");
        } catch (SqlException e) {
            throw e.withContext(placeOf(reader.line()));
        }
        tape = target;
    }

    /** The rows in the types of the columns. */
    public TableFunction.Rows into(List<ColumnDef> columns) {
        List<String> names = columns.stream().map(ColumnDef::name).toList();
        if (tape != null && !names.equals(columnNames)) {
            throw new SqlException(
                    SqlState.OBJECT_IN_USE, "the columns of \"" + table + "\" were changed while its rows arrived");
        }
        columnNames = names;
        return (_, environment) -> {
            RowTape recorded = requireNonNull(tape);
            RowTape.Reader reader = recorded.reader();
            return new Iterator<>() {
                private long index;

                @Override
                public boolean hasNext() {
                    line = 0;
                    return index < recorded.size();
                }

                @Override
                public @Nullable Object[] next() {
                    return typed(reader.get(index++), columns, environment);
                }
            };
        };
    }

    private @Nullable Object[] typed(@Nullable Object[] texts, List<ColumnDef> columns, Environment environment) {
        line = (Long) requireNonNull(texts[columns.size()]);
        @Nullable Object[] values = new Object[columns.size()];
        for (int i = 0; i < values.length; i++) {
            if (texts[i] instanceof String text) {
                try {
                    values[i] = TextForm.parse(columns.get(i).type(), text, environment);
                } catch (SqlException e) {
                    String shown = text.length() > MAX_QUOTED_CHARS
                            ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_CHARS / 2)) + "..."
                            : text;
                    throw e.withContext(
                            placeOf(line) + ", column " + columns.get(i).name() + ": \"" + shown + "\"");
                }
            }
        }
        return values;
    }

    /** Adds the line to an error of the insertion. */
    public SqlException placed(SqlException error) {
        return line == 0 || error.context() != null ? error : error.withContext(placeOf(line));
    }

    private String placeOf(long number) {
        return "COPY " + table + ", line " + number;
    }
}
