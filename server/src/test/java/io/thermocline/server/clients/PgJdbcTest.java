package io.thermocline.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.server.rig.WithServer;
import io.thermocline.sql.syntax.Parser;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.*;
import java.sql.Connection;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.postgresql.util.PGobject;
import org.postgresql.util.PSQLException;

class PgJdbcTest extends WithServer {
    private static List<String> column(ResultSet rows, String... labels) throws SQLException {
        List<String> values = new ArrayList<>();
        while (rows.next()) {
            StringJoiner row = new StringJoiner(" ");
            for (String label : labels) {
                row.add(rows.getString(label));
            }
            values.add(row.toString());
        }
        return values;
    }

    @ParameterizedTest
    @ValueSource(strings = {"prepareThreshold=-1", "binaryTransfer=false", "preferQueryMode=simple"})
    void valuesOfEveryTypeComeBackAsTheyWent(String options) throws SQLException {
        Map<String, List<Object>> samples = Map.ofEntries(
                Map.entry("boolean", List.of(true, false)),
                Map.entry("smallint", List.of(Short.MIN_VALUE)),
                Map.entry("int", List.of(-1)),
                Map.entry("bigint", List.of(Long.MIN_VALUE)),
                Map.entry(
                        "numeric",
                        Stream.of("0", "0.00", "-12345.678900", "10000", "0.00001", "123456789012345678901234567890.5")
                                .<Object>map(BigDecimal::new)
                                .toList()),
                Map.entry("real", List.of(1.5f, Float.NaN)),
                Map.entry("float8", List.of(-1e300)),
                Map.entry("text", List.of("", "\uD83D\uDE00'\\")),
                Map.entry("uuid", List.of(new UUID(-1, 2))),
                Map.entry("date", List.of(LocalDate.of(1999, 12, 31), LocalDate.MAX)),
                Map.entry("time", List.of(LocalTime.of(23, 59, 1, 1000))),
                Map.entry("timestamp", List.of(LocalDateTime.of(1066, 10, 14, 9, 0, 0, 5000))),
                Map.entry("timestamptz", List.of(OffsetDateTime.parse("2030-01-02T03:04:05.678Z"))));
        try (Connection connection = server.jdbc(options)) {
            for (Map.Entry<String, List<Object>> type : samples.entrySet()) {
                for (Object value : type.getValue()) {
                    assertThat(echo(connection, type.getKey(), value).getObject(1, value.getClass()))
                            .isEqualTo(value);
                }
            }
            assertThat(echo(connection, "bytea", new byte[] {0, -1}).getBytes(1))
                    .containsExactly(0, -1);
            assertThat(echo(connection, "int[]", new Integer[] {1, null})
                            .getArray(1)
                            .getArray())
                    .isEqualTo(new Integer[] {1, null});
            assertThat(echo(connection, "text[]", new String[] {"a,b"})
                            .getArray(1)
                            .getArray())
                    .isEqualTo(new String[] {"a,b"});
            assertThat(((PGobject) echo(connection, "jsonb", "{\"a\":1}").getObject(1)).getValue())
                    .isEqualTo("{\"a\": 1}");
            assertThat(echo(connection, "interval", "1 year 2 days").getObject(1))
                    .isEqualTo(new org.postgresql.util.PGInterval(1, 0, 2, 0, 0, 0));
        }
    }

    private static ResultSet echo(Connection connection, String type, Object value) throws SQLException {
        PreparedStatement statement = connection.prepareStatement("SELECT ?::" + type);
        statement.setObject(1, value);
        ResultSet row = statement.executeQuery();
        assertThat(row.next()).isTrue();
        return row;
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "reWriteBatchedInserts=true"})
    void aBatchGivesItsKeysAndFailsAsAWhole(String options) throws SQLException {
        server.ask("CREATE TABLE t (id bigserial PRIMARY KEY, n int UNIQUE)");
        try (Connection connection = server.jdbc(options);
                PreparedStatement keyed =
                        connection.prepareStatement("INSERT INTO t (n) VALUES (?)", Statement.RETURN_GENERATED_KEYS);
                PreparedStatement plain = connection.prepareStatement("INSERT INTO t (n) VALUES (?)")) {
            for (int n = 0; n < 2000; n++) {
                keyed.setInt(1, n);
                keyed.addBatch();
            }
            assertThat(keyed.executeBatch()).hasSize(2000).containsOnly(1);
            assertThat(column(keyed.getGeneratedKeys(), "id")).hasSize(2000).endsWith("2000");
            for (int n : List.of(-1, -2, 5)) {
                plain.setInt(1, n);
                plain.addBatch();
            }
            assertThatThrownBy(plain::executeBatch)
                    .isInstanceOf(BatchUpdateException.class)
                    .hasMessageContaining("t_n_key");
            assertThat(server.ask("SELECT count(*) FROM t")).isEqualTo("2000");
        }
    }

    @Test
    void aFetchSizeStreamsAResultThatHasNoEnd() throws SQLException {
        try (Connection connection = server.jdbc("");
                Statement statement = connection.createStatement();
                Statement other = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.setFetchSize(100);
            ResultSet rows = statement.executeQuery("SELECT generate_series(1, 1e15::bigint)");
            other.execute("SELECT 1");
            for (long n = 1; n <= 1000; n++) {
                assertThat(rows.next() ? rows.getLong(1) : 0).isEqualTo(n);
            }
            connection.commit();
        }
    }

    @Test
    void timeoutsSavepointsCopyAndChangedTablesWork() throws Exception {
        try (Connection connection = server.jdbc("prepareThreshold=1");
                Statement statement = connection.createStatement();
                PreparedStatement all = connection.prepareStatement("SELECT * FROM t")) {
            statement.setQueryTimeout(1);
            assertThatThrownBy(() -> statement.execute("SELECT pg_sleep(600)"))
                    .isInstanceOfSatisfying(
                            PSQLException.class,
                            e -> assertThat(e.getSQLState()).isEqualTo("57014"));
            statement.setQueryTimeout(0);
            statement.execute("CREATE TABLE t (a int)");
            assertThat(connection
                            .unwrap(PGConnection.class)
                            .getCopyAPI()
                            .copyIn("COPY t FROM STDIN", new StringReader("1\n")))
                    .isEqualTo(1);
            assertThat(column(all.executeQuery(), "a")).containsExactly("1");
            statement.execute("ALTER TABLE t ADD b int DEFAULT 2");
            assertThat(column(all.executeQuery(), "a", "b")).containsExactly("1 2");
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            connection.setAutoCommit(false);
            Savepoint before = connection.setSavepoint();
            assertThatThrownBy(() -> statement.execute("SELECT 1 / 0")).isInstanceOf(SQLException.class);
            connection.rollback(before);
            assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
            assertThat(connection.isValid(5)).isTrue();
        }
    }

    @Test
    void metadataDescribesTheSchema() throws Exception {
        client.query("""
                CREATE TABLE p (b int, a varchar(9), id serial UNIQUE, tags text[], PRIMARY KEY (a, b));
                CREATE TABLE c (x numeric(7, 2) NOT NULL DEFAULT 1, a varchar(9), b int, FOREIGN KEY (a, b) REFERENCES p ON DELETE CASCADE);
                CREATE INDEX down ON c (b DESC, x); CREATE VIEW v AS SELECT 1 AS n; COMMENT ON TABLE c IS 'child';
                CREATE ROLE ann; GRANT SELECT ON c TO ann""");
        try (Connection connection = server.jdbc("")) {
            DatabaseMetaData meta = connection.getMetaData();
            assertThat(column(
                            meta.getTables(null, "public", "%", new String[] {"TABLE", "VIEW"}),
                            "TABLE_NAME",
                            "TABLE_TYPE",
                            "REMARKS"))
                    .containsExactly("c TABLE child", "p TABLE null", "v VIEW null");
            assertThat(column(
                            meta.getColumns(null, "public", "c", "%"),
                            "COLUMN_NAME",
                            "TYPE_NAME",
                            "COLUMN_SIZE",
                            "IS_NULLABLE",
                            "COLUMN_DEF"))
                    .containsExactly("x numeric 7 NO 1", "a varchar 9 YES null", "b int4 10 YES null");
            assertThat(column(meta.getColumns(null, null, "p", "%s"), "TYPE_NAME", "DATA_TYPE"))
                    .containsExactly("_text " + Types.ARRAY);
            assertThat(column(meta.getPrimaryKeys(null, "public", "p"), "COLUMN_NAME", "KEY_SEQ"))
                    .containsExactly("a 1", "b 2");
            assertThat(column(
                            meta.getImportedKeys(null, "public", "c"),
                            "PKTABLE_NAME",
                            "FKCOLUMN_NAME",
                            "KEY_SEQ",
                            "DELETE_RULE",
                            "PK_NAME"))
                    .containsExactly("p a 1 0 p_pkey", "p b 2 0 p_pkey");
            assertThat(column(meta.getExportedKeys(null, "public", "p"), "FKTABLE_NAME"))
                    .containsExactly("c", "c");
            assertThat(column(
                            meta.getIndexInfo(null, "public", "c", false, true),
                            "INDEX_NAME",
                            "COLUMN_NAME",
                            "ASC_OR_DESC"))
                    .containsExactly("down b D", "down x A");
            assertThat(column(meta.getBestRowIdentifier(null, "public", "p", 0, false), "COLUMN_NAME"))
                    .containsExactlyInAnyOrder("a", "b");
            assertThat(column(meta.getTablePrivileges(null, "public", "c"), "GRANTEE", "PRIVILEGE"))
                    .contains("ann SELECT");
            assertThat(column(meta.getColumnPrivileges(null, "public", "c", "x"), "GRANTEE"))
                    .contains("admin");
            assertThat(column(meta.getSchemas(), "TABLE_SCHEM")).contains("public");
            assertThat(column(meta.getCatalogs(), "TABLE_CAT")).containsExactly("thermocline");
            assertThat(column(meta.getTypeInfo(), "TYPE_NAME")).contains("int4", "jsonb");
            for (ResultSet none : List.of(
                    meta.getFunctions(null, "public", "%"),
                    meta.getProcedures(null, "public", "%"),
                    meta.getFunctionColumns(null, "public", "%", "%"),
                    meta.getUDTs(null, null, "%", null))) {
                assertThat(none.next()).isFalse();
            }
            assertThat(meta.getSQLKeywords()).contains("vacuum");
            assertThat(meta.getMaxColumnNameLength()).isEqualTo(Parser.MAX_NAME_BYTES);
            assertThat(meta.getDefaultTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
            ResultSetMetaData result =
                    connection.prepareStatement("SELECT id, a FROM p").getMetaData();
            assertThat(List.of(
                            result.isAutoIncrement(1),
                            result.getTableName(1),
                            result.isNullable(2),
                            result.getPrecision(2)))
                    .containsExactly(true, "p", ResultSetMetaData.columnNoNulls, 9);
        }
    }
}
