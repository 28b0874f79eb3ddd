package io.thermocline.jdbc;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.sql.syntax.Identifiers;
import java.lang.reflect.Method;
import java.sql.DatabaseMetaData;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetaDataTest extends Fixture {
    private DatabaseMetaData meta;

    @BeforeEach
    void createSchema() throws SQLException {
        run("""
            CREATE SCHEMA shop;
            CREATE TABLE shop.item (kind int, code varchar(8), PRIMARY KEY (kind, code));
            CREATE TABLE order_line (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, gone int, code varchar(8) NOT NULL, kind int,
                price numeric(7, 2) DEFAULT 1.5, placed timestamptz(3), serial_no uuid UNIQUE,
                CONSTRAINT of_item FOREIGN KEY (code, kind) REFERENCES shop.item (code, kind) ON DELETE CASCADE);
            ALTER TABLE order_line DROP gone;
            CREATE INDEX by_price ON order_line (price DESC, placed);
            CREATE VIEW orderxline AS SELECT id FROM order_line;
            CREATE TEMPORARY TABLE scratch (n int);
            COMMENT ON TABLE order_line IS 'What was sold';
            COMMENT ON COLUMN order_line.price IS 'Net'
            """);
        meta = connection.getMetaData();
    }

    @Test
    void tablesAreListedByTypeAndMatchedAsByLike() throws SQLException {
        assertThat(rows(
                        meta.getTables(null, null, "%", new String[] {"TABLE", "VIEW", "LOCAL TEMPORARY"}),
                        "TABLE_TYPE",
                        "TABLE_SCHEM",
                        "TABLE_NAME",
                        "REMARKS"))
                .containsExactly(
                        "LOCAL TEMPORARY|pg_temp|scratch|null",
                        "TABLE|public|order_line|What was sold",
                        "TABLE|shop|item|null",
                        "VIEW|public|orderxline|null");
        assertThat(rows(meta.getTables("thermocline", "pub%", "order_line", null), "table_name"))
                .containsExactly("order_line", "orderxline");
        assertThat(rows(meta.getTables(null, null, "order\\_line", null), "table_name"))
                .containsExactly("order_line");
        assertThat(rows(meta.getTables("other", null, null, null))).isEmpty();
        assertThat(rows(meta.getSchemas(null, "%p"))).containsExactly("pg_temp|thermocline", "shop|thermocline");
    }

    @Test
    void eachConnectionSeesTheSchemaOfItsOwnTransaction() throws SQLException {
        DatabaseMetaData other = connect().getMetaData();
        connection.setAutoCommit(false);
        run("CREATE TABLE scrap (n int)");
        assertThat(rows(meta.getTables(null, null, "scra%", null), "TABLE_NAME"))
                .containsExactly("scratch", "scrap");
        assertThat(rows(other.getTables(null, null, "scra%", null))).isEmpty();
        connection.commit();
        assertThat(rows(other.getTables(null, null, "scra%", null), "TABLE_NAME"))
                .containsExactly("scrap");
    }

    @Test
    void columnsAreAsTheyWereDeclared() throws SQLException {
        assertThat(rows(
                        meta.getColumns(null, "public", "order\\_line", null),
                        "ORDINAL_POSITION",
                        "COLUMN_NAME",
                        "DATA_TYPE",
                        "TYPE_NAME",
                        "COLUMN_SIZE",
                        "DECIMAL_DIGITS",
                        "IS_NULLABLE",
                        "COLUMN_DEF",
                        "IS_AUTOINCREMENT",
                        "REMARKS"))
                .containsExactly(
                        "1|id|-5|int8|19|0|NO|null|YES|null",
                        "2|code|12|varchar|8|null|NO|null|NO|null",
                        "3|kind|4|int4|10|0|YES|null|NO|null",
                        "4|price|2|numeric|7|2|YES|1.5|NO|Net",
                        "5|placed|93|timestamptz|32|3|YES|null|NO|null",
                        "6|serial_no|1111|uuid|36|null|YES|null|NO|null");
    }

    @Test
    void keysPairTheirColumns() throws SQLException {
        assertThat(rows(meta.getPrimaryKeys(null, "shop", "item"), "COLUMN_NAME", "KEY_SEQ", "PK_NAME"))
                .containsExactly("code|2|item_pkey", "kind|1|item_pkey");
        assertThat(rows(meta.getImportedKeys(null, null, "order_line")))
                .containsExactly(
                        "thermocline|shop|item|code|thermocline|public|order_line|code|1|3|0|of_item|item_pkey|7",
                        "thermocline|shop|item|kind|thermocline|public|order_line|kind|2|3|0|of_item|item_pkey|7")
                .isEqualTo(rows(meta.getExportedKeys(null, "shop", "item")))
                .isEqualTo(rows(meta.getCrossReference(null, null, "item", null, null, "order_line")));
        assertThat(rows(meta.getImportedKeys(null, null, "item"))).isEmpty();
        assertThat(rows(meta.getExportedKeys(null, null, "order_line"))).isEmpty();
        assertThat(rows(
                        meta.getBestRowIdentifier(null, null, "item", DatabaseMetaData.bestRowSession, false),
                        "COLUMN_NAME"))
                .containsExactly("kind", "code");
    }

    @Test
    void indexesComeUniqueFirst() throws SQLException {
        assertThat(rows(
                        meta.getIndexInfo(null, null, "order_line", false, false),
                        "INDEX_NAME",
                        "NON_UNIQUE",
                        "ORDINAL_POSITION",
                        "COLUMN_NAME",
                        "ASC_OR_DESC"))
                .containsExactly(
                        "order_line_pkey|f|1|id|A",
                        "order_line_serial_no_key|f|1|serial_no|A",
                        "by_price|t|1|price|D",
                        "by_price|t|2|placed|A");
        assertThat(rows(meta.getIndexInfo(null, null, "order_line", true, false)))
                .hasSize(2);
    }

    @Test
    void aStatementDescribesItsParametersAndColumnsBeforeItRuns() throws SQLException {
        PreparedStatement select = connection.prepareStatement(
                "SELECT id AS n, price, price * 2 FROM order_line WHERE placed < ? AND kind = ?");
        ParameterMetaData parameters = select.getParameterMetaData();
        assertThat(List.of(
                        parameters.getParameterCount(),
                        parameters.getParameterTypeName(1),
                        parameters.getParameterType(2)))
                .containsExactly(2, "timestamptz", Types.INTEGER);
        assertThat(describe(select.getMetaData()))
                .containsExactly(
                        "n int8(19,0) public.order_line 0 true",
                        "price numeric(7,2) public.order_line 1 false",
                        "?column? numeric(0,0) . 2 false");
        assertThat(connection.prepareStatement("DELETE FROM order_line").getMetaData())
                .isNull();
    }

    @Test
    void aColumnOfAnOuterJoinIsNotSaidToBeWithoutNulls() throws SQLException {
        ResultSetMetaData columns = connection
                .prepareStatement("SELECT o.id, id, code FROM shop.item LEFT JOIN order_line o USING (code)")
                .getMetaData();
        assertThat(List.of(columns.isNullable(1), columns.isNullable(2)))
                .containsOnly(ResultSetMetaData.columnNullable);
        assertThat(columns.isNullable(3)).isNotEqualTo(ResultSetMetaData.columnNullable);
    }

    private static List<String> describe(ResultSetMetaData columns) throws SQLException {
        List<String> lines = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            lines.add("%s %s(%d,%d) %s.%s %d %b"
                    .formatted(
                            columns.getColumnLabel(i),
                            columns.getColumnTypeName(i),
                            columns.getPrecision(i),
                            columns.getScale(i),
                            columns.getSchemaName(i),
                            columns.getTableName(i),
                            columns.isNullable(i),
                            columns.isAutoIncrement(i)));
        }
        return lines;
    }

    @Test
    void everyListedTypeExistsAndHasItsCode() throws SQLException {
        List<String> names = rows(meta.getTypeInfo(), "TYPE_NAME");
        run(names.stream().map(name -> "c" + name + " " + name).collect(joining(", ", "CREATE TABLE every (", ")")));
        assertThat(rows(meta.getColumns(null, null, "every", "%"), "TYPE_NAME", "DATA_TYPE"))
                .hasSize(38)
                .isEqualTo(rows(meta.getTypeInfo(), "TYPE_NAME", "DATA_TYPE"));
    }

    @Test
    void theStatedLimitsAreTheRealOnes() throws SQLException {
        assertLimit(meta.getMaxColumnsInTable(), "CREATE TABLE wide (%s)", "c%d int");
        assertLimit(meta.getMaxColumnsInIndex(), "CREATE INDEX ON wide (%s)", "c%d");
        assertLimit(meta.getMaxColumnsInSelect(), "SELECT %s", "%d");
        assertLimit(meta.getMaxTablesInSelect(), "SELECT 1 FROM %s", "scratch t%d");
    }

    private void assertLimit(int limit, String statement, String item) throws SQLException {
        IntFunction<String> sql = count -> statement.formatted(
                IntStream.range(0, count).mapToObj(item::formatted).collect(joining(", ")));
        assertThatThrownBy(() -> run(sql.apply(limit + 1))).hasMessageContaining(Integer.toString(limit));
        run(sql.apply(limit));
    }

    @Test
    void everyListedEscapeFunctionRuns() throws SQLException {
        String calls = """
            abs(1) acos(1) ascii('a') asin(1) atan(1) atan2(1,1) ceiling(1) char(65) char_length('a') character_length('a')
            concat('a','b') cos(1) cot(1) curdate() current_date current_time current_timestamp curtime() database()
            dayname(now()) dayofmonth(now()) dayofweek(now()) dayofyear(now()) degrees(1) exp(1) extract(day~FROM~now())
            floor(1) hour(now()) ifnull(NULL,1) lcase('A') left('a',1) length('a') locate('a','b') log(1) log10(1) ltrim('a')
            minute(now()) mod(1,1) month(now()) monthname(now()) now() octet_length('a') pi() position('a'~IN~'b') power(1,1)
            quarter(now()) radians(1) rand() repeat('a',1) replace('a','b','c') right('a',1) round(1.5,0) rtrim('a')
            second(now()) sign(1) sin(1) space(1) sqrt(1) substring('a',1,1) tan(1) timestampadd(SQL_TSI_DAY,1,now())
            timestampdiff(SQL_TSI_DAY,now(),now()) truncate(1.5,0) ucase('a') user() week(now()) year(now())
            """;
        for (String call : calls.strip().split("\\s", -1)) {
            assertThat(row("SELECT {fn " + call.replace('~', ' ') + "}").getObject(1))
                    .as(call)
                    .isNotNull();
        }
        assertThat(String.join(
                                ",",
                                meta.getNumericFunctions(),
                                meta.getStringFunctions(),
                                meta.getSystemFunctions(),
                                meta.getTimeDateFunctions())
                        .split(",", -1))
                .containsExactlyInAnyOrder(
                        calls.replaceAll("\\(\\S*", "").strip().split("\\s", -1));
    }

    @Test
    void theProductIsNamedAndItsKeywordsAreReserved() throws SQLException {
        assertThat(meta.getDatabaseProductName()).isEqualTo("Thermocline");
        assertThat(meta.getDatabaseProductVersion())
                .startsWith(meta.getDatabaseMajorVersion() + "." + meta.getDatabaseMinorVersion());
        assertThat(meta.getURL()).isEqualTo(url);
        assertThat(query("SELECT current_user, current_database()"))
                .containsExactly(meta.getUserName() + "|" + connection.getCatalog());
        assertThat(Identifiers.reservedWords()).contains(meta.getSQLKeywords().split(",", -1));
        assertThat(rows(meta.getFunctions(null, null, "generate\\_series"), "FUNCTION_TYPE"))
                .containsExactly("2");
    }

    @Test
    void everyMethodAnswersAndEveryListedValueIsOfItsColumnsClass() throws Exception {
        for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> type == int.class ? (Object) 0 : type == boolean.class ? (Object) false : null)
                    .toArray();
            if (!method.getName().equals("getFunctionColumns")
                    && method.invoke(meta, arguments) instanceof ResultSet result) {
                while (result.next()) {
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        if (result.getObject(i) != null) {
                            assertThat(result.getObject(i).getClass().getName())
                                    .as(method.getName())
                                    .isEqualTo(result.getMetaData().getColumnClassName(i));
                        }
                    }
                }
            }
        }
    }
}
