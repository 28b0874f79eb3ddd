package io.thermocline.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.server.rig.RawClient;
import io.thermocline.server.rig.TestServer;
import io.thermocline.server.rig.WithServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.*;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How connections end, and that none of the ways holds up anybody else. */
class LifetimeTest extends WithServer {
    @BeforeEach
    void createTable() throws IOException {
        client.query("CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (0)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT 1",
                "SELECT pg_sleep(600)",
                "SELECT generate_series(1, 1e15::bigint)",
                "COPY t FROM STDIN"
            })
    void aClientThatVanishesIsRolledBackWhateverItWasDoing(String doing) throws Exception {
        try (RawClient other = server.login()) {
            other.query("BEGIN; INSERT INTO t VALUES (1)");
            other.send('Q', doing).flush();
        }
        assertThat(client.query("INSERT INTO t VALUES (1)")).containsExactly("INSERT 0 1", "ready I");
    }

    @Test
    void aClientThatReadsNothingKeepsItsResultUntilSomebodyNeedsItsLocks() throws Exception {
        try (RawClient slow = server.login()) {
            assertThat(slow.send('Q', "SELECT repeat('x', 1000) FROM t, generate_series(1, 1e15::bigint)")
                            .next())
                    .isEqualTo("T");
            assertThat(client.query("UPDATE t SET id = 1; SELECT pg_sleep(1.5)"))
                    .contains("UPDATE 1");
            assertThat(server.ask("SELECT count(*) FROM pg_stat_activity WHERE pid = " + slow.sessionId))
                    .isEqualTo("1");
            assertThat(client.query("DROP TABLE t")).containsExactly("DROP TABLE", "ready I");
        }
    }

    @Test
    void aTransactionLeftIdleIsEndedIfTheSessionAskedForThat() throws IOException {
        client.query("SET idle_in_transaction_session_timeout = 100; SELECT pg_sleep(0.6)");
        client.query("BEGIN; INSERT INTO t VALUES (1)");
        assertThat(client.answers()).containsExactly("FATAL 25P03", "closed");
        assertThat(server.ask("INSERT INTO t VALUES (1) RETURNING id")).isEqualTo("1");
    }

    @Test
    void onlyAnAdministratorOrTheSameRoleEndsASessionOrSeesItsStatement() throws IOException {
        client.query("CREATE USER ann PASSWORD 'secret'");
        try (RawClient ann = server.login("ann", "secret")) {
            assertThat(ann.query("SELECT pg_terminate_backend(" + client.sessionId + ")"))
                    .contains("ERROR 42501");
            assertThat(
                            ann.query(
                                    "SELECT statement FROM sys.sessions WHERE NOT is_current UNION SELECT query FROM pg_stat_activity WHERE pid <> pg_backend_pid()"))
                    .containsExactly("T", "row <insufficient privilege>", "SELECT 1", "ready I");
            assertThat(ann.query("SET ROLE admin")).contains("ERROR 42501");
            assertThat(ann.query("SELECT set_config('session_authorization', 'admin', false)"))
                    .contains("ERROR 42501");
            assertThat(server.ask("SELECT statement FROM sys.sessions WHERE id = " + client.sessionId))
                    .isEqualTo("CREATE USER ann PASSWORD '***'");
            client.query("SELECT pg_terminate_backend(" + ann.sessionId + ")");
            assertThat(ann.answers()).containsExactly("FATAL 57P01", "closed");
        }
    }

    @Test
    void anErrorShowsNoValuesToARoleThatMayNotReadThem() throws IOException {
        client.query("CREATE USER ann PASSWORD 'a'; ALTER TABLE t ADD n int CHECK (n > 0); GRANT UPDATE ON t TO ann");
        try (RawClient ann = server.login("ann", "a")) {
            assertThat(ann.query("UPDATE t SET n = 0")).contains("ERROR 23514");
            assertThat(ann.error).doesNotContainKey('D');
            assertThat(ann.query("COPY t TO STDOUT")).containsExactly("ERROR 42501", "ready I");
            assertThat(ann.query("COPY t FROM STDIN")).containsExactly("ERROR 42501", "ready I");
        }
    }

    @Test
    void closingTellsIdleAndBusyClientsAndRollsThemBack() throws Exception {
        try (RawClient busy = server.login()) {
            client.query("BEGIN; INSERT INTO t VALUES (1)");
            busy.send('Q', "INSERT INTO t VALUES (2); SELECT pg_sleep(600)").flush();
            server.await("exists (SELECT FROM sys.sessions WHERE statement = 'SELECT pg_sleep(600)')");
            server.server.close();
            assertThat(client.answers()).containsExactly("FATAL 57P01", "closed");
            assertThat(busy.answers()).endsWith("FATAL 57P01", "closed");
            assertThat(server.ask("INSERT INTO t VALUES (1), (2) RETURNING id")).isEqualTo("1");
        }
    }

    @Test
    void healthTellsReadinessAndNothingElse() throws Exception {
        try (HttpClient http = HttpClient.newHttpClient();
                Server starting = new Server(TestServer.options(null, 1, ServerOptions.LOGIN_TIMEOUT));
                RawClient early = new RawClient(starting.port())) {
            assertThat(get(http, server.server, "/health")).startsWith("200 {\"ready\":true");
            assertThat(get(http, server.server, "/health/more")).isEqualTo("404 ");
            assertThat(get(http, starting, "/health")).startsWith("503 {\"ready\":false");
            assertThat(early.login("admin", "")).containsExactly("FATAL 57P03");
        }
    }

    private static String get(HttpClient http, Server from, String path) throws Exception {
        HttpResponse<String> response = http.send(
                HttpRequest.newBuilder(
                                URI.create("http://127.0.0.1:" + from.http().port() + path))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        return response.statusCode() + " " + response.body();
    }

    @Test
    void noUserReachesBeyondItsPartitionOrHoldsUpTheChangingOfRoles() throws IOException {
        client.query("""
                CREATE USER ann PASSWORD 'a';
                CREATE TABLE p (id int UNIQUE, side int, secret text) PARTITION BY LIST (side);
                CREATE TABLE hers PARTITION OF p FOR VALUES IN (1); CREATE TABLE his PARTITION OF p FOR VALUES IN (2);
                INSERT INTO p VALUES (1, 2, 'hush'); GRANT ALL ON hers TO ann""");
        try (RawClient ann = server.login("ann", "a")) {
            assertThat(ann.query(
                            "INSERT INTO hers VALUES (1, 1) ON CONFLICT (id) DO UPDATE SET side = hers.secret::int"))
                    .contains("ERROR 23514");
            assertThat(ann.error.toString()).doesNotContain("hush");
            assertThat(ann.query("CREATE TEMP VIEW trap AS TABLE pg_authid")).contains("ERROR 42501");
            ann.query("BEGIN; GRANT USAGE ON ALL SEQUENCES IN SCHEMA pg_catalog TO admin, ann");
            assertThat(client.query("ALTER ROLE ann NOLOGIN")).contains("ALTER ROLE");
        }
    }
}
