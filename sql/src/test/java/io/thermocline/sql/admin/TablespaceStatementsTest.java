package io.thermocline.sql.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Sizes;
import io.thermocline.sql.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TablespaceStatementsTest extends OnDisk {
    private static final String HYBRID = """
        CREATE DISK TABLESPACE s LOCATION '~/s';
        CREATE TABLE t (id int PRIMARY KEY, body text) PARTITION BY RANGE (id)
          (PARTITION old VALUES LESS THAN (100) TABLESPACE s, PARTITION rest VALUES DEFAULT);
        """ + fill("t", 1, 150);

    private String state() {
        return Sql.value(session, "SELECT state FROM sys.tablespaces WHERE name = 's'");
    }

    private List<Path> filesIn(String folder) throws IOException {
        if (!Files.exists(root.resolve(folder))) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(root.resolve(folder))) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    private void loseTheFolder() throws IOException {
        close();
        Files.move(root.resolve("s"), root.resolve("away"));
        open();
    }

    @Test
    void eachKindIsListedAsItWasMadeAndAlteredAfterARestart() {
        run("""
            CREATE MEMORY TABLESPACE a MAXSIZE 4M; CREATE DISK TABLESPACE b LOCATION '~/b' MAXSIZE 2T COMPRESSION LZ4;
            CREATE TABLESPACE c MAXSIZE '1M'; CREATE VOLATILE TABLESPACE d; CREATE TABLESPACE IF NOT EXISTS a;
            ALTER TABLESPACE c MAXSIZE UNLIMITED; ALTER TABLESPACE c READ ONLY; ALTER TABLESPACE d RENAME TO "D d"
            """);
        close();
        open();
        assertThat(rows("SELECT name, kind, state, max_bytes, compression FROM sys.tablespaces ORDER BY 1"))
                .containsExactly(
                        "D d|VOLATILE|ONLINE|NULL|NONE",
                        "a|MEMORY|ONLINE|4194304|NONE",
                        "b|DISK|ONLINE|2199023255552|LZ4",
                        "c|TIERED|READ ONLY|NULL|NONE",
                        "main|TIERED|ONLINE|NULL|NONE");
        assertThat(rows("SELECT unnest(locations) FROM sys.tablespaces WHERE name = 'b'"))
                .containsExactly(root + "/b");
    }

    @Test
    void aBadDefinitionIsRefusedAndLeavesNothing() throws IOException {
        run("CREATE TABLESPACE s LOCATION '~/s'");
        Files.writeString(root.resolve("file"), "");
        refused("42710", "CREATE TABLESPACE s", "CREATE TABLESPACE main", "ALTER TABLESPACE s RENAME TO main");
        refused("42704", "ALTER TABLESPACE x OFFLINE", "DROP TABLESPACE x", "CREATE TABLE t (a int) TABLESPACE x");
        refused(
                "22023",
                "CREATE TABLESPACE x MAXSIZE 512",
                "ALTER TABLESPACE s MAXSIZE 0",
                "CREATE TABLESPACE x COMPRESSION zip");
        refused(
                "42P17",
                "CREATE VOLATILE TABLESPACE x LOCATION '~/x'",
                "CREATE TABLESPACE x LOCATION 'relative'",
                "CREATE TABLESPACE x LOCATION ''");
        refused(
                "42809",
                "CREATE VOLATILE TABLESPACE v; ALTER TABLESPACE v OFFLINE",
                "ALTER TABLESPACE v ADD LOCATION '~/x'");
        run("DROP TABLESPACE v");
        refused("0A000", "CREATE TABLESPACE x LOCATION '~/x', '~/y'");
        refused("55006", "CREATE TABLESPACE x LOCATION '~/s'", "ALTER TABLESPACE s ADD LOCATION '~/s'");
        refused("58030", "CREATE TABLESPACE x LOCATION '~/file/x'");
        refused(
                "55000",
                "ALTER TABLESPACE s DROP LOCATION '~/s'",
                "ALTER TABLESPACE s RENAME LOCATION '~/s' TO '~/x'",
                "ALTER TABLESPACE s DISCARD");
        refused("42704", "ALTER TABLESPACE s DROP LOCATION '~/x'");
        refused(
                "42501",
                "DROP TABLESPACE main",
                "ALTER TABLESPACE main OFFLINE",
                "ALTER TABLESPACE main RENAME TO x",
                "ALTER TABLESPACE main DISCARD");
        run("BEGIN");
        refused("25001", "CREATE TABLESPACE x", "ALTER TABLESPACE s READ ONLY", "DROP TABLESPACE s");
        run("COMMIT; DROP TABLESPACE IF EXISTS x");
        assertThat(rows("SELECT name, state FROM sys.tablespaces")).containsExactly("main|ONLINE", "s|ONLINE");
        assertThat(root.resolve("x")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"DISK", "VOLATILE"})
    void aFullTablespaceFailsOnlyTheStatementAndStillDeletes(String kind) {
        run("CREATE " + kind
                + " TABLESPACE s MAXSIZE 256K; CREATE TABLE t (id int PRIMARY KEY, body text) TABLESPACE s");
        run("CREATE TABLE other (id int); BEGIN;" + fill("t", 1, 500));
        refused("53100", fill("t", 501, 3000));
        run("INSERT INTO other VALUES (1); COMMIT; ALTER TABLESPACE s MAXSIZE 8K");
        refused("53100", fill("t", 501, 501));
        run("DELETE FROM t WHERE id > 400; ALTER TABLESPACE s MAXSIZE 2M;" + fill("t", 501, 3000));
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(2900);
        assertThat(number("SELECT used_bytes FROM sys.tablespaces WHERE name = 's'"))
                .isBetween(580_000L, 2 * Sizes.MIB);
    }

    @Test
    void readOnlyRefusesEveryChangeToWhatIsInIt() {
        run(HYBRID + "; CREATE TABLE plain (id int) TABLESPACE s; ALTER TABLESPACE s READ ONLY");
        refused(
                "25006",
                fill("t", 0, 0),
                "UPDATE t SET body = ''",
                "DELETE FROM t WHERE id = 1",
                "TRUNCATE t",
                "DROP TABLE plain",
                "ALTER TABLE t DROP PARTITION old",
                "CREATE TABLE u (id int) TABLESPACE s");
        run("DELETE FROM t WHERE id > 140");
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(140);
        run("ALTER TABLESPACE s READ WRITE; DELETE FROM t WHERE id = 1");
    }

    @Test
    void offlineFailsOnlyTheStatementsThatNeedItAndItsFilesMayMove() throws IOException {
        run(HYBRID + "; ALTER TABLESPACE s OFFLINE");
        refused(
                "55000",
                "SELECT count(*) FROM t",
                fill("t", 0, 0),
                "DROP TABLE t",
                "CREATE TABLE u (id int) TABLESPACE s");
        run(fill("t", 200, 200));
        assertThat(number("SELECT count(*) FROM t WHERE id BETWEEN 100 AND 300"))
                .isEqualTo(52);
        assertThat(rows("SELECT partition_name, row_count FROM sys.partitions")).containsExactly("old|NULL", "rest|52");
        Files.move(root.resolve("s"), root.resolve("moved"));
        refused("58P01", "ALTER TABLESPACE s ONLINE", "ALTER TABLESPACE s RENAME LOCATION '~/s' TO '~/nowhere'");
        assertThat(state()).isEqualTo("OFFLINE");
        run("ALTER TABLESPACE s RENAME LOCATION '~/s' TO '~/moved'; ALTER TABLESPACE s ONLINE");
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(151);
    }

    @Test
    void aJoinNeedsOnlyThePartitionsThatItsKeysLeadTo() {
        run("""
            CREATE DISK TABLESPACE s;
            CREATE TABLE t (k int, v int) PARTITION BY RANGE (k)
            (PARTITION old VALUES LESS THAN (100) TABLESPACE s, PARTITION rest VALUES DEFAULT);
            INSERT INTO t SELECT n % 200, n FROM generate_series(1, 2000) n;
            CREATE TABLE wanted AS SELECT n FROM generate_series(100, 149) n;
            ALTER TABLESPACE s OFFLINE""");
        assertThat(number("SELECT count(*) FROM t JOIN wanted ON k = n")).isEqualTo(500);
        refused("55000", "SELECT count(*) FROM t JOIN wanted ON k = n - 1");
    }

    @Test
    void aMissingTablespaceComesUpOfflineAndComesBackWithItsRows() throws IOException {
        run(HYBRID);
        loseTheFolder();
        assertThat(state()).isEqualTo("OFFLINE");
        assertThat(Sql.value(session, "SELECT problem FROM sys.tablespaces WHERE name = 's'"))
                .contains(root + "/s");
        refused("55000", "SELECT * FROM t WHERE id = 1");
        run(fill("t", 200, 200));
        Files.move(root.resolve("away"), root.resolve("s"));
        run("ALTER TABLESPACE s ONLINE");
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(151);
    }

    @Test
    void aDiscardedTablespaceAllowsOnlyDrops() throws IOException {
        run(HYBRID + "; CREATE TABLE plain (id int PRIMARY KEY, body text) TABLESPACE s;" + fill("plain", 1, 500));
        loseTheFolder();
        run("ALTER TABLESPACE s DISCARD");
        close();
        open();
        assertThat(state()).isEqualTo("DISCARDED");
        refused(
                "55000",
                "ALTER TABLESPACE s ONLINE",
                "ALTER TABLESPACE s READ WRITE",
                "SELECT * FROM plain",
                fill("t", 0, 0),
                "TRUNCATE plain");
        refused("2BP01", "DROP TABLESPACE s INCLUDING CONTENTS");
        run("ALTER TABLE t DROP PARTITION old; DROP TABLESPACE s INCLUDING CONTENTS;" + fill("t", 1, 1));
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(52);
        assertThat(rows("SELECT table_name, tablespace_name FROM sys.partitions"))
                .containsExactly("t|main");
    }

    @Test
    void droppingALocationDrainsIt() throws IOException {
        run(HYBRID + "; CHECKPOINT; ALTER TABLESPACE s ADD LOCATION '~/more'; ALTER TABLESPACE s DROP LOCATION '~/s'");
        assertThat(filesIn("s")).isEmpty();
        close();
        open();
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(150);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE TABLE t (a int) PARTITION BY HASH (a) (PARTITION x TABLESPACE s, PARTITION y)",
                "CREATE TABLE t (a int); CREATE UNIQUE INDEX ON t (a) TABLESPACE s",
                "CREATE TABLE t (a int) PARTITION BY HASH (a) (PARTITION x TABLESPACE main) TABLESPACE s",
                "CREATE TABLE t (a date NOT NULL) PARTITION BY RANGE (a) INTERVAL '1 day'; ALTER TABLE t SET LIFECYCLE"
                        + " (MOVE TO s AFTER '1 day')",
                "CREATE TABLE t (a int REFERENCES inside)",
                "CREATE VIEW v AS SELECT * FROM inside"
            })
    void aTablespaceThatSomethingElsewhereNeedsIsNotDropped(String need) {
        run("CREATE TABLESPACE s; CREATE TABLE inside (a int PRIMARY KEY) TABLESPACE s; INSERT INTO inside VALUES (1);"
                + need);
        refused("2BP01", "DROP TABLESPACE s", "DROP TABLESPACE s INCLUDING CONTENTS");
        assertThat(rows("SELECT * FROM inside")).containsExactly("1");
    }

    @Test
    void droppingTakesItsTablesAndOnlyItsOwnFiles() throws IOException {
        run("""
            CREATE TABLESPACE s LOCATION '~/s'; CREATE TABLE a (id serial PRIMARY KEY, body text) TABLESPACE s;
            CREATE INDEX ON a (body) TABLESPACE main; CREATE TABLE kept (id int);
            CREATE TABLE b (id int REFERENCES a) PARTITION BY HASH (id) PARTITIONS 2 TABLESPACE s;
            """ + fill("a", 1, 100) + "; CHECKPOINT");
        Path foreign = Files.writeString(root.resolve("s/notes.txt"), "mine");
        refused("2BP01", "DROP TABLESPACE s");
        refused("25006", "ALTER TABLESPACE s READ ONLY; DROP TABLESPACE s INCLUDING CONTENTS");
        refused(
                "55000",
                "ALTER TABLESPACE s READ WRITE; ALTER TABLESPACE s OFFLINE; DROP TABLESPACE s INCLUDING CONTENTS");
        run("ALTER TABLESPACE s ONLINE; DROP TABLESPACE s INCLUDING CONTENTS");
        close();
        open();
        assertThat(filesIn("s")).containsExactly(foreign);
        assertThat(rows("SELECT table_name FROM sys.partitions UNION ALL SELECT name FROM sys.tablespaces"))
                .containsExactly("kept", "main");
        run("CREATE TABLESPACE s; DROP TABLESPACE s");
    }
}
