package io.thermocline.jdbc;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.SqlType;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;

/** Describes a result's columns. It stays good when the result is closed. */
final class JdbcResultSetMetaData extends JdbcObject implements ResultSetMetaData {
    private final List<Column> columns;
    private final JdbcConnection connection;

    JdbcResultSetMetaData(List<Column> columns, JdbcConnection connection) {
        this.columns = columns;
        this.connection = connection;
    }

    private Column column(int number) throws SQLException {
        return columns.get(Errors.index(number, columns.size(), "column"));
    }

    private SqlType type(int number) throws SQLException {
        return column(number).type();
    }

    @Override
    public int getColumnCount() {
        return columns.size();
    }

    @Override
    public String getColumnLabel(int number) throws SQLException {
        return column(number).name();
    }

    /** The label, as in pgJDBC and SQLite's driver, so that a getter finds the column by it. */
    @Override
    public String getColumnName(int number) throws SQLException {
        return getColumnLabel(number);
    }

    @Override
    public String getTableName(int number) throws SQLException {
        TableDef table = column(number).table();
        return table == null ? "" : table.name();
    }

    @Override
    public String getSchemaName(int number) throws SQLException {
        TableDef table = column(number).table();
        SchemaDef schema = table == null ? null : connection.dictionary().findSchema(table.schemaId());
        return schema == null ? "" : schema.name();
    }

    @Override
    public String getCatalogName(int number) throws SQLException {
        return column(number).table() == null ? "" : Dictionary.DATABASE;
    }

    @Override
    public int getColumnType(int number) throws SQLException {
        return JdbcTypes.code(type(number));
    }

    @Override
    public String getColumnTypeName(int number) throws SQLException {
        return type(number).internalName();
    }

    @Override
    public String getColumnClassName(int number) throws SQLException {
        return JdbcTypes.javaClass(type(number)).getName();
    }

    @Override
    public int getPrecision(int number) throws SQLException {
        return JdbcTypes.precision(type(number));
    }

    @Override
    public int getScale(int number) throws SQLException {
        return JdbcTypes.scale(type(number));
    }

    @Override
    public int getColumnDisplaySize(int number) throws SQLException {
        return JdbcTypes.displaySize(type(number));
    }

    @Override
    public int isNullable(int number) throws SQLException {
        ColumnDef source = column(number).source();
        if (source == null) {
            return columnNullableUnknown;
        }
        return source.notNull() ? columnNoNulls : columnNullable;
    }

    @Override
    public boolean isAutoIncrement(int number) throws SQLException {
        ColumnDef source = column(number).source();
        return source != null && JdbcTypes.isAutoIncrement(source);
    }

    @Override
    public boolean isCaseSensitive(int number) throws SQLException {
        return JdbcTypes.isCaseSensitive(type(number));
    }

    @Override
    public boolean isSearchable(int number) throws SQLException {
        return type(number).isComparable();
    }

    @Override
    public boolean isSigned(int number) throws SQLException {
        return type(number).kind().isNumber();
    }

    @Override
    public boolean isCurrency(int number) throws SQLException {
        column(number);
        return false;
    }

    @Override
    public boolean isReadOnly(int number) throws SQLException {
        ColumnDef source = column(number).source();
        return source == null || source.identity() == ColumnDef.Identity.ALWAYS;
    }

    @Override
    public boolean isWritable(int number) throws SQLException {
        return !isReadOnly(number);
    }

    @Override
    public boolean isDefinitelyWritable(int number) throws SQLException {
        column(number);
        return false;
    }
}
