package io.thermocline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.server.rig.Clients;
import io.thermocline.server.rig.Postgres;
import io.thermocline.server.rig.Program;
import io.thermocline.server.rig.RawClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeCommandTest {
    @TempDir
    Path directory;

    @Test
    void theFirstStartShowsAPasswordOnceAndSigtermStopsItCleanly() throws Exception {
        String password = "";
        for (boolean first : List.of(true, false)) {
            ProcessBuilder command = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            Main.class.getName(),
                            "serve",
                            directory.toString(),
                            "--port",
                            "0",
                            "--http-port",
                            "0")
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            command.environment().remove(ServeCommand.PASSWORD_VARIABLE);
            Process process = command.start();
            try (BufferedReader out = process.inputReader()) {
                password = first ? out.readLine().replaceFirst(".*only this once: ", "") : password;
                try (RawClient client =
                        new RawClient(Integer.parseInt(out.readLine().replaceFirst(".* -p (\\d+) .*", "$1")))) {
                    assertThat(client.login("admin", password)).endsWith("ready I");
                    assertThat(
                                    client.query(
                                            "CREATE TABLE IF NOT EXISTS t (n int); INSERT INTO t VALUES (1); COMMIT; BEGIN; INSERT INTO t VALUES (10)"))
                            .endsWith("ready T");
                    process.toHandle().destroy();
                    assertThat(client.answers()).containsExactly("FATAL 57P01", "closed");
                }
                assertThat(out.lines()).endsWith("Stopped.");
                assertThat(process.waitFor()).isZero();
            } finally {
                process.destroyForcibly();
            }
        }
        assertThat(Run.of("sql", directory, "--format", "csv", "-c", "SELECT sum(n) FROM t")
                        .quietly())
                .isEqualTo("sum\n2\n");
        assertThat(Run.of("check", directory).status()).isZero();
    }

    @Test
    void whatCannotWorkIsRefusedBeforeADatabaseIsMade() throws IOException {
        Path database = directory.resolve("db");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(Run.of("serve", database, "--port", 0, "--http-port", taken.getLocalPort())
                            .err())
                    .contains("cannot listen", "port " + taken.getLocalPort());
        }
        assertThat(Run.of("serve", database, "--host", "0.0.0.0").err())
                .contains("TLS is required", "--allow-unencrypted");
        assertThat(Run.of("serve", database, "--tls-key", "k").err()).contains("go together");
        assertThat(Run.of("serve", database, "--port", 70_000).err()).contains("between 0 and 65535");
        assertThat(database).doesNotExist();
    }

    @Test
    void theShellLoadsWhatPgDumpWrites() throws Exception {
        Path shop = Files.write(
                directory.resolve("shop.sql"),
                requireNonNull(Program.class.getResourceAsStream("/shop.sql")).readAllBytes());
        Path dump = directory.resolve("dump.sql");
        String query =
                "SELECT c.*, o.*, (SELECT count(*) FROM parcel) AS parcels FROM customer c JOIN shop.orders o ON o.customer = c.id ORDER BY o.id";
        try (Postgres postgres = new Postgres(Clients.need("initdb"), directory.resolve("postgres"), "fsync=off")) {
            postgres.program("psql")
                    .run(postgres.environment(), "-X", "-f", shop.toString())
                    .requireSuccess();
            postgres.program("pg_dump")
                    .run(postgres.environment(), "-f", dump.toString())
                    .requireSuccess();
            Run load = Run.of("sql", directory.resolve("db"), "-f", dump);
            assertThat(load.status()).as(load.err()).isZero();
            assertThat(load.err()).contains("created role \"postgres\"");
            assertThat(Run.of("sql", directory.resolve("db"), "-c", "COPY (" + query + ") TO STDOUT")
                            .quietly())
                    .isEqualTo(postgres.program("psql")
                            .run(postgres.environment(), "-X", "-c", "COPY (" + query + ") TO STDOUT")
                            .requireSuccess());
        }
    }

    @Test
    void aRestrictedScriptRunsNoBackslashCommand() {
        Run run = Run.piped("\\restrict key\nSELECT 1;\n\\i other.sql\n".getBytes(UTF_8), "sql", directory, "-f", "-");
        assertThat(run.err()).contains("backslash commands are restricted");
    }
}
