package io.thermocline.jdbc;

import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.Result;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a statement's generated keys, over all rows of a batch. */
final class GeneratedKeys {
    private final JdbcConnection connection;

    // Kept from one execution to the next, for as long as these two stay the same.
    private KeyRequest request = KeyRequest.none();
    private List<Column> returned = List.of();
    private int[] picked = {};
    private Header header = new Header(List.of());

    private @Nullable TapeCursor rows;
    private @Nullable JdbcResultSet resultSet;

    GeneratedKeys(JdbcConnection connection) {
        this.connection = connection;
    }

    /** Fails if the step asks for a column that its table lacks. */
    void check(Script.Step step, Parameters parameters) throws SQLException {
        if (step.keys().namesColumns()) {
            choose(step.keys(), parameters.describe(step).columns());
        }
    }

    private void choose(KeyRequest wanted, List<Column> columns) throws SQLException {
        if (wanted.equals(request) && columns.equals(returned)) {
            return;
        }
        picked = wanted.pick(columns);
        request = wanted;
        returned = columns;
        header = new Header(Arrays.stream(picked).mapToObj(columns::get).toList());
        // A result set has one shape, so of statements on different tables the last one's keys are kept.
        clear();
    }

    /** Reads the result to its end, and returns the number of its rows. */
    long add(KeyRequest wanted, Result result) throws SQLException {
        choose(wanted, result.columns());
        if (rows == null) {
            rows = connection.newTape(header.columns());
        }
        long count = 0;
        @Nullable Object[] row = new Object[picked.length];
        for (; result.next(); count++) {
            for (int i = 0; i < row.length; i++) {
                row[i] = result.get(picked[i]);
            }
            if (row.length > 0) {
                rows.add(row);
            }
        }
        return count;
    }

    JdbcResultSet resultSet(JdbcStatement statement) {
        if (resultSet == null) {
            resultSet =
                    new JdbcResultSet(connection, statement, header, rows != null ? rows : new ListCursor(List.of()));
        }
        return resultSet;
    }

    void clear() throws SQLException {
        if (resultSet != null) {
            resultSet.discard();
        } else if (rows != null) {
            rows.close();
        }
        rows = null;
        resultSet = null;
    }
}
