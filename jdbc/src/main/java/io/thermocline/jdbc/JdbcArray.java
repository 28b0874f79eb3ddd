package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An array value. */
final class JdbcArray implements Array {
    private final SqlType type;
    private final JdbcConnection connection;
    private @Nullable List<?> elements;

    JdbcArray(SqlType type, List<?> elements, JdbcConnection connection) {
        this.type = type;
        this.elements = elements;
        this.connection = connection;
    }

    Argument asArgument() {
        return new Argument(type.bare(), elements());
    }

    private List<?> elements() {
        if (elements == null) {
            throw new SqlException(SqlState.NOT_IN_PREREQUISITE_STATE, "the array has been freed");
        }
        return elements;
    }

    private List<?> slice(long first, int count) throws SQLException {
        List<?> all = Errors.call(this::elements);
        int from = Lobs.offset(first, all.size());
        return all.subList(from, Lobs.end(from, count, all.size()));
    }

    @Override
    public String getBaseTypeName() {
        return type.requireElement().internalName();
    }

    @Override
    public int getBaseType() {
        return JdbcTypes.code(type.requireElement());
    }

    @Override
    public Object getArray() throws SQLException {
        return getArray(1, Integer.MAX_VALUE);
    }

    @Override
    public Object getArray(long first, int count) throws SQLException {
        SqlType element = type.requireElement();
        // pgJDBC widens a lone smallint, but not those of an array.
        Class<?> component = element.kind() == TypeKind.SMALLINT ? Short.class : JdbcTypes.javaClass(element);
        List<?> slice = slice(first, count);
        return Errors.call(() -> Conversions.toArray(component, slice, element, connection));
    }

    @Override
    public Object getArray(Map<String, Class<?>> map) throws SQLException {
        return getArray(1, Integer.MAX_VALUE, map);
    }

    @Override
    public Object getArray(long first, int count, Map<String, Class<?>> map) throws SQLException {
        JdbcTypes.requireNoMapping(map);
        return getArray(first, count);
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, Integer.MAX_VALUE);
    }

    @Override
    public ResultSet getResultSet(long first, int count) throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Object element : slice(first, count)) {
            rows.add(new @Nullable Object[] {first + rows.size(), element});
        }
        var header = new Header(List.of(
                new Column("INDEX", SqlType.INTEGER, null, null),
                new Column("VALUE", type.requireElement(), null, null)));
        return new JdbcResultSet(connection, null, header, new ListCursor(rows));
    }

    @Override
    public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
        return getResultSet(1, Integer.MAX_VALUE, map);
    }

    @Override
    public ResultSet getResultSet(long first, int count, Map<String, Class<?>> map) throws SQLException {
        JdbcTypes.requireNoMapping(map);
        return getResultSet(first, count);
    }

    @Override
    public void free() {
        elements = null;
    }

    /** As SQL prints it. */
    @Override
    public String toString() {
        return elements == null ? "freed array" : Conversions.toText(elements, type, connection.environment());
    }
}
