package io.thermocline.cli.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.SqlType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Inserts rows, one statement each, so that an error has its line.
 *
 * <p>A row may refer to a later row of the same file. Such rows wait in a temporary table, and go in at the end in one
 * statement, whose foreign keys are checked when all of them are there.
 */
final class Loader {
    private static final String WAITING = "pg_temp.rows_awaiting_import";

    private final Session session;
    private final TableDef table;
    private final List<ColumnDef> columns;
    private final List<Field> fields;
    private final SqlType[] types;
    private final String insertInto;
    private final Prepared insert;
    private @Nullable Prepared postpone;

    Loader(Session session, TableDef table, List<Target> targets) {
        this.session = session;
        this.table = table;
        this.columns = targets.stream().map(Target::column).toList();
        this.fields = targets.stream().map(Target::field).toList();
        this.types = columns.stream().map(ColumnDef::type).toArray(SqlType[]::new);
        this.insertInto = "INSERT INTO " + TableName.sql(table, session) + " ("
                + list(i -> Identifiers.quote(columns.get(i).name())) + ") OVERRIDING SYSTEM VALUE ";
        this.insert = session.prepare(insertInto + "VALUES (" + list(i -> "$" + (i + 1)) + ")");
    }

    void insert(long line, @Nullable Object[] values) {
        try {
            insert.execute(types, values).close();
        } catch (SqlException e) {
            if (!lacksRowOfSameTable(e)) {
                throw placed(line, e);
            }
            postpone(line, values);
        }
    }

    void finish() {
        if (postpone != null) {
            try {
                session.execute(insertInto + "SELECT " + list(i -> "c" + i) + " FROM " + WAITING)
                        .close();
            } catch (SqlException e) {
                throw placedAmongWaiting(e);
            }
        }
        columns.forEach(this::advanceSequence);
    }

    private boolean lacksRowOfSameTable(SqlException error) {
        return error.state() == SqlState.FOREIGN_KEY_VIOLATION
                && table.foreignKeys().stream()
                        .anyMatch(key ->
                                key.parentId() == table.id() && key.name().equals(error.constraint()));
    }

    private void postpone(long line, @Nullable Object[] values) {
        if (postpone == null) {
            session.execute("CREATE TEMPORARY TABLE " + WAITING + " (line bigint PRIMARY KEY, "
                            + list(i -> "c" + i + " " + types[i]) + ")")
                    .close();
            postpone = session.prepare("INSERT INTO " + WAITING + " VALUES ($" + (types.length + 1) + ", "
                    + list(i -> "$" + (i + 1)) + ")");
        }
        SqlType[] typesAndLine = Arrays.copyOf(types, types.length + 1);
        @Nullable Object[] valuesAndLine = Arrays.copyOf(values, values.length + 1);
        typesAndLine[types.length] = SqlType.BIGINT;
        valuesAndLine[values.length] = line;
        postpone.execute(typesAndLine, valuesAndLine).close();
    }

    /** The culprit is the row that fails in the same words when it is tried alone. */
    private SqlException placedAmongWaiting(SqlException error) {
        try (Result waiting =
                session.execute("SELECT " + list(i -> "c" + i) + ", line FROM " + WAITING + " ORDER BY line")) {
            while (waiting.next()) {
                try {
                    insert.execute(
                                    types,
                                    IntStream.range(0, types.length)
                                            .mapToObj(waiting::get)
                                            .toArray())
                            .close();
                } catch (SqlException alone) {
                    if (alone.state() == error.state() && Objects.equals(alone.detail(), error.detail())) {
                        return placed((Long) requireNonNull(waiting.get(types.length)), error);
                    }
                }
            }
        }
        return Field.placed(fields.getFirst().file(), error);
    }

    private SqlException placed(long line, SqlException error) {
        List<String> blamed = blamedColumns(error);
        for (int i = 0; i < columns.size(); i++) {
            if (blamed.equals(List.of(columns.get(i).name()))) {
                return Field.placed(fields.get(i).place(line), error);
            }
        }
        if (error.state() == SqlState.NOT_NULL_VIOLATION) {
            error.withHint("The file has no column \"" + error.column() + "\".");
        }
        return Field.placed(fields.getFirst().file() + ", line " + line, error);
    }

    private List<String> blamedColumns(SqlException error) {
        if (error.column() != null) {
            return List.of(error.column());
        }
        Stream<List<Integer>> keys = Stream.concat(
                table.indexes().stream()
                        .filter(index -> index.name().equals(error.constraint()))
                        .map(IndexDef::columns),
                table.foreignKeys().stream()
                        .filter(key -> key.name().equals(error.constraint()))
                        .map(ForeignKeyDef::columns));
        return Stream.concat(
                        keys.flatMap(List::stream)
                                .map(number -> table.columns().get(number).name()),
                        table.checks().stream()
                                .filter(check -> check.name().equals(error.constraint()))
                                .flatMap(check -> check.columnNames().stream()))
                .toList();
    }

    /** Otherwise the next INSERT would draw a number that the file has just used. */
    private void advanceSequence(ColumnDef column) {
        SequenceDef sequence = session.dictionary().sequenceOwnedBy(table.id(), column.number());
        if (sequence == null
                || sequence.increment() < 0
                || !column.type().kind().isInteger()) {
            return;
        }
        String name = "'" + TableName.sql(sequence, session).replace("'", "''") + "'";
        String highest =
                "SELECT max(" + Identifiers.quote(column.name()) + ") AS n FROM " + TableName.sql(table, session);
        session.execute("SELECT setval(" + name + ", greatest(n + " + sequence.increment() + "::bigint, nextval(" + name
                        + ")), false) FROM (" + highest + ") AS highest WHERE n <= "
                        + (sequence.maximum() - sequence.increment()))
                .next();
    }

    private String list(IntFunction<String> item) {
        return IntStream.range(0, columns.size()).mapToObj(item).collect(joining(", "));
    }
}
