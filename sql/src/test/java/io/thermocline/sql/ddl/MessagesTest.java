package io.thermocline.sql.ddl;

import static io.thermocline.sql.ddl.Bench.run;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What scripts cannot see: notices, details, hints, comments, and statements too long to write out. */
class MessagesTest {
    private final Bench bench = new Bench();
    private final Session session = bench.connect();

    @BeforeEach
    void createTables() {
        bench.run("""
            CREATE SCHEMA s;
            CREATE TABLE orders (id serial PRIMARY KEY, a int);
            CREATE TABLE s.lines (o int REFERENCES orders, n int DEFAULT nextval('orders_id_seq'));
            CREATE VIEW v AS SELECT a FROM orders\
            """);
    }

    @AfterEach
    void close() {
        bench.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        CREATE TABLE IF NOT EXISTS v ()                | relation "v" already exists, skipping
        CREATE SCHEMA IF NOT EXISTS s                  | schema "s" already exists, skipping
        DROP INDEX IF EXISTS i                         | index "i" does not exist, skipping
        DROP TABLE IF EXISTS z.t                       | schema "z" does not exist, skipping
        ALTER TABLE IF EXISTS z ADD a int              | relation "z" does not exist, skipping
        ALTER TABLE orders ADD IF NOT EXISTS a int     | column "a" of relation "orders" already exists, skipping
        ALTER TABLE orders DROP IF EXISTS z            | column "z" of relation "orders" does not exist, skipping
        ALTER TABLE orders DROP CONSTRAINT IF EXISTS z | constraint "z" of relation "orders" does not exist, skipping
        ALTER TABLE orders DROP a CASCADE              | drop cascades to view v
        TRUNCATE orders CASCADE                        | truncate cascades to table "lines"
        """)
    void whatIsSkippedOrCascadesIsNoticed(String statement, String notice) {
        run(session, statement);
        assertThat(session.takeNotices()).containsExactly(notice);
    }

    @Test
    void aRefusedDropSaysWhatDependsOnWhat() {
        assertThat(error("DROP TABLE orders").detail().lines())
                .containsExactly(
                        "constraint lines_o_fkey on table s.lines depends on table orders",
                        "view v depends on table orders",
                        "default value for column n of table s.lines depends on sequence orders_id_seq");
    }

    @Test
    void onlyTheFirstHundredDependentsAreNamed() {
        for (int i = 0; i < 130; i++) {
            run(session, "CREATE TEMP VIEW w" + i + " AS TABLE v");
        }
        assertThat(error("DROP VIEW v").detail().lines()).hasSize(101).endsWith("30 more");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        DROP TABLE ordrs                                 | ordrs       | orders
        ALTER TABLE lines ADD b int                      | lines       | s.lines
        CREATE INDEX ON orders (idd)                     | idd         | id
        ALTER TABLE orders DROP CONSTRAINT order_pkey    | order_pkey  | orders_pkey
        CREATE TABLE publik.t ()                         | publik      | public
        """)
    void aNearMissIsPointedAtAndPutRight(String statement, String wrong, String meant) {
        SqlException error = error(statement);
        assertThat(error.position()).isEqualTo(statement.indexOf(wrong));
        assertThat(error.hint()).contains('"' + meant + '"');
    }

    @Test
    void aTableHasAtMost1600ColumnsWithTheDroppedOnes() {
        String columns = IntStream.range(0, 1600)
                .mapToObj(i -> "c" + i + " int DEFAULT " + i)
                .collect(joining(", "));
        assertThat(bench.run("CREATE TABLE wide (" + columns + "); INSERT INTO wide DEFAULT VALUES RETURNING c1599"))
                .containsExactly("1599");
        assertThat(bench.failure("ALTER TABLE wide DROP c0, ADD more int")).isEqualTo("54011");
        assertThat(bench.failure("CREATE TABLE wider (more int, " + columns + ")"))
                .isEqualTo("54011");
        assertThat(bench.failure("CREATE VIEW wider AS SELECT *, 1 AS more FROM wide"))
                .isEqualTo("54011");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TABLE %1$s", "TABLE %1$s UNION ALL TABLE %1$s"})
    void viewsUponViewsComeToALimit(String query) {
        String outcome = "none";
        for (int level = 0; outcome.equals("none"); level++) {
            outcome = bench.failure(
                    "CREATE VIEW w" + level + " AS " + query.formatted(level == 0 ? "v" : "w" + (level - 1)));
        }
        assertThat(outcome).isEqualTo("54001");
    }

    @Test
    void commentsAreKeptThroughChangesAndCopiedOnlyWhenAskedFor() {
        bench.run("""
            COMMENT ON TABLE orders IS 'table';
            COMMENT ON COLUMN orders.id IS 'column';
            COMMENT ON INDEX orders_pkey IS 'index';
            COMMENT ON SCHEMA s IS 'schema';
            COMMENT ON VIEW v IS 'view';
            COMMENT ON VIEW v IS NULL;
            ALTER SCHEMA s RENAME TO z;
            ALTER TABLE orders ALTER id TYPE numeric;
            CREATE TABLE told (LIKE orders INCLUDING ALL);
            CREATE TABLE silent (LIKE orders INCLUDING INDEXES)\
            """);
        assertThat(comments("orders")).containsExactly("table", "column", "index");
        assertThat(comments("told")).containsExactly(null, "column", "index");
        assertThat(comments("silent")).containsOnlyNulls();
        assertThat(bench.dictionary().findSchema("z").comment()).isEqualTo("schema");
        assertThat(bench.dictionary()
                        .find(bench.table("orders").schemaId(), "v")
                        .comment())
                .isNull();
    }

    private List<String> comments(String name) {
        TableDef table = bench.table(name);
        return Arrays.asList(
                table.comment(),
                table.columns().getFirst().comment(),
                table.primaryKey().comment());
    }

    @Test
    void createTableAsCountsItsRows() {
        try (Result result = session.execute("CREATE TABLE t AS VALUES (1), (2)")) {
            assertThat(result.command() + " " + result.count()).isEqualTo("SELECT 2");
        }
    }

    private SqlException error(String statement) {
        return (SqlException) catchThrowable(() -> run(session, statement));
    }
}
