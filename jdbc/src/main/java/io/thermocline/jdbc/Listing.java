package io.thermocline.jdbc;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.SqlType;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result of {@code DatabaseMetaData}, while its rows are gathered. */
final class Listing {
    private final List<Column> columns = new ArrayList<>();
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    /** Takes the names with space between them. A column is of text unless a colon and a type follow its name. */
    Listing(String layout) {
        for (String column : layout.strip().split("\\s+", -1)) {
            String[] parts = column.split(":", 2);
            columns.add(new Column(
                    parts[0], parts.length == 1 ? SqlType.TEXT : SqlType.named(parts[1], List.of()), null, null));
        }
    }

    void add(@Nullable Object... values) {
        if (values.length != columns.size()) {
            throw new IllegalArgumentException(values.length + " values for " + columns.size() + " columns");
        }
        @Nullable Object[] row = new Object[values.length];
        Arrays.setAll(row, i -> values[i] instanceof Number number ? Long.valueOf(number.longValue()) : values[i]);
        rows.add(row);
    }

    /** Rows that are equal in these columns keep their order. */
    Listing sortedBy(String... names) {
        List<String> all = columns.stream().map(Column::name).toList();
        for (String name : List.of(names).reversed()) {
            int index = all.indexOf(name);
            Comparator<Object> order = columns.get(index).type().order();
            rows.sort((a, b) -> order.compare(requireNonNull(a[index]), requireNonNull(b[index])));
        }
        return this;
    }

    ResultSet toResultSet(JdbcConnection connection) {
        return new JdbcResultSet(connection, null, new Header(columns), new ListCursor(rows));
    }
}
