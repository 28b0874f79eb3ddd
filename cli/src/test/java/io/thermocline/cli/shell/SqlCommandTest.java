package io.thermocline.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cli.Run;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlCommandTest {
    @TempDir
    Path directory;

    private Path db() {
        return directory.resolve("db");
    }

    @Test
    void textsAndAScriptRunInTheirOrderAndPrintOnlyResults() throws IOException {
        Path script = Files.writeString(directory.resolve("s.sql"), "INSERT INTO t VALUES (2, NULL)");
        Run run = Run.of(
                "sql",
                db(),
                "-c",
                "CREATE TABLE t (n int, s text); INSERT INTO t VALUES (1, 'a;b')",
                "-f",
                script,
                "--format",
                "CSV",
                "-c",
                "-- last\nSELECT * FROM t ORDER BY n");
        assertThat(run.quietly()).isEqualTo("n,s\n1,a;b\n2,\n");
    }

    @Test
    void theFirstErrorEndsAScriptAndWhatCameBeforeStays() throws IOException {
        Path script = Files.writeString(directory.resolve("s.sql"), """
            CREATE TABLE t (name text);
            INSERT INTO t VALUES ('kept');
            BEGIN;
            INSERT INTO t VALUES ('undone');
            SELECT 1,
              nme FROM t;
            COMMIT;
            """);
        Run run = Run.of("sql", db(), "-f", script, "-c", "SELECT 'not reached'");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).isEmpty();
        assertThat(run.err())
                .startsWith(script
                        + ":6: ERROR 42703: column \"nme\" does not exist\nLINE 6:   nme FROM t\n          ^\nHint: ")
                .endsWith("Note: the open transaction is rolled back.\n");
        assertThat(Run.of("sql", db(), "-c", "TABLE t").quietly()).isEqualTo(" name\n------\n kept\n");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, '\n', ''",
        "UTF-8, '\r\n', '\uFEFF'",
        "UTF-16LE, '\r\n', '\uFEFF'",
        "UTF-16BE, '\n', ''",
        "windows-1252, '\r', ''"
    })
    void aScriptMeansTheSameHoweverItWasSaved(Charset encoding, String lineEnd, String mark) throws IOException {
        String script = (mark == null ? "" : mark) + "-- café\nSELECT 'Zoë\nMüller' AS name;\n".replace("\n", lineEnd);
        assertThat(Run.piped(script.getBytes(encoding), "sql", db(), "--format", "json")
                        .out())
                .isEqualTo("[{\"name\": \"Zoë\\nMüller\"}]\n");
    }

    @Test
    void aCarriageReturnInAUnixScriptIsKept() {
        assertThat(Run.piped("-- a dump\nSELECT length('a\r\nb');".getBytes(UTF_8), "sql", db(), "--format", "csv")
                        .quietly())
                .isEqualTo("length\n4\n");
    }

    @Test
    void noticesAndTimesStayOffStandardOutput() {
        Run run = Run.piped("\\timing on\nDROP TABLE IF EXISTS t;\n\\q\nnonsense".getBytes(UTF_8), "sql", db());
        assertThat(run.status()).isZero();
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).matches("NOTICE: .*does not exist.*\nTime: [\\d.]+ ms\n");
    }

    @Test
    void relationsAreListedAndDescribed() {
        Run run = Run.of("sql", db(), "-c", """
            CREATE TABLE a (id int PRIMARY KEY, "Name" varchar(9) NOT NULL,
                up int DEFAULT 1 REFERENCES a ON DELETE CASCADE, CHECK (id > 0));
            CREATE INDEX by_name ON a ("Name" DESC);
            CREATE SCHEMA s;
            CREATE VIEW s.v AS SELECT id FROM a;
            \\d
            \\dt *a;
            \\d A
            """);
        assertThat(run.quietly()).isEqualTo("""
            Relations
             Schema | Name | Type
            --------+------+-------
             public | a    | table
             s      | v    | view

            Tables
             Schema | Name | Type
            --------+------+-------
             public | a    | table

            Table "public.a"
             Column |         Type         | Nullable | Default
            --------+----------------------+----------+---------
             id     | integer              | not null |
             Name   | character varying(9) | not null |
             up     | integer              |          | 1
            Indexes:
                "a_pkey" PRIMARY KEY (id)
                "by_name" ("Name" DESC)
            Check constraints:
                "a_id_check" CHECK (id > 0)
            Foreign-key constraints:
                "a_up_fkey" FOREIGN KEY (up) REFERENCES a(id) ON DELETE CASCADE
            Referenced by:
                TABLE a CONSTRAINT "a_up_fkey" FOREIGN KEY (up) REFERENCES a(id) ON DELETE CASCADE
            """);
    }

    @Test
    void aDescriptionShowsTablespacesPartitionsAndASequencesPresentName() {
        Run run = Run.of("sql", db(), "-c", """
            CREATE MEMORY TABLESPACE fast;
            CREATE TABLE e (id serial PRIMARY KEY, day date NOT NULL) PARTITION BY RANGE (day) INTERVAL '1 day'
              (PARTITION old VALUES LESS THAN ('2100-01-01') TABLESPACE main) TABLESPACE fast;
            ALTER TABLE e SET LIFECYCLE (MOVE TO main AFTER '7 days', DROP AFTER '60 days');
            ALTER TABLE e ACCESS PARTITION old READ ONLY;
            CREATE INDEX by_day ON e (day) TABLESPACE main;
            ALTER SEQUENCE e_id_seq RENAME TO numbers;
            CREATE TABLE plain (a int) TABLESPACE fast;
            \\d e
            \\d plain
            """);
        assertThat(run.quietly())
                .contains("nextval('numbers'::regclass)")
                .endsWith("Tablespace: fast\n")
                .contains("""
                    Indexes:
                        "e_pkey" PRIMARY KEY (id) GLOBAL
                        "by_day" (day) TABLESPACE main
                    Tablespace: fast
                    Partition key: RANGE (day) INTERVAL '1 day'
                    Lifecycle:
                        MOVE TO main AFTER '7 days'
                        DROP AFTER '60 days'
                    Partitions:
                        old FOR VALUES FROM (MINVALUE) TO ('2100-01-01') TABLESPACE main READ ONLY
                    """);
    }

    @ParameterizedTest
    @CsvSource({
        "\\x, invalid command \\x",
        "\\d nothing, no relation is named",
        "\\q now, takes no argument",
        "\\i, needs a FILE",
        "\\i missing.sql, no readable file",
        "\\timing maybe, takes on or off"
    })
    void aWrongBackslashCommandIsAnError(String command, String cause) {
        Run run = Run.of("sql", db(), "-c", command);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).startsWith("ERROR ").contains(cause);
    }

    @Test
    void aScriptThatIncludesItselfIsStopped() throws IOException {
        Path script = directory.resolve("loop.sql");
        Files.writeString(script, "\\i '" + script + "'");
        assertThat(Run.of("sql", db(), "-f", script).err()).hasLineCount(1).contains("54001");
    }
}
