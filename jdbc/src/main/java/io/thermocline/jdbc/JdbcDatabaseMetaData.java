package io.thermocline.jdbc;

import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.type.Texts;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Describes the schema as its connection sees it, uncommitted changes included. */
final class JdbcDatabaseMetaData extends DriverMetaData {
    private final JdbcConnection connection;
    private final String url;

    JdbcDatabaseMetaData(JdbcConnection connection, String url) {
        this.connection = connection;
        this.url = url;
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return url;
    }

    /** The database is not, though a connection may be. */
    @Override
    public boolean isReadOnly() {
        return false;
    }

    private ResultSet list(Supplier<Listing> rows) throws SQLException {
        connection.checkOpen();
        return Errors.call(rows).toResultSet(connection);
    }

    /** For the kinds of things that a database cannot have. */
    private ResultSet none(String layout) throws SQLException {
        return list(() -> new Listing(layout));
    }

    @Override
    public ResultSet getCatalogs() throws SQLException {
        var listing = new Listing("TABLE_CAT");
        listing.add(Dictionary.DATABASE);
        return list(() -> listing);
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema) throws SQLException {
        Selection selection = Selection.like(connection, catalog, schema, null);
        return list(() -> TableListings.schemas(selection));
    }

    @Override
    public ResultSet getTableTypes() throws SQLException {
        return list(TableListings::tableTypes);
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, String @Nullable [] types)
            throws SQLException {
        Selection selection = Selection.like(connection, catalog, schema, table);
        return list(() -> TableListings.tables(selection, types));
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        Selection selection = Selection.like(connection, catalog, schema, table);
        return list(() -> TableListings.columns(selection, Selection.like(column)));
    }

    @Override
    public ResultSet getTablePrivileges(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        Selection selection = Selection.like(connection, catalog, schema, table);
        return list(() -> TableListings.tablePrivileges(selection));
    }

    @Override
    public ResultSet getColumnPrivileges(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        Selection selection = Selection.named(connection, catalog, schema, table);
        return list(() -> TableListings.columnPrivileges(selection, Selection.like(column)));
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        Selection selection = Selection.named(connection, catalog, schema, table);
        return list(() -> KeyListings.primaryKeys(selection));
    }

    @Override
    public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        Selection selection = Selection.named(connection, catalog, schema, table);
        Selection all = Selection.named(connection, null, null, null);
        return list(() -> KeyListings.foreignKeys(all, selection).sortedBy("PKTABLE_SCHEM", "PKTABLE_NAME"));
    }

    @Override
    public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return getCrossReference(catalog, schema, table, null, null, null);
    }

    @Override
    public ResultSet getCrossReference(
            @Nullable String parentCatalog,
            @Nullable String parentSchema,
            @Nullable String parentTable,
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table)
            throws SQLException {
        Selection parents = Selection.named(connection, parentCatalog, parentSchema, parentTable);
        Selection children = Selection.named(connection, catalog, schema, table);
        return list(() -> KeyListings.foreignKeys(parents, children));
    }

    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table,
            boolean unique,
            boolean approximate)
            throws SQLException {
        Selection selection = Selection.named(connection, catalog, schema, table);
        return list(() -> KeyListings.indexes(selection, unique));
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, int scope, boolean nullable)
            throws SQLException {
        Selection selection = Selection.named(connection, catalog, schema, table);
        return list(() -> KeyListings.bestRowIdentifier(selection, nullable));
    }

    @Override
    public ResultSet getTypeInfo() throws SQLException {
        return list(BuiltInListings::types);
    }

    @Override
    public ResultSet getFunctions(@Nullable String catalog, @Nullable String schema, @Nullable String function)
            throws SQLException {
        Selection selection = Selection.like(connection, catalog, schema, null);
        return list(() -> BuiltInListings.functions(selection.schemas(), Selection.like(function)));
    }

    @Override
    public ResultSet getFunctionColumns(String catalog, String schema, String function, String column)
            throws SQLException {
        throw Errors.unsupported("listing the parameters of functions");
    }

    @Override
    public ResultSet getClientInfoProperties() throws SQLException {
        var listing = new Listing("NAME MAX_LEN:int DEFAULT_VALUE DESCRIPTION");
        listing.add(JdbcConnection.APPLICATION_NAME, Texts.MAX_LENGTH, "", "The setting application_name");
        return list(() -> listing);
    }

    @Override
    public ResultSet getProcedures(String catalog, String schema, String procedure) throws SQLException {
        return none("""
            PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS PROCEDURE_TYPE:smallint
            SPECIFIC_NAME
            """);
    }

    @Override
    public ResultSet getProcedureColumns(String catalog, String schema, String procedure, String column)
            throws SQLException {
        return none("""
            PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE:smallint DATA_TYPE:int TYPE_NAME
            PRECISION:int LENGTH:int SCALE:smallint RADIX:smallint NULLABLE:smallint REMARKS COLUMN_DEF SQL_DATA_TYPE:int
            SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SPECIFIC_NAME
            """);
    }

    @Override
    public ResultSet getVersionColumns(String catalog, String schema, String table) throws SQLException {
        return none("""
            SCOPE:smallint COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int DECIMAL_DIGITS:smallint
            PSEUDO_COLUMN:smallint
            """);
    }

    @Override
    public ResultSet getPseudoColumns(String catalog, String schema, String table, String column) throws SQLException {
        return none("""
            TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int COLUMN_SIZE:int DECIMAL_DIGITS:int
            NUM_PREC_RADIX:int COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH:int IS_NULLABLE
            """);
    }

    @Override
    public ResultSet getUDTs(String catalog, String schema, String type, int[] codes) throws SQLException {
        return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:int REMARKS BASE_TYPE:smallint");
    }

    @Override
    public ResultSet getSuperTypes(String catalog, String schema, String type) throws SQLException {
        return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
    }

    @Override
    public ResultSet getSuperTables(String catalog, String schema, String table) throws SQLException {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
    }

    @Override
    public ResultSet getAttributes(String catalog, String schema, String type, String attribute) throws SQLException {
        return none("""
            TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE:int ATTR_TYPE_NAME ATTR_SIZE:int DECIMAL_DIGITS:int
            NUM_PREC_RADIX:int NULLABLE:int REMARKS ATTR_DEF SQL_DATA_TYPE:int SQL_DATETIME_SUB:int
            CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE
            SOURCE_DATA_TYPE:smallint
            """);
    }
}
