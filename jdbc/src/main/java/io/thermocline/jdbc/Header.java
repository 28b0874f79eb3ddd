package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Column;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The columns of a result, and the way from their labels to their numbers. */
final class Header {
    private final List<Column> columns;
    /** By the labels as they have been asked for, so that asking again allocates nothing. */
    private final Map<String, Integer> numbers = new HashMap<>();

    Header(List<Column> columns) {
        this.columns = columns;
    }

    List<Column> columns() {
        return columns;
    }

    /** The first column with exactly this label, or else the first that has it in another case. From 1. */
    int find(String label) throws SQLException {
        Integer number = numbers.get(label);
        if (number == null) {
            number = search(Errors.required(label, "column's label"));
            numbers.put(label, number);
        }
        return number;
    }

    private int search(String label) throws SQLException {
        List<String> labels = columns.stream().map(Column::name).toList();
        int index = labels.indexOf(label);
        for (int i = 0; index < 0 && i < labels.size(); i++) {
            index = labels.get(i).equalsIgnoreCase(label) ? i : -1;
        }
        if (index < 0) {
            throw Errors.translate(new SqlException(SqlState.UNDEFINED_COLUMN, "there is no column \"" + label + "\"")
                    .withHint(Spelling.hint(label, labels)));
        }
        return index + 1;
    }

    ResultSetMetaData metaData(JdbcConnection connection) {
        return new JdbcResultSetMetaData(columns, connection);
    }
}
