package io.thermocline.sql.dump;

import static io.thermocline.sql.Sql.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.thermocline.io.SimulatedDisk;
import io.thermocline.recovery.check.Meter;
import io.thermocline.sql.Sql;
import io.thermocline.sql.check.DatabaseCheck;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.syntax.ScriptReader;
import java.io.StringWriter;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each database is dumped and loaded into another, which must give the same answers, and the same dump. */
class DumpTest {
    private static final InstantSource CLOCK = InstantSource.fixed(Instant.parse("2026-06-01T00:00:00Z"));

    private static final List<String> DEFINITIONS = List.of(
            "SELECT table_schema, table_name, column_name, data_type, character_maximum_length, numeric_precision, numeric_scale, is_nullable, identity_generation, identity_start, identity_increment, column_default IS NULL FROM information_schema.columns ORDER BY 1, 2, ordinal_position",
            "SELECT constraint_schema, constraint_name, table_name, constraint_type FROM information_schema.table_constraints WHERE constraint_name NOT LIKE '%not_null' ORDER BY 1, 2, 3",
            "SELECT * FROM information_schema.referential_constraints ORDER BY 2, 3",
            "SELECT * FROM information_schema.sequences ORDER BY 2, 3",
            "SELECT * FROM information_schema.view_column_usage ORDER BY 2, 3, 5, 6, 7",
            "SELECT name, kind, state, max_bytes, compression FROM sys.tablespaces ORDER BY 1");

    private final SimulatedDisk disk = new SimulatedDisk();
    private final SqlDatabase original = Sql.open(disk, CLOCK);
    private final SqlDatabase copy = Sql.open(new SimulatedDisk(), CLOCK);
    private final Session session = Sql.connect(original);
    private final Session loaded = copy.connect();
    private final List<String> notes = new ArrayList<>();
    private int maxRowChars = 1 << 20;

    @AfterEach
    void close() {
        original.close();
        copy.close();
    }

    @Test
    void everyTypeAndAwkwardTextSurvives() {
        roundTrip("""
                CREATE TABLE "All ""kinds""; --" (b boolean, s smallint, i int, l bigint, n numeric, m numeric(6, 2), r real, d double precision,
                    c char(3), v varchar(9), "select" text, y bytea, dt date, t time(3), ts timestamp, tz timestamptz, iv interval,
                    u uuid, j json, jb jsonb);
                INSERT INTO "All ""kinds""; --" VALUES
                    (true, -32768, -2147483648, -9223372036854775808, 1e-30, 1.5, 1.1, 0.1, 'a', 'it''s', E'a\\r\\n\\\\q\\n; ? $1 é😀', '\\x00ff',
                     '0044-03-15 BC', '24:00', 'infinity', '2026-01-01 12:00:00.123456+05:30', '-1 mon 2 days -00:00:00.5',
                     'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"b": 1,  "b": 2}', '{"x": [1.50, null]}'),
                    (NULL, NULL, NULL, NULL, 10000000000000000000000.000, NULL, 'NaN', '-0', '', '', '', '', NULL, NULL, NULL, NULL, NULL, NULL, 'null', NULL);
                CREATE TABLE nothing ();
                INSERT INTO nothing DEFAULT VALUES;
                INSERT INTO nothing DEFAULT VALUES;
                CREATE TABLE many AS SELECT n, md5(n::text) FROM generate_series(1, 2500) n;
                """);
    }

    @Test
    void aRowTooLongForOneStatementComesInPieces() {
        maxRowChars = 101;
        String script = roundTrip("""
                CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, a text, b bytea, c text, d char(2));
                INSERT INTO t (a, b, c, d) VALUES ('x', '', NULL, 'y'), (repeat('😀''', 300), repeat('ab', 200)::bytea, '', NULL), ('z', NULL, NULL, NULL);
                """);
        assertThat(script.lines()).allMatch(line -> line.length() < 300);
    }

    @Test
    void constraintsSequencesAndCommentsCarryOver() {
        roundTrip("""
                CREATE SCHEMA shop;
                COMMENT ON SCHEMA shop IS 'it''s';
                CREATE SEQUENCE shop.down AS smallint INCREMENT -2 CYCLE CACHE 5;
                CREATE TABLE shop.a (id serial PRIMARY KEY, gone int, code text UNIQUE, n int DEFAULT nextval('shop.down') CHECK (n < 0 -- why
                    ), flag boolean DEFAULT (1 IN (1, 2)), b bigint);
                CREATE TABLE shop.b (id bigint GENERATED ALWAYS AS IDENTITY (START 10 INCREMENT 5) PRIMARY KEY,
                    a int REFERENCES shop.a MATCH FULL ON DELETE SET NULL ON UPDATE CASCADE, up bigint REFERENCES shop.b);
                ALTER TABLE shop.a ADD FOREIGN KEY (b) REFERENCES shop.b, ADD other bigint DEFAULT nextval('shop.b_id_seq') + 1, DROP gone;
                CREATE UNIQUE INDEX odd ON shop.a (n DESC NULLS LAST, code NULLS FIRST);
                INSERT INTO shop.a (code) VALUES ('x'), ('y');
                INSERT INTO shop.b (a) VALUES (1), (2);
                UPDATE shop.b SET up = (SELECT max(id) FROM shop.b);
                UPDATE shop.a SET b = (SELECT min(id) FROM shop.b);
                ALTER TABLE shop.a ADD late int NOT NULL DEFAULT 7;
                ALTER SEQUENCE shop.b_id_seq RENAME TO numbers;
                ALTER TABLE shop.a RENAME n TO "N";
                COMMENT ON TABLE shop.a IS E'two\\nlines';
                COMMENT ON COLUMN shop.a.code IS 'c';
                COMMENT ON INDEX shop.odd IS 'i';
                COMMENT ON SEQUENCE shop.down IS 's';
                DROP SCHEMA public;
                """);
        assertBothGive(
                "INSERT INTO shop.a (code) VALUES ('z') RETURNING *",
                "INSERT INTO shop.b (a) VALUES (1) RETURNING *",
                "DROP TABLE shop.a CASCADE",
                DEFINITIONS.get(3));
    }

    @Test
    void viewsKeepTheirMeaningThroughRenamingAndNewColumns() {
        roundTrip("""
                CREATE SCHEMA s;
                CREATE TABLE s.t (id int PRIMARY KEY, gone int, a int, b text);
                CREATE TABLE u (id int, c int);
                CREATE TABLE parts (k int) PARTITION BY LIST (k) (PARTITION one VALUES (1));
                CREATE TABLE two PARTITION OF parts FOR VALUES IN (2);
                INSERT INTO s.t VALUES (1, 0, 10, 'x'), (2, 0, 20, 'y');
                INSERT INTO u VALUES (1, 5), (3, 6);
                INSERT INTO parts VALUES (1), (2);
                CREATE SEQUENCE q;
                SET search_path = public, s;
                CREATE VIEW early AS SELECT 1 AS id;
                CREATE VIEW star AS SELECT * FROM u;
                CREATE VIEW whole AS TABLE ONLY (u);
                CREATE VIEW joined AS SELECT id, a, c FROM t NATURAL JOIN u;
                CREATE VIEW grouped AS SELECT id, b, count(*) FROM t GROUP BY id -- by its key
                ;
                CREATE VIEW listed AS SELECT x.p, x.r, b FROM"t"x(p, q, r);
                CREATE VIEW long AS SELECT s.t.a FROM s.t * WHERE EXISTS (SELECT 1 FROM u WHERE c < a);
                CREATE VIEW shadow AS WITH u AS (SELECT 9 AS c) SELECT c, (SELECT count(*) FROM public.u) FROM u;
                CREATE VIEW part AS SELECT * FROM parts PARTITION (one) p UNION ALL SELECT * FROM two;
                CREATE VIEW drawn AS SELECT nextval('q') > 0 AS yes, 'q' AS text FROM sys.log;
                CREATE OR REPLACE VIEW early AS SELECT id FROM star;
                RESET search_path;
                ALTER TABLE s.t DROP gone;
                ALTER TABLE s.t RENAME a TO c;
                ALTER TABLE s.t ADD extra int;
                ALTER TABLE u RENAME TO v;
                ALTER TABLE v ADD a int DEFAULT 1;
                CREATE TABLE u (other text);
                ALTER TABLE parts ADD more int;
                ALTER TABLE two RENAME TO second;
                ALTER VIEW star RENAME id TO key;
                ALTER SEQUENCE q SET SCHEMA s;
                COMMENT ON COLUMN star.key IS 'k';
                """);
    }

    @Test
    void tablespacesPartitionsAndTheirRulesCarryOver() {
        roundTrip("""
                CREATE MEMORY TABLESPACE fast MAXSIZE 1M;
                CREATE DISK TABLESPACE "Slow" LOCATION '/big' COMPRESSION LZ4;
                CREATE VOLATILE TABLESPACE scratch;
                CREATE TABLE r (id int PRIMARY KEY, k int, l text) DISABLE ROW MOVEMENT PARTITION BY RANGE (k, l) (
                    PARTITION a VALUES LESS THAN (0, 'm'), PARTITION b VALUES LESS THAN (10, MAXVALUE) TABLESPACE fast,
                    PARTITION c VALUES LESS THAN (20, 'a'), PARTITION d VALUES LESS THAN (30, 'a') TABLESPACE "Slow",
                    PARTITION e VALUES LESS THAN (40, 'a'), PARTITION z VALUES DEFAULT);
                CREATE INDEX ON r (l) GLOBAL;
                CREATE INDEX ON r (k) TABLESPACE "Slow";
                ALTER TABLE r DETACH PARTITION a;
                ALTER TABLE r DETACH PARTITION c;
                ALTER TABLE r SET TABLESPACE fast;
                INSERT INTO r SELECT n, n - 5, 'x' FROM generate_series(1, 60) n;
                CREATE TABLE h (id int) PARTITION BY HASH (id) PARTITIONS 3;
                INSERT INTO h SELECT generate_series(1, 20);
                CREATE TABLE l (v text) TABLESPACE scratch PARTITION BY LIST (v) (PARTITION n VALUES (NULL, 'it''s'));
                CREATE TABLE l_rest PARTITION OF l DEFAULT TABLESPACE main;
                COMMENT ON TABLE l_rest IS 'the rest';
                CREATE TABLE e (at timestamptz) PARTITION BY RANGE (at) INTERVAL '1 day';
                INSERT INTO e VALUES ('2026-05-30 12:00'), ('2026-05-01');
                ALTER TABLE e SET LIFECYCLE (MOVE TO fast AFTER '1 year', DROP AFTER '2 years');
                ALTER TABLE r ACCESS PARTITION b READ ONLY;
                ALTER TABLE h ACCESS READ APPEND;
                """);
        assertThat(notes).containsOnly("tablespace \"Slow\" is written without its LOCATION");
        assertBothGive(
                "SELECT * FROM h PARTITION (p1) ORDER BY 1",
                "ALTER TABLE r DROP PARTITION d",
                "INSERT INTO r VALUES (100, 25, 'x')",
                "SELECT * FROM r PARTITION (e) ORDER BY 1");
        assertThat(Sql.stateOf(loaded, "DELETE FROM h")).isEqualTo("25006");
        assertThat(Sql.stateOf(loaded, "UPDATE r SET k = 99 WHERE id = 100")).isEqualTo("23514");
        assertThat(dump(original, true)).contains("CREATE DISK TABLESPACE \"Slow\" LOCATION '/big' COMPRESSION LZ4;");
    }

    @Test
    void aTablespaceThatIsOfflineFailsTheDumpRatherThanLeaveRowsOut() {
        Sql.run(session, "CREATE TABLESPACE s", "CREATE TABLE t (id int) TABLESPACE s", "ALTER TABLESPACE s OFFLINE");
        assertThat(Sql.stateOf(() -> dump(original, false))).isEqualTo("55000");
    }

    @Test
    void rolesOwnersAndGrantsCarryOverAndOutlastAReopening() {
        roundTrip("""
                CREATE ROLE staff NOINHERIT;
                CREATE USER "Ann" SUPERUSER PASSWORD 'a' CONNECTION LIMIT 3 VALID UNTIL '2040-01-01' IN ROLE staff;
                CREATE SCHEMA s AUTHORIZATION staff;
                CREATE TABLE s.t (id serial PRIMARY KEY);
                CREATE VIEW v AS TABLE s.t;
                ALTER VIEW v OWNER TO "Ann";
                GRANT SELECT, INSERT ON s.t, v TO PUBLIC, staff;
                GRANT USAGE ON SEQUENCE s.t_id_seq TO staff;
                REVOKE USAGE ON SCHEMA public FROM PUBLIC;
                REVOKE TEMPORARY ON DATABASE thermocline FROM PUBLIC;
                GRANT CREATE ON TABLESPACE main TO staff;
                """);
        assertBothGive(
                "SELECT rolname, rolsuper, rolinherit, rolconnlimit, rolpassword, rolvaliduntil FROM pg_authid",
                "SELECT relname, relowner::regrole::text, relacl FROM pg_class ORDER BY 1",
                "SELECT nspname, nspacl FROM pg_namespace",
                "SELECT datacl, spcacl FROM pg_database, pg_tablespace");
        String before = dump(original, false);
        original.close();
        try (SqlDatabase reopened = Sql.open(disk, CLOCK)) {
            assertThat(dump(reopened, false)).isEqualTo(before).contains("GRANT staff TO \"Ann\"");
        }
    }

    private String roundTrip(String setUp) {
        ScriptReader.split(setUp).forEach(piece -> Sql.run(session, piece.sql()));
        String script = dump(original, false);
        loaded.set("timezone", "Asia/Tokyo");
        for (ScriptReader.Piece piece : ScriptReader.split(script)) {
            assertThatCode(() -> Sql.run(loaded, piece.sql())).as(piece.sql()).doesNotThrowAnyException();
        }
        loaded.set("timezone", "UTC");
        assertThat(dump(copy, false)).isEqualTo(script);
        DEFINITIONS.forEach(this::assertBothGive);
        rows(
                        session,
                        "SELECT table_schema, table_name FROM information_schema.tables WHERE table_schema NOT IN ('sys', 'information_schema', 'pg_catalog')")
                .forEach(name -> assertBothGive(
                        "SELECT * FROM \"" + name.replace("\"", "\"\"").replace("|", "\".\"") + "\""));
        assertThat(DatabaseCheck.damageIn(copy)).isEmpty();
        return script;
    }

    private void assertBothGive(String... statements) {
        for (String statement : statements) {
            assertThat(rows(loaded, statement)).as(statement).isEqualTo(rows(session, statement));
        }
    }

    private String dump(SqlDatabase database, boolean keepsLocations) {
        StringWriter out = new StringWriter();
        Dump.write(database, new Script(out, notes::add, maxRowChars), keepsLocations, Meter.NONE);
        return out.toString();
    }
}
