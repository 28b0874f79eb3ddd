package io.thermocline.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.server.rig.RawClient;
import io.thermocline.server.rig.WithServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The flow of messages, as the chapter "Frontend/Backend Protocol" of PostgreSQL's manual lays it out. */
class QueryProtocolTest extends WithServer {
    @BeforeEach
    void createTable() throws IOException {
        client.query("CREATE TABLE t (id int PRIMARY KEY, word text)");
    }

    private String ids() {
        return server.ask("SELECT string_agg(id::text, ',' ORDER BY id) FROM t");
    }

    @Test
    void aSimpleQueryAnswersEachOfItsStatements() throws IOException {
        assertThat(
                        client.query(
                                "INSERT INTO t VALUES (-1, 'a;b'), (2, NULL); SELECT * FROM t; ; UPDATE t SET id = id WHERE false"))
                .containsExactly("INSERT 0 2", "T", "row -1|a;b", "row 2|NULL", "SELECT 2", "UPDATE 0", "ready I");
        assertThat(client.query(" ; -- nothing")).containsExactly("I", "ready I");
        assertThat(client.query("SELECT -9223372036854775808, 0")).contains("row -9223372036854775808|0");
    }

    @Test
    void theStatementsOfOneMessageAreOneTransactionUnlessTheySayOtherwise() throws IOException {
        assertThat(client.query("INSERT INTO t VALUES (1); SELECT 1 / 0; INSERT INTO t VALUES (2)"))
                .containsExactly("INSERT 0 1", "ERROR 22012", "ready I");
        assertThat(client.query("BEGIN; INSERT INTO t VALUES (3); COMMIT; INSERT INTO t VALUES (4); SELECT 1 / 0"))
                .endsWith("ready I");
        assertThat(client.query("INSERT INTO t VALUES (5); COMMIT; SELCT")).containsExactly("ERROR 42601", "ready I");
        assertThat(client.query("INSERT INTO t VALUES (6); BEGIN")).containsExactly("INSERT 0 1", "BEGIN", "ready T");
        assertThat(client.query("ROLLBACK; SAVEPOINT s")).containsExactly("ROLLBACK", "ERROR 25P01", "ready I");
        assertThat(client.query("SELECT; VACUUM")).endsWith("ERROR 25001", "ready I");
        assertThat(ids()).isEqualTo("3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SELECT 1 / 0", "SELCT", "SHOW nothing", "EXECUTE nothing"})
    void anyErrorFailsABlockAndItsCommitRollsBack(String failing) throws IOException {
        client.query("BEGIN; INSERT INTO t VALUES (1)");
        assertThat(client.query(failing)).endsWith("ready E");
        assertThat(client.query("SELECT 1")).containsExactly("ERROR 25P02", "ready E");
        assertThat(client.query("COMMIT")).containsExactly("ROLLBACK", "ready I");
        assertThat(client.query("COMMIT")).containsExactly("WARNING 25P01", "COMMIT", "ready I");
        assertThat(ids()).isEqualTo("null");
    }

    @Test
    void aSavepointSavesAFailedBlock() throws IOException {
        client.query(
                "BEGIN; INSERT INTO t VALUES (1); SAVEPOINT s; INSERT INTO t VALUES (2); INSERT INTO t VALUES (1)");
        assertThat(client.query("RELEASE s")).containsExactly("ERROR 25P02", "ready E");
        assertThat(client.query("ROLLBACK TO other")).containsExactly("ERROR 3B001", "ready E");
        assertThat(client.query("ROLLBACK TO s")).containsExactly("ROLLBACK", "ready T");
        client.query("INSERT INTO t VALUES (3); COMMIT");
        client.query("BEGIN; INSERT INTO t VALUES (4); SAVEPOINT s; SELECT 1 / 0");
        assertThat(client.query("COMMIT; INSERT INTO t VALUES (4, 'free')"))
                .containsExactly("ROLLBACK", "INSERT 0 1", "ready I");
        assertThat(ids()).isEqualTo("1,3,4");
    }

    @Test
    void anErrorHasAllItsFields() throws IOException {
        client.query("INSERT INTO t VALUES (1), (1)");
        assertThat(client.error)
                .containsAllEntriesOf(Map.of(
                        'S',
                        "ERROR",
                        'C',
                        "23505",
                        's',
                        "public",
                        't',
                        "t",
                        'n',
                        "t_pkey",
                        'D',
                        "Key (id)=(1) already exists."));
        client.query("SELECT '\uD83D\uDE00'; SELECT wrd FROM t");
        assertThat(client.error).containsEntry('P', "20").containsKey('H');
        assertThat(client.query("DROP TABLE IF EXISTS nothing"))
                .containsExactly("NOTICE 00000", "DROP TABLE", "ready I");
    }

    @Test
    void theClientIsToldOfSettingsThatChangeAndChangeBack() throws IOException {
        client.query("SET TimeZone = 'UTC'");
        assertThat(client.query("BEGIN; SET LOCAL TimeZone = 'Asia/Tokyo'")).endsWith("TimeZone=Asia/Tokyo", "ready T");
        assertThat(client.query("ROLLBACK")).containsExactly("ROLLBACK", "TimeZone=UTC", "ready I");
        assertThat(client.query("SHOW port; SHOW search_path; SHOW server_version"))
                .contains("row " + server.server.port(), "row \"$user\", public", "row 15.0");
    }

    @Test
    void textFollowsTheClientsEncodingOrIsRefused() throws IOException {
        assertThat(client.send('Q', (Object) "SELECT '\u00e9'\0".getBytes(ISO_8859_1))
                        .answers())
                .containsExactly("ERROR 22021", "ready I");
        client.query("SET client_encoding = 'latin1'");
        assertThat(client.send('Q', (Object) "SELECT '\u00e9', ascii('\u00e9')\0".getBytes(ISO_8859_1))
                        .answers())
                .contains("row \u00e9|233");
        assertThat(client.query("SELECT 1, chr(8364)")).containsExactly("T", "ERROR 22P05", "ready I");
    }

    @Test
    void parametersGetTheTypesOfTheirPlacesOrThoseDeclared() throws IOException {
        client.send('P', "s", "SELECT word FROM t WHERE id = $1 AND word = $3 LIMIT $2", (short) 2, 0, 26)
                .send('D', 'S', "s");
        assertThat(client.sync()).containsExactly("1", "parameters 23 26 25", "T", "ready I");
        assertThat(client.bind("", "s", "one", "1", "").sync()).containsExactly("ERROR 22P02", "ready I");
        assertThat(client.bind("", "s", "1").sync()).containsExactly("ERROR 08P01", "ready I");
        assertThat(client.parse("s", "SELECT 1").sync()).containsExactly("ERROR 42P05", "ready I");
        assertThat(client.parse("", "SELECT 1; SELECT 2").sync()).containsExactly("ERROR 42601", "ready I");
        client.query("DEALLOCATE s");
        assertThat(client.send('C', 'S', "s").bind("", "s").sync()).containsExactly("3", "ERROR 26000", "ready I");
    }

    @Test
    void aPipelineIsOneTransactionAndAnErrorSkipsToItsSync() throws IOException {
        client.run("INSERT INTO t VALUES (1)")
                .run("SELECT 1 / 0")
                .run("INSERT INTO t VALUES (2)")
                .send('S');
        client.run("INSERT INTO t VALUES (3)").run("").send('S');
        assertThat(client.answers()).containsExactly("1", "2", "INSERT 0 1", "1", "2", "ERROR 22012", "ready I");
        assertThat(client.answers()).containsExactly("1", "2", "INSERT 0 1", "1", "2", "I", "ready I");
        client.run("VACUUM").run("INSERT INTO t VALUES (4)").send('H');
        assertThat(List.of(client.next(), client.next(), client.next(), client.next(), client.next(), client.next()))
                .endsWith("VACUUM", "1", "2", "INSERT 0 1");
        assertThat(ids()).isEqualTo("3");
        client.sync();
        assertThat(ids()).isEqualTo("3,4");
    }

    @Test
    void portalsGiveTheirRowsInPortionsUntilTheTransactionEnds() throws IOException {
        client.query("BEGIN");
        client.parse("s", "SELECT generate_series(1, $1::int)")
                .bind("a", "s", "3")
                .bind("b", "s", "1000")
                .send('E', "a", 2)
                .send('E', "b", 1);
        assertThat(client.sync()).containsExactly("1", "2", "2", "row 1", "row 2", "s", "row 1", "s", "ready T");
        assertThat(client.send('E', "a", 2).send('E', "a", 2).send('E', "b", 1).sync())
                .containsExactly("row 3", "SELECT 1", "SELECT 0", "row 2", "s", "ready T");
        client.query("COMMIT");
        assertThat(client.send('E', "b", 1).sync()).containsExactly("ERROR 34000", "ready I");
        client.query("BEGIN");
        assertThat(client.parse("", "SELECT 1 FROM generate_series(1, 1e15::bigint)")
                        .bind("endless", "")
                        .send('E', "endless", 1)
                        .sync())
                .endsWith("s", "ready T");
        assertThat(client.query("SELECT 1 / 0")).endsWith("ready E");
        assertThat(client.send('E', "endless", 1).sync()).containsExactly("ERROR 25P02", "ready E");
        assertThat(client.query("ROLLBACK")).endsWith("ready I");
    }

    @Test
    void aStatementWhoseColumnsHaveChangedIsRefusedBeforeItRuns() throws IOException {
        client.parse("s", "INSERT INTO t VALUES (1) RETURNING *").sync();
        client.query("ALTER TABLE t ADD extra int");
        assertThat(client.bind("", "s").send('E', "", 0).sync()).containsExactly("ERROR 0A000", "ready I");
        assertThat(ids()).isEqualTo("null");
    }

    @Test
    void copyTakesRowsInAnyPiecesAndAllOrNone() throws IOException {
        assertThat(client.query("COPY t FROM STDIN")).containsExactly("G");
        for (byte b : "1\t\u00e9\\t\\303\\251\r\n2\t\\N\n\\.\nrest".getBytes(UTF_8)) {
            client.send('d', (Object) new byte[] {b});
        }
        assertThat(client.send('c').answers()).containsExactly("COPY 2", "ready I");
        assertThat(client.query("COPY t TO STDOUT"))
                .containsExactly("H", "data 1\t\u00e9\\t\u00e9\n", "data 2\t\\N\n", "c", "COPY 2", "ready I");
        client.query("COPY t FROM STDIN");
        assertThat(client.send('d', (Object) "3\tx\n".getBytes(UTF_8))
                        .send('f', "no")
                        .answers())
                .containsExactly("ERROR 57014", "ready I");
        for (String bad :
                List.of("3\tx\n4\n", "3\tx\n4\tx\ty\n", "3\tx\nfour\tx\n", "3\tx\n1\tx\n", "3\tx\n4\t\\0\n")) {
            client.run("COPY t FROM STDIN").sync();
            assertThat(client.send('d', (Object) bad.getBytes(UTF_8)).send('c').sync())
                    .hasSize(2);
            assertThat(client.error.get('W')).startsWith("COPY t, line 2");
        }
        assertThat(ids()).isEqualTo("1,2");
    }

    @Test
    void copyChecksKeysAtItsEndAndMakesThePartitionsThatItNeeds() throws IOException {
        client.query(
                "CREATE TABLE tree (id int PRIMARY KEY, parent int REFERENCES tree, made text DEFAULT 'x') PARTITION BY RANGE (id) INTERVAL 10 (PARTITION p VALUES LESS THAN (0))");
        client.query("COPY tree (id, parent) FROM STDIN (FORMAT csv, HEADER match)");
        assertThat(client.send('d', (Object) "id,parent\n1,50\n50,\n".getBytes(UTF_8))
                        .send('c')
                        .answers())
                .containsExactly("COPY 2", "ready I");
        assertThat(server.ask("SELECT string_agg(made, '') FROM tree")).isEqualTo("xx");
    }

    @Test
    void aCancelWithTheRightKeyEndsTheStatementAndNoOtherDoes() throws Exception {
        client.send('Q', "SELECT pg_sleep(600)").flush();
        String sleeping = "exists (SELECT FROM pg_stat_activity WHERE pid = " + client.sessionId
                + " AND state = 'active' AND query LIKE '%sleep%')";
        server.await(sleeping);
        for (int secret : List.of(client.secret + 1, client.secret)) {
            assertThat(server.ask("SELECT " + sleeping)).isEqualTo("true");
            try (RawClient other = new RawClient(server.server.port())) {
                assertThat(other.packet(80877102, client.sessionId, secret).next())
                        .isEqualTo("closed");
            }
        }
        assertThat(client.answers()).containsExactly("ERROR 57014", "ready I");
    }

    @Test
    void aDeadlockThroughAnAdvisoryLockAndARowIsFound() throws Exception {
        client.query("SELECT pg_advisory_lock(1)");
        try (RawClient other = server.login()) {
            other.query("BEGIN; INSERT INTO t VALUES (1)");
            client.send('Q', "INSERT INTO t VALUES (1)").flush();
            assertThat(other.query("SELECT pg_advisory_xact_lock(1)")).containsExactly("ERROR 40P01", "ready E");
            assertThat(client.answers()).containsExactly("INSERT 0 1", "ready I");
            assertThat(other.query("ROLLBACK; SET lock_timeout = 20; SELECT pg_advisory_lock_shared(1)"))
                    .contains("ERROR 55P03");
            other.send('Q', "SELECT pg_advisory_lock(1)").flush();
            client.close();
            assertThat(other.answers()).contains("SELECT 1");
        }
    }

    @Test
    void executeRunsNothingButQueriesAndChanges() throws IOException {
        client.parse("drop", "DROP TABLE t")
                .parse("q", "SELECT 1")
                .parse("again", "EXECUTE q")
                .sync();
        assertThat(List.of(client.query("EXECUTE drop"), client.query("EXECUTE again")))
                .allMatch(answers -> answers.contains("ERROR 0A000"));
    }

    @Test
    void aResultThatChangesWhileTheStatementWaitsIsRefusedBeforeItRuns() throws Exception {
        client.parse("s", "INSERT INTO t VALUES (1) RETURNING *").sync();
        try (RawClient other = server.login()) {
            other.query("BEGIN; ALTER TABLE t ADD extra int");
            client.bind("", "s").send('E', "", 0).send('S').flush();
            server.await("exists (SELECT FROM sys.sessions WHERE state = 'WAITING')");
            other.query("COMMIT");
        }
        assertThat(client.answers()).containsExactly("2", "ERROR 0A000", "ready I");
        assertThat(ids()).isEqualTo("null");
    }

    @Test
    void aChangeWhoseRowsCannotBeDeliveredIsUndone() throws IOException {
        client.query("INSERT INTO t VALUES (1, chr(8364)); SET client_encoding = 'latin1'");
        assertThat(client.query("COPY (DELETE FROM t RETURNING *) TO '" + directory.resolve("no/such") + "'"))
                .contains("ERROR 58P01");
        assertThat(client.query("DELETE FROM t RETURNING *")).contains("ERROR 22P05");
        assertThat(ids()).isEqualTo("1");
    }

    @Test
    void poolsCanResetASessionAndDriversDescribeACursor() throws IOException {
        assertThat(client.query("SELECT pg_advisory_unlock_all(); CLOSE ALL; UNLISTEN *; RESET ALL"))
                .endsWith("UNLISTEN", "RESET", "ready I");
        client.query("BEGIN; DECLARE c CURSOR FOR TABLE t");
        assertThat(client.send('D', 'P', "c").sync()).containsExactly("T", "ready T");
    }
}
