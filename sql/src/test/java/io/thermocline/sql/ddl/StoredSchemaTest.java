package io.thermocline.sql.ddl;

import static io.thermocline.sql.ddl.Bench.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.session.Session;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredSchemaTest {
    private static final String SCHEMA = """
        CREATE SCHEMA s;
        CREATE SEQUENCE s.q AS smallint START 7 INCREMENT -1 MAXVALUE 9 CYCLE;
        CREATE TABLE p (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, gone text, code varchar(5) UNIQUE);
        CREATE TABLE s.c (p int REFERENCES p ON DELETE CASCADE, n int DEFAULT nextval('s.q') CHECK (n > 0));
        CREATE INDEX ON s.c (n DESC NULLS LAST, p);
        INSERT INTO p (gone, code) VALUES ('x', 'a'), ('y', 'b');
        INSERT INTO s.c (p) VALUES (1), (2);
        ALTER TABLE p DROP gone, ADD at date DEFAULT '2020-01-02';
        CREATE VIEW v AS SELECT code, at, n FROM p JOIN s.c ON p = id;
        ALTER TABLE p RENAME TO parent;
        COMMENT ON COLUMN v.n IS 'a number'\
        """;

    /** Each of these commits a change that {@link #contents} shows. */
    private static final List<String> STEPS = List.of(
            "CREATE TABLE t (id serial, a int UNIQUE)",
            "INSERT INTO t (a) SELECT generate_series(1, 300)",
            "ALTER TABLE t ADD PRIMARY KEY (id), ADD b text DEFAULT 'old'",
            "BEGIN; CREATE INDEX ON t (b, a); UPDATE t SET b = 'new' WHERE a < 50; CREATE TABLE u AS TABLE t; COMMIT",
            "BEGIN; SAVEPOINT p; TRUNCATE t; ROLLBACK TO p; ALTER TABLE t ALTER a TYPE numeric USING a + 0.5; COMMIT",
            "BEGIN; CREATE TEMP TABLE w AS TABLE u; TRUNCATE u; INSERT INTO u SELECT * FROM w WHERE a > 290; DROP"
                    + " TABLE w; COMMIT",
            "ALTER TABLE t DROP id",
            "INSERT INTO t VALUES (0, 'last')",
            "DROP TABLE u");

    private final Bench bench = new Bench();

    @AfterEach
    void close() {
        bench.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyKindOfDefinitionOutlastsTheProcess(boolean crash) {
        bench.run(SCHEMA);
        List<Relation> before = tablesAndViews();
        if (crash) {
            bench.crash(new Random(1));
        } else {
            bench.reopen();
        }
        assertThat(tablesAndViews())
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes(".*filledBy")
                .isEqualTo(before);
        assertThat(bench.run("TABLE v ORDER BY code")).containsExactly("a|2020-01-02|7", "b|2020-01-02|6");
        assertThat(bench.failure("INSERT INTO parent (code) VALUES ('a')")).isEqualTo("23505");
        assertThat(bench.failure("INSERT INTO s.c VALUES (1, 0)")).isEqualTo("23514");
        assertThat(bench.failure("DROP SEQUENCE s.q")).isEqualTo("2BP01");
        assertThat(bench.run("INSERT INTO s.c VALUES (2, 1); DELETE FROM parent WHERE id = 1; TABLE s.c ORDER BY n"))
                .containsExactly("2|1", "2|6");
        bench.run("CREATE TABLE later ()");
        assertThat(before)
                .allMatch(relation -> relation.id() < bench.table("later").id());
    }

    private List<Relation> tablesAndViews() {
        Dictionary dictionary = bench.dictionary();
        return dictionary.schemas().stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .filter(relation -> relation instanceof TableDef || relation instanceof ViewDef)
                .toList();
    }

    @Test
    void aDroppedPublicSchemaStaysDropped() {
        bench.run("DROP SCHEMA public");
        bench.reopen();
        assertThat(bench.dictionary().findSchema("public")).isNull();
    }

    @Test
    void aPowerCutAtAnyStepLeavesTheSchemaAsSomeCommitLeftIt() {
        List<List<String>> states = new ArrayList<>(List.of(contents(bench)));
        for (String step : STEPS) {
            bench.run(step);
            states.add(contents(bench));
        }
        assertThat(states).doesNotHaveDuplicates();
        int committed = 0;
        for (int cut = 0; committed < STEPS.size(); cut++) {
            try (Bench doomed = new Bench()) {
                Random random = new Random(cut);
                doomed.disk.failForeverAfter(cut);
                committed = runUntilFailure(doomed);
                doomed.crash(random);
                assertThat(contents(doomed))
                        .as("cut at step %d", cut)
                        .isIn(states.subList(committed, Math.min(committed + 2, states.size())));
                doomed.assertNoStoreLeaked();
            }
        }
    }

    private static int runUntilFailure(Bench doomed) {
        int committed = 0;
        while (committed < STEPS.size() && doomed.failure(STEPS.get(committed)).equals("none")) {
            committed++;
        }
        return committed;
    }

    private static List<String> contents(Bench bench) {
        List<String> lines = new ArrayList<>();
        for (Relation relation : bench.dictionary()
                .relationsIn(bench.dictionary().findSchema("public").id())) {
            lines.add(relation.name());
            if (relation instanceof TableDef) {
                lines.addAll(bench.run("TABLE " + relation.name() + " ORDER BY a"));
            }
        }
        return lines;
    }

    @ParameterizedTest
    @ValueSource(strings = {"COMMIT", "ROLLBACK", "SELECT 1"})
    void aCheckpointAmidATransactionDoesNotDecideIt(String ending) {
        bench.run("CREATE TABLE t AS SELECT generate_series(1, 500) AS a; CREATE TABLE gone AS TABLE t");
        List<String> before = contents(bench);
        bench.run("BEGIN; ALTER TABLE t ADD id serial PRIMARY KEY; DROP TABLE gone; CREATE TEMP TABLE w AS TABLE t");
        bench.storage().checkpoint();
        bench.run("CREATE INDEX ON t (a)");
        List<String> after = contents(bench);
        bench.run(ending);
        bench.crash(new Random(2));
        assertThat(contents(bench)).isEqualTo(ending.equals("COMMIT") ? after : before);
        bench.assertNoStoreLeaked();
    }

    @Test
    void aDefinitionIsDurableEvenIfCommitsAreNot() {
        bench.run("SET synchronous_commit = off; CREATE TABLE t (a int)");
        bench.crash(new Random(3));
        assertThat(bench.failure("TABLE t")).isEqualTo("none");
    }

    @Test
    void aSequenceSkipsNothingAcrossACleanClose() {
        bench.run("CREATE SEQUENCE a; CREATE SEQUENCE b; CREATE SEQUENCE c START 5; CREATE SEQUENCE d");
        bench.run(
                "SELECT nextval('a'), nextval('a'), setval('b', 70, false), nextval('d'); ALTER SEQUENCE d RESTART 40");
        bench.reopen();
        assertThat(bench.run("SELECT nextval('a'), nextval('b'), nextval('c'), nextval('d')"))
                .containsExactly("3|70|5|40");
    }

    @Test
    void aSequenceRepeatsNothingAcrossCrashes() {
        Random random = new Random(4);
        bench.run("CREATE SEQUENCE q");
        long last = 0;
        for (int round = 0; round < 12; round++) {
            long first = number("SELECT nextval('q')");
            assertThat(first).isBetween(last + 1, last + 1025);
            last = number("SELECT max(nextval('q')) FROM generate_series(1, " + random.nextInt(1, 3000) + ")");
            if (random.nextBoolean()) {
                bench.storage().checkpoint();
            }
            bench.run("BEGIN; ALTER SEQUENCE q RESTART; SELECT nextval('q')");
            bench.crash(random);
        }
    }

    private long number(String query) {
        return Long.parseLong(bench.run(query).getFirst());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DROP TABLE parent CASCADE",
                "DROP SCHEMA s CASCADE",
                "DROP INDEX s.c_n_p_idx",
                "TRUNCATE parent CASCADE",
                "ALTER TABLE parent DROP code CASCADE",
                "ALTER TABLE parent DROP CONSTRAINT p_pkey CASCADE",
                "ALTER TABLE parent DROP CONSTRAINT p_pkey CASCADE, ADD PRIMARY KEY (code), ADD UNIQUE (id)",
                "ALTER TABLE s.c ADD id serial PRIMARY KEY",
                "CREATE TABLE u (id int PRIMARY KEY, a int UNIQUE); TRUNCATE u; ALTER TABLE u ALTER a TYPE text; DROP"
                        + " TABLE u",
                "CREATE TEMP TABLE u (a int UNIQUE) ON COMMIT DROP"
            })
    void noStoreIsLeftOverByACommitOrARollback(String statement) {
        bench.run(SCHEMA);
        for (String ending : List.of("ROLLBACK", "ROLLBACK TO p; COMMIT", "COMMIT")) {
            bench.run("BEGIN; SAVEPOINT p;" + statement + ";" + ending);
            bench.assertNoStoreLeaked();
        }
        bench.crash(new Random(5));
        bench.assertNoStoreLeaked();
    }

    @Test
    void noStoreIsLeftOverByAFailureOrAnEndedSession() {
        bench.run(SCHEMA + "; BEGIN");
        assertThat(bench.failure("CREATE UNIQUE INDEX ON parent (at)")).isEqualTo("23505");
        assertThat(bench.failure("ALTER TABLE s.c ALTER p TYPE int USING 1 / (p - 2)"))
                .isNotEqualTo("none");
        assertThat(bench.failure("CREATE TABLE u AS SELECT 1 / (id - 2) FROM parent"))
                .isEqualTo("22012");
        bench.run("COMMIT");
        try (Session session = bench.connect()) {
            run(session, "CREATE TEMP TABLE w (a int UNIQUE); BEGIN; TRUNCATE w; CREATE TEMP TABLE x (a int)");
        }
        bench.assertNoStoreLeaked();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ADD x text",
                "ADD x timestamptz NOT NULL DEFAULT now()",
                "DROP s",
                "DROP id",
                "DROP CONSTRAINT t_pkey",
                "RENAME s TO z",
                "ALTER id TYPE bigint",
                "ALTER s TYPE varchar(20)",
                "ALTER s TYPE text",
                "ALTER m TYPE numeric(9, 2)",
                "ALTER m SET DEFAULT random()"
            })
    void theseChangesTouchNoRow(String action) {
        bench.run("CREATE TABLE t (id int PRIMARY KEY, s varchar(9), m numeric(7, 2))");
        bench.run("INSERT INTO t SELECT g, g, g FROM generate_series(1, 3000) g");
        List<Integer> stores = bench.table("t").stores();
        long logEnd = bench.storage().log().endPosition();
        bench.run("ALTER TABLE t " + action);
        assertThat(bench.table("t").stores().getFirst()).isEqualTo(stores.getFirst());
        assertThat(bench.storage().log().endPosition() - logEnd).isLessThan(3000);
    }

    @Test
    void rowsAndEntriesAreStoredAsDocumented() {
        bench.run("CREATE TABLE t (id int PRIMARY KEY, a int UNIQUE, b text UNIQUE); INSERT INTO t VALUES (1, NULL,"
                + " 'x')");
        assertThat(bench.table("t").stores().stream().map(this::entries))
                .containsExactly("1b=0302020178", "fe1b=0001", "807800=00031b");
        bench.run("ALTER TABLE t DROP id, DROP b; INSERT INTO t VALUES (2)");
        bench.reopen();
        bench.run("INSERT INTO t VALUES (3)");
        assertThat(entries(bench.table("t").stores().getFirst()))
                .isEqualTo("1b=0302020178 fe0101=030504 fe0102=030506");
    }

    private String entries(int store) {
        TransactionManager transactions = bench.storage().transactions();
        Txn reader = transactions.begin(new TransactionSettings(IsolationLevel.READ_COMMITTED, false, Duration.ZERO));
        StringJoiner entries = new StringJoiner(" ");
        RangeCursor cursor = reader.view().scan(transactions.stores().get(store), null, null, false);
        for (ValueBuffer value = new ValueBuffer(); cursor.next(); ) {
            cursor.value(value);
            entries.add(HexFormat.of().formatHex(cursor.key()) + "="
                    + HexFormat.of().formatHex(value.toArray()));
        }
        reader.rollback();
        return entries.toString();
    }
}
