package io.thermocline.sql.ddl;

import static io.thermocline.sql.ddl.Bench.failure;
import static io.thermocline.sql.ddl.Bench.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.session.Session;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConcurrentDdlTest {
    private final Bench bench = new Bench();
    private final Session one = bench.connect();
    private final Session other = bench.connect();

    @BeforeEach
    void createTables() {
        bench.run("""
            CREATE TABLE t (id int PRIMARY KEY, a int);
            INSERT INTO t VALUES (1, 10), (2, 20);
            CREATE TABLE c (t int);
            CREATE SEQUENCE q;
            CREATE SCHEMA s\
            """);
    }

    @AfterEach
    void close() {
        bench.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        COMMENT ON TABLE t IS NULL                     | none  | none
        ALTER INDEX t_pkey RENAME TO k                 | none  | none
        CREATE VIEW v AS TABLE t                       | none  | none
        CREATE TABLE u (LIKE t)                        | none  | none
        CREATE INDEX ON t (a)                          | none  | 55P03
        ALTER TABLE c ADD FOREIGN KEY (t) REFERENCES t | none  | 55P03
        CREATE TABLE u (t int REFERENCES t)            | none  | 55P03
        ALTER TABLE t ADD b int                        | 55P03 | 55P03
        ALTER TABLE t RENAME TO u                      | 55P03 | 55P03
        TRUNCATE t                                     | 55P03 | 55P03
        DROP TABLE t                                   | 55P03 | 55P03
        """)
    void aStatementKeepsOutOnlyThoseItMust(String statement, String reader, String writer) {
        run(one, "BEGIN;" + statement);
        run(other, "SET lock_timeout = 1");
        assertThat(failure(other, "SELECT * FROM t")).isEqualTo(reader);
        assertThat(failure(other, "INSERT INTO t VALUES (3, 30)")).isEqualTo(writer);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        CREATE TABLE u ()                          | CREATE VIEW u AS SELECT 1                  | 42P07 | none
        CREATE TABLE u ()                          | CREATE TABLE IF NOT EXISTS u ()            | none  | none
        CREATE VIEW v AS SELECT 1 AS a             | CREATE OR REPLACE VIEW v AS SELECT 1 AS b  | 42P16 | none
        CREATE SCHEMA n                            | ALTER SCHEMA s RENAME TO n                 | 42P06 | none
        CREATE INDEX i ON t (a)                    | ALTER TABLE c RENAME TO i                  | 42P07 | none
        CREATE TABLE s.c ()                        | ALTER TABLE c SET SCHEMA s                 | 42P07 | none
        CREATE TABLE s.u ()                        | DROP SCHEMA s                              | 2BP01 | none
        DROP SCHEMA s                              | CREATE TABLE s.u ()                        | 3F000 | none
        CREATE VIEW v AS TABLE t                   | DROP TABLE t                               | 2BP01 | none
        CREATE VIEW v AS TABLE t                   | ALTER TABLE t DROP a                       | 2BP01 | none
        CREATE VIEW v AS TABLE t                   | ALTER TABLE t ALTER a TYPE text            | 0A000 | none
        DROP TABLE t                               | CREATE VIEW v AS TABLE t                   | 42P01 | none
        DROP TABLE t                               | DROP TABLE t                               | 42P01 | none
        DROP TABLE t                               | DROP INDEX IF EXISTS t_pkey                | none  | 2BP01
        DROP TABLE t                               | CREATE TABLE u (t int REFERENCES t)        | 42P01 | none
        DROP TABLE t                               | ALTER SEQUENCE q OWNED BY t.a              | 42P01 | none
        CREATE TABLE u (t int REFERENCES t)        | TRUNCATE t                                 | 0A000 | none
        CREATE TABLE u (n int DEFAULT nextval('q')) | DROP SEQUENCE q                           | 2BP01 | none
        DROP SEQUENCE q                            | CREATE TABLE u (n int DEFAULT nextval('q')) | 42P01 | none
        DROP SEQUENCE q                            | CREATE VIEW v AS SELECT nextval('q')       | 42P01 | none
        ALTER TABLE t DROP a                       | CREATE INDEX ON t (a)                      | 42703 | none
        ALTER TABLE t DROP a                       | UPDATE t SET a = 0                         | 42703 | none
        ALTER TABLE t RENAME TO u                  | SELECT * FROM t                            | 42P01 | none
        ALTER TABLE t ADD CHECK (a > 0)            | INSERT INTO t VALUES (3, 0)                | 23514 | none
        CREATE UNIQUE INDEX ON t (a)               | INSERT INTO t VALUES (3, 10)               | 23505 | none
        INSERT INTO t VALUES (3, 10)               | CREATE UNIQUE INDEX ON t (a)               | 23505 | none
        INSERT INTO t VALUES (3, NULL)             | ALTER TABLE t ALTER a SET NOT NULL         | 23502 | none
        INSERT INTO c VALUES (9)                   | ALTER TABLE c ADD FOREIGN KEY (t) REFERENCES t | 23503 | none
        """)
    void whoeverWaitsActsOnTheOutcome(String first, String second, String afterCommit, String afterRollback)
            throws Exception {
        for (String ending : List.of("ROLLBACK", "COMMIT")) {
            run(one, "BEGIN;" + first);
            Future<String> waiter = bench.blocked(() -> failure(other, "BEGIN;" + second));
            run(one, ending);
            assertThat(waiter.get()).as(ending).isEqualTo(ending.equals("COMMIT") ? afterCommit : afterRollback);
            run(other, "ROLLBACK");
        }
        bench.assertNoStoreLeaked();
    }

    @Test
    void nobodySeesADefinitionBeforeItsCommit() {
        run(one, "BEGIN; CREATE TABLE u (id serial PRIMARY KEY); INSERT INTO u DEFAULT VALUES");
        assertThat(failure(other, "TABLE u")).isEqualTo("42P01");
        run(other, "CREATE TABLE w (); DROP TABLE c");
        assertThat(failure(one, "TABLE w; TABLE c")).isEqualTo("42P01");
        run(one, "COMMIT");
        assertThat(run(other, "TABLE w; TABLE u")).containsExactly("1");
    }

    @Test
    void aWaiterFindsTheTableThatHasTakenOverTheName() throws Exception {
        run(one, "BEGIN; ALTER TABLE t RENAME TO old; CREATE TABLE t (z int)");
        Future<List<String>> waiter = bench.blocked(() -> run(other, "ALTER TABLE t ADD b int DEFAULT 5"));
        run(one, "INSERT INTO t VALUES (7); COMMIT");
        waiter.get();
        assertThat(bench.run("TABLE t")).containsExactly("7|5");
        assertThat(bench.run("TABLE old ORDER BY id")).containsExactly("1|10", "2|20");
    }

    @Test
    void twoChangesOfOneTableBothLast() throws Exception {
        run(one, "BEGIN; CREATE INDEX first ON t (a)");
        Future<List<String>> waiter = bench.blocked(() -> run(other, "COMMENT ON TABLE t IS 'kept'"));
        run(one, "COMMIT");
        waiter.get();
        assertThat(bench.table("t").indexes()).hasSize(2);
        assertThat(bench.table("t").comment()).isEqualTo("kept");
    }

    @Test
    void aCascadeReachesWhatWasAddedWhileItWaited() throws Exception {
        bench.run("CREATE VIEW v AS SELECT nextval('q') AS n");
        run(one, "BEGIN; CREATE VIEW w AS TABLE v");
        Future<List<String>> waiter = bench.blocked(() -> run(other, "DROP SEQUENCE q CASCADE"));
        run(one, "COMMIT");
        waiter.get();
        assertThat(bench.failure("TABLE w")).isEqualTo("42P01");
    }

    @Test
    void aGeneratedNamePassesOverOneThatIsBeingTaken() {
        run(one, "BEGIN; CREATE TABLE u_pkey ()");
        run(other, "CREATE TABLE u (id int PRIMARY KEY)");
        run(one, "COMMIT");
        assertThat(bench.table("u").constraintNames()).containsExactly("u_pkey1");
    }

    @Test
    void rollingBackToASavepointReleasesItsLocksAndNames() throws Exception {
        run(one, "BEGIN; SAVEPOINT p; DROP TABLE t; CREATE TABLE u ()");
        Future<List<String>> waiter =
                bench.blocked(() -> run(other, "CREATE TABLE u AS TABLE t; SELECT count(*) FROM u"));
        run(one, "ROLLBACK TO p");
        assertThat(waiter.get()).containsExactly("2");
    }

    @Test
    void aDeadlockOfDefinitionsHasOneVictim() throws Exception {
        run(one, "BEGIN; CREATE TABLE u ()");
        run(other, "BEGIN; ALTER TABLE t ADD b int");
        Future<String> waiter = bench.blocked(() -> failure(one, "DROP TABLE t"));
        assertThat(List.of(failure(other, "CREATE TABLE u ()"), waiter.get()))
                .containsExactlyInAnyOrder("40P01", "none");
    }

    @Test
    void anOlderSnapshotKeepsItsRowsThroughNewColumnsAndIndexes() {
        run(one, "BEGIN ISOLATION LEVEL REPEATABLE READ; TABLE c");
        bench.run("""
            UPDATE t SET a = a + 1;
            INSERT INTO t SELECT g, g FROM generate_series(100, 2000) g;
            CREATE UNIQUE INDEX ON t (a);
            ALTER TABLE t ADD b int DEFAULT 5, DROP id\
            """);
        assertThat(run(one, "SELECT * FROM t WHERE a = 10")).containsExactly("10|5");
        assertThat(run(one, "CREATE UNIQUE INDEX ON t (b, a); SELECT * FROM t WHERE b = 5 AND a = 20"))
                .containsExactly("20|5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TRUNCATE t", "ALTER TABLE t ALTER a TYPE text"})
    void anOlderSnapshotFailsRatherThanFindATableEmpty(String statement) {
        run(one, "BEGIN ISOLATION LEVEL REPEATABLE READ; TABLE c");
        bench.run(statement);
        assertThat(failure(one, "TABLE t")).isEqualTo("40001");
    }

    @Test
    void aRewriteKeepsTheRowsThatItsOwnSnapshotDoesNotShow() {
        run(one, "BEGIN ISOLATION LEVEL REPEATABLE READ; TABLE c");
        bench.run("INSERT INTO t VALUES (3, 30)");
        run(one, "ALTER TABLE t ALTER a TYPE text; COMMIT");
        assertThat(bench.run("SELECT count(*) FROM t")).containsExactly("3");
    }

    @Test
    void eachSessionHasItsOwnTemporaryTables() {
        run(one, "BEGIN; CREATE TEMP TABLE t AS SELECT 1");
        run(other, "BEGIN; CREATE TEMP TABLE t AS SELECT 2; COMMIT");
        assertThat(run(one, "COMMIT; TABLE t")).containsExactly("1");
        assertThat(run(other, "TABLE t")).containsExactly("2");
        assertThat(bench.run("SELECT count(*) FROM t")).containsExactly("2");
    }

    @Test
    void aDropCascadesToWhatOtherSessionsHaveMadeTemporary() {
        run(one, """
            CREATE TEMP VIEW ids AS SELECT id FROM t;
            CREATE TEMP VIEW v AS SELECT a FROM t;
            CREATE TEMP VIEW w AS TABLE v;
            CREATE TEMP TABLE u (n int DEFAULT nextval('q'))\
            """);
        bench.run("ALTER TABLE t DROP a; DROP SEQUENCE q");
        assertThat(failure(one, "TABLE w")).isEqualTo("42P01");
        assertThat(run(one, "INSERT INTO u DEFAULT VALUES RETURNING n")).containsExactly("null");
        assertThat(run(one, "TABLE ids ORDER BY id")).containsExactly("1", "2");
        assertThat(run(one, "CREATE TEMP VIEW v AS SELECT 9; TABLE v")).containsExactly("9");
        bench.run("DROP TABLE t");
        assertThat(failure(one, "TABLE ids")).isEqualTo("42P01");
        assertThat(run(one, "TABLE v")).containsExactly("9");
    }

    @Test
    void readersAndWritersLoseNothingWhileTheTableChangesUnderThem() throws Exception {
        List<String> changes = List.of(
                "CREATE INDEX i ON t (a)",
                "ALTER TABLE t ADD b numeric DEFAULT random()",
                "BEGIN; TRUNCATE t; ROLLBACK",
                "ALTER TABLE t ALTER a TYPE numeric",
                "ALTER TABLE t DROP CONSTRAINT t_pkey",
                "BEGIN; ALTER TABLE t RENAME TO old; CREATE TABLE t AS TABLE old; DROP TABLE old; COMMIT",
                "ALTER TABLE t DROP b, ADD PRIMARY KEY (id), ALTER a TYPE int");
        AtomicBoolean done = new AtomicBoolean();
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            Future<Integer> writer = threads.submit(() -> {
                int moved = 0;
                for (; !done.get(); moved++) {
                    run(one, "BEGIN; UPDATE t SET a = a + 1 WHERE id = 1; UPDATE t SET a = a - 1 WHERE id = 2; COMMIT");
                }
                return moved;
            });
            Future<?> reader = threads.submit(() -> {
                while (!done.get()) {
                    assertThat(run(other, "SELECT sum(a) FROM t WHERE a > -1000000"))
                            .containsExactly("30");
                }
            });
            try {
                for (int round = 0; round < 30; round++) {
                    changes.forEach(bench::run);
                }
            } finally {
                done.set(true);
            }
            reader.get();
            int moved = writer.get();
            assertThat(bench.run("SELECT a FROM t WHERE id = 1")).containsExactly(Integer.toString(10 + moved));
        }
        bench.assertNoStoreLeaked();
    }
}
