package io.thermocline.sql.table;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.syntax.Parser;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Random changes to a few rows, so that they often meet, and what must hold however they do. */
final class Workload {
    private static final int KEYS = 8;
    private static final List<String> TABLES = List.of("parent", "child", "note");

    /** Makes a key too long for a tree, and alike in all the bytes that are kept. */
    private static final String LONG = "repeat('x', 600) || ";

    /** Each {@code #} becomes a random key. */
    private static final List<String> CHANGES = List.of(
            "INSERT INTO parent VALUES (#, " + LONG + "#, #)",
            "INSERT INTO parent VALUES (#, " + LONG + "#, #), (#, NULL, #) ON CONFLICT DO NOTHING",
            "INSERT INTO parent VALUES (#, " + LONG + "#, #) ON CONFLICT (id) DO UPDATE SET code = excluded.code",
            "INSERT INTO parent VALUES (#, " + LONG + "#, #) ON CONFLICT (code) DO UPDATE SET id = excluded.id, g = #",
            "UPDATE parent SET id = # WHERE id = #",
            "UPDATE parent SET code = " + LONG + "# WHERE id = #",
            "UPDATE parent SET g = # WHERE g <= #",
            "DELETE FROM parent WHERE id = #",
            "WITH gone AS (DELETE FROM parent WHERE g = # RETURNING *) INSERT INTO parent TABLE gone",
            "INSERT INTO child VALUES (#, #, NULL)",
            "INSERT INTO child SELECT #, max(id), max(code) FROM parent WHERE id <= # ON CONFLICT (id) DO UPDATE SET p"
                    + " = excluded.p",
            "UPDATE child SET id = # WHERE id = #",
            "UPDATE child SET p = #, code = " + LONG + "# WHERE id = #",
            "DELETE FROM child WHERE p = #",
            "INSERT INTO note SELECT id, # FROM child WHERE id >= #",
            "UPDATE note SET c = # WHERE n = #",
            "DELETE FROM note WHERE n <= #",
            "SELECT id FROM parent WHERE g = # FOR UPDATE",
            "SELECT id FROM child WHERE p = # FOR SHARE");

    private Workload() {}

    static void createTables(Session session) {
        run(
                session,
                "CREATE TABLE parent (id int PRIMARY KEY, code text UNIQUE, g int)",
                "CREATE INDEX ON parent (g)",
                "CREATE TABLE child (id int PRIMARY KEY, p int REFERENCES parent ON DELETE CASCADE ON UPDATE CASCADE,"
                        + " code text REFERENCES parent (code) ON UPDATE SET NULL)",
                "CREATE INDEX ON child (p)",
                "CREATE INDEX ON child (code)",
                "CREATE TABLE note (c int REFERENCES child ON DELETE CASCADE, n int)",
                "CREATE INDEX ON note (n)");
    }

    /** The statements of a transaction, without its beginning and end. */
    static List<String> transaction(Random random) {
        List<String> statements = new ArrayList<>(List.of("SAVEPOINT s"));
        for (int i = random.nextInt(1, 6); i > 0; i--) {
            String change = CHANGES.get(random.nextInt(CHANGES.size()));
            statements.add(Pattern.compile("#").matcher(change).replaceAll(_ -> String.valueOf(random.nextInt(KEYS))));
            if (random.nextInt(4) == 0) {
                statements.add(random.nextBoolean() ? "SAVEPOINT s" : "ROLLBACK TO s");
            }
        }
        return statements;
    }

    static List<List<String>> contents(Session session) {
        return TABLES.stream()
                .map(table -> rows(session, "TABLE " + table).stream().sorted().toList())
                .toList();
    }

    /** Keys are unique, children have parents, and indexes agree with their tables. The session must be idle. */
    static void assertSound(SqlDatabase database, Session session) {
        run(session, "BEGIN ISOLATION LEVEL REPEATABLE READ");
        // The expressions keep the planner from relying on what is being tested.
        assertThat(value(
                        session,
                        "SELECT count(id) - count(DISTINCT id + 0), count(code) - count(DISTINCT code || '')"
                                + " FROM parent"))
                .as("duplicates")
                .isEqualTo("0|0");
        assertThat(rows(session, """
            SELECT 'p' FROM child WHERE p NOT IN (SELECT id + 0 FROM parent) AND p IS NOT NULL
            UNION ALL SELECT 'code' FROM child WHERE code NOT IN (SELECT coalesce(code, '') FROM parent) AND code IS NOT NULL
            UNION ALL SELECT 'c' FROM note WHERE c NOT IN (SELECT id + 0 FROM child)\
            """)).as("orphans").isEmpty();
        for (String name : TABLES) {
            IndexCheck.assertAgree(
                    database, (TableDef) session.searchPath().require(session.dictionary(), Parser.parseName(name)));
        }
        session.rollback();
    }
}
