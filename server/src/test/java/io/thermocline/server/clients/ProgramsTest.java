package io.thermocline.server.clients;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.server.rig.Clients;
import io.thermocline.server.rig.Postgres;
import io.thermocline.server.rig.Program;
import io.thermocline.server.rig.TestServer;
import io.thermocline.server.rig.WithServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** psql, pgbench, pg_dump and node-postgres, unchanged. */
class ProgramsTest extends WithServer {
    private String psql(String... commands) {
        return psql(
                server.environment(),
                Arrays.stream(commands).map(command -> "--command=" + command).toArray(String[]::new));
    }

    private static String psql(Map<String, String> environment, String... arguments) {
        return Clients.need("psql")
                .run(
                        environment,
                        Stream.concat(Stream.of("-X", "-A", "-v", "ON_ERROR_STOP=1"), Arrays.stream(arguments))
                                .toArray(String[]::new))
                .requireSuccess();
    }

    private static String shop() throws Exception {
        return Path.of(requireNonNull(ProgramsTest.class.getResource("/shop.sql"))
                        .toURI())
                .toString();
    }

    @Test
    void psqlListsAndDescribes() throws Exception {
        psql(server.environment(), "-f", shop());
        assertThat(psql("\\l")).contains("thermocline|admin|UTF8|");
        assertThat(psql("\\dt")).contains("public|customer|table|admin").doesNotContain("pg_class");
        assertThat(psql("\\di")).contains("public|customer_pkey|index|admin|customer");
        assertThat(psql("\\du")).contains("admin|Superuser", "clerk|Cannot login");
        assertThat(psql("\\d customer"))
                .contains(
                        "name|character varying(40)||not null|",
                        "nextval('customer_id_seq'::regclass)",
                        "\"customer_pkey\" PRIMARY KEY, btree (id)",
                        "FOREIGN KEY (customer) REFERENCES customer(id) ON DELETE CASCADE");
        assertThat(psql("\\d+ shop.orders"))
                .contains(
                        "Partition key: RANGE (placed)",
                        "shop.orders_2020 FOR VALUES FROM ('2020-01-01') TO ('2021-01-01')");
        assertThat(psql(
                        "\\dp customer",
                        "\\l+",
                        "\\dt+",
                        "\\d+ totals",
                        "\\d ticket",
                        "\\dn+",
                        "\\db+",
                        "\\df",
                        "\\dT",
                        "\\dP+",
                        "\\dx"))
                .contains("clerk=r/admin", "View definition:");
    }

    @Test
    void psqlCopiesBothWaysInBothFormats() {
        psql(
                "CREATE TABLE t AS SELECT * FROM (VALUES (1, E'a\\tb\\\\N\\r\\n-'), (2, ''), (3, NULL), (4, '\"q\",' || chr(233))) v (n, word)",
                "CREATE TABLE u (LIKE t)");
        for (String format : List.of("", " csv header", " (format csv, delimiter ';', escape '\\', null '-')")) {
            String file = "'" + directory.resolve("rows") + "'" + format;
            assertThat(psql(
                            "TRUNCATE u",
                            "\\copy t to " + file,
                            "\\copy u from " + file,
                            "SELECT count(*) FROM (TABLE t INTERSECT TABLE u) s"))
                    .endsWith("COPY 4\ncount\n4\n(1 row)\n");
            assertThat(psql(
                            "TRUNCATE u",
                            "COPY t TO " + file,
                            "COPY u FROM " + file,
                            "SELECT count(*) FROM (TABLE t INTERSECT TABLE u) s"))
                    .endsWith("COPY 4\ncount\n4\n(1 row)\n");
        }
    }

    @Test
    void controlCInPsqlCancelsTheStatement() throws Exception {
        Process psql = Clients.need("psql")
                .command(server.environment(), List.of("-X", "-c", "SELECT pg_sleep(600)"))
                .start();
        server.await("exists (SELECT FROM sys.sessions WHERE application_name = 'psql' AND statement LIKE '%sleep%')");
        Program.finish(new ProcessBuilder("sh", "-c", "kill -INT " + psql.pid()))
                .requireSuccess();
        assertThat(Program.finish(psql).output()).contains("canceling statement due to user request");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--foreign-keys", "--partitions=3", "--partitions=2 --partition-method=hash -I dtGvp"})
    void pgbenchRunsItsScriptsInEveryMode(String layout) {
        Program pgbench = Clients.need("pgbench");
        pgbench.run(server.environment(), ("-i -q " + layout).split(" ", -1)).requireSuccess();
        for (String mode : List.of("simple", "extended", "prepared")) {
            assertThat(pgbench.run(
                                    server.environment(),
                                    "-M",
                                    mode,
                                    "-c",
                                    "4",
                                    "-t",
                                    "30",
                                    "-b",
                                    "tpcb-like",
                                    "-b",
                                    "simple-update",
                                    "-b",
                                    "select-only",
                                    mode.equals("simple") ? "-v" : "-n")
                            .requireSuccess())
                    .contains("processed: 120/120")
                    .containsPattern(layout.contains("partitions") ? "partitions: [23]" : "scaling factor: 1");
        }
        assertThat(
                        server.ask(
                                "SELECT (SELECT sum(abalance) FROM pgbench_accounts) = (SELECT sum(delta) FROM pgbench_history)"))
                .isEqualTo("true");
    }

    @Test
    void aDumpOfPostgresqlLoadsAndSoDoesOurOwn() throws Exception {
        String everything =
                "--command=TABLE customer; TABLE shop.orders; TABLE totals ORDER BY 1; SELECT nextval('ticket'), nextval('customer_id_seq'); SELECT conname FROM pg_constraint WHERE conrelid IN ('customer'::regclass, 'shop.orders'::regclass) AND conparentid = 0 ORDER BY 1; SELECT has_table_privilege('clerk', 'customer', 'select')";
        String dump = directory.resolve("dump.sql").toString();
        try (Postgres postgres = new Postgres(Clients.need("initdb"), directory.resolve("postgres"), "fsync=off");
                TestServer second = new TestServer(directory.resolve("second"))) {
            psql(postgres.environment(), "-f", shop());
            postgres.program("pg_dump").run(postgres.environment(), "-f", dump).requireSuccess();
            psql(server.environment(), "-f", dump);
            postgres.program("pg_dump").run(server.environment(), "-f", dump).requireSuccess();
            psql(second.environment(), "-f", dump);
            assertThat(List.of(psql(server.environment(), everything), psql(second.environment(), everything)))
                    .containsOnly(psql(postgres.environment(), everything));
        }
    }

    @Test
    void nodePostgresHasParametersTransactionsAndTypes() {
        Path folder = Stream.of("src/test/node", "server/src/test/node")
                .map(Path::of)
                .filter(Files::isDirectory)
                .findFirst()
                .orElseThrow();
        Clients.need(
                "node-postgres", Optional.of(folder.resolve("node_modules/pg")).filter(Files::isDirectory));
        assertThat(Clients.need("node")
                        .run(server.environment(), folder.resolve("client.mjs").toString())
                        .requireSuccess())
                .isEqualTo("passed\n");
    }
}
