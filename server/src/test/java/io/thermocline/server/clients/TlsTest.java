package io.thermocline.server.clients;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.server.Server;
import io.thermocline.server.ServerOptions;
import io.thermocline.server.login.Tls;
import io.thermocline.server.rig.Clients;
import io.thermocline.server.rig.Program;
import io.thermocline.server.rig.RawClient;
import io.thermocline.server.rig.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest {
    @TempDir
    Path directory;

    private Path file(String name) {
        return directory.resolve(name);
    }

    private void openssl(String arguments) {
        Program.finish(Clients.need("openssl")
                        .command(Map.of(), List.of(arguments.split(" ", -1)))
                        .directory(directory.toFile()))
                .requireSuccess();
    }

    private void certify(String name, String key) {
        openssl("req -x509 -nodes -newkey " + key + " -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout "
                + name + ".key -out " + name + ".crt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rsa:2048", "ec -pkeyopt ec_paramgen_curve:P-384 -sha384"})
    void clientsVerifyTheCertificateAndBindTheirLoginToIt(String key) throws Exception {
        certify("own", key);
        openssl("pkey -traditional -in own.key -out old.key");
        try (TestServer server = new TestServer(
                        file("db"),
                        TestServer.options(
                                Tls.load(file("own.crt"), file("old.key")), 10, ServerOptions.LOGIN_TIMEOUT));
                RawClient smuggler = new RawClient(server.server.port())) {
            assertThat(Clients.need("psql")
                            .run(
                                    server.environment(),
                                    "-XAt",
                                    "-c",
                                    "SELECT pg_sleep(0.8), 7",
                                    "sslmode=verify-full channel_binding=require sslrootcert=" + file("own.crt"))
                            .requireSuccess())
                    .isEqualTo("|7\n");
            try (java.sql.Connection jdbc = server.jdbc("sslmode=verify-full&sslrootcert=" + file("own.crt"))) {
                assertThat(jdbc.isValid(10)).isTrue();
            }
            assertThat(server.audit()).hasSize(2).allMatch(line -> line.contains("\"tls\":\"on\""));
            assertThat(smuggler.packet(80877103).packet(RawClient.VERSION).next())
                    .isEqualTo("FATAL 08P01");
        }
    }

    @Test
    void filesThatCannotServeAreRefusedWithTheCause() throws IOException {
        certify("own", "ed25519");
        certify("other", "ed25519");
        openssl("pkey -aes128 -passout pass:word -in own.key -out locked.key");
        Files.writeString(
                file("both.pem"),
                (Files.readString(file("own.key")) + "a remark\n" + Files.readString(file("own.crt")))
                        .replace("\n", "\r\n"),
                UTF_16);
        assertThat(Tls.load(file("both.pem"), file("both.pem")).context().getProtocol())
                .isEqualTo("TLS");
        Map.of(
                        "other.key",
                        "does not fit",
                        "locked.key",
                        "encrypted",
                        "own.crt",
                        "has no private key",
                        "missing",
                        "no such file")
                .forEach((key, cause) -> assertThatThrownBy(() -> Tls.load(file("own.crt"), file(key)))
                        .hasMessageContaining(cause));
    }

    @Test
    void beyondLoopbackItIsRequiredUnlessTheOperatorOptsOut() throws IOException {
        InetAddress any = InetAddress.getByAddress(new byte[4]);
        Function<Boolean, ServerOptions> options =
                plain -> new ServerOptions(any, 0, 0, null, plain, 1, Duration.ZERO, Duration.ZERO);
        assertThatThrownBy(() -> new Server(options.apply(false))).hasMessageContaining("TLS is required");
        assertThat(options.apply(true).requiresTls()).isFalse();
    }
}
