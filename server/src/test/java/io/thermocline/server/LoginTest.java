package io.thermocline.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.Sizes;
import io.thermocline.server.login.Accounts;
import io.thermocline.server.login.Guesses;
import io.thermocline.server.rig.RawClient;
import io.thermocline.server.rig.TestServer;
import io.thermocline.server.rig.WithServer;
import io.thermocline.server.wire.Input;
import io.thermocline.sql.access.Verifier;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoginTest extends WithServer {
    private String tryLogin(String user, String password, Object... parameters) throws IOException {
        try (RawClient other = new RawClient(server.server.port())) {
            return other.login(user, password, parameters).stream()
                    .filter(line -> line.matches("FATAL.*|ready.*"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    @Test
    void onlyTheRightPasswordOfARoleThatMayLogInIsTaken() throws IOException {
        client.query(
                "CREATE USER ann PASSWORD 'a'; CREATE ROLE mute PASSWORD 'a'; CREATE USER bare; CREATE USER old PASSWORD 'a' VALID UNTIL '2001-01-01'; CREATE USER few PASSWORD 'a' CONNECTION LIMIT 0");
        assertThat(tryLogin("ann", "a")).isEqualTo("ready I");
        assertThat(List.of(tryLogin("ann", "b"), tryLogin("nobody", "a"), tryLogin("bare", "a"), tryLogin("old", "a")))
                .containsOnly("FATAL 28P01");
        assertThat(tryLogin("mute", "a")).isEqualTo("FATAL 28000");
        assertThat(tryLogin("few", "a")).isEqualTo("FATAL 53300");
        assertThat(tryLogin("ann", "a", "database", "other")).isEqualTo("FATAL 3D000");
        assertThat(tryLogin("ann", "a", "options", "-c role=admin")).isEqualTo("FATAL 42501");
        client.query("REVOKE CONNECT ON DATABASE thermocline FROM PUBLIC");
        assertThat(tryLogin("ann", "a")).isEqualTo("FATAL 42501");
    }

    @Test
    void aMissingUserHasASaltAsSteadyAsARealOne() throws IOException {
        Set<String> salts = new HashSet<>();
        for (String user : List.of("nobody", "nobody", "another", "admin")) {
            try (RawClient other = new RawClient(server.server.port())) {
                salts.add(other.challenge(user).replaceFirst(".*,s=", ""));
            }
        }
        assertThat(salts).hasSize(3).allMatch(salt -> salt.matches(".{24},i=4096"));
    }

    @Test
    void settingsOfTheStartupPacketAreWhatResetGoesBackTo() throws IOException {
        try (RawClient other = new RawClient(server.server.port())) {
            assertThat(other.login(
                            "admin",
                            TestServer.PASSWORD,
                            "application_name",
                            "app",
                            "options",
                            "-c lock_timeout=5s --my.note=a\\ b"))
                    .contains("application_name=app");
            assertThat(other.query("SET lock_timeout = 1; RESET ALL; SHOW lock_timeout; SHOW my.note"))
                    .contains("row 5s", "row a b");
        }
        assertThat(tryLogin("admin", TestServer.PASSWORD, "colour", "red")).isEqualTo("FATAL 42704");
    }

    @Test
    void aNewerClientIsTalkedDownAndAnOlderOneRefused() throws IOException {
        try (RawClient newer = new RawClient(server.server.port());
                RawClient older = new RawClient(server.server.port())) {
            assertThat(List.of(
                            newer.packet(80877104).letter(),
                            newer.packet(80877103).letter()))
                    .containsOnly('N');
            assertThat(newer.packet(RawClient.VERSION + 2, "user", "admin", "_pq_.x", "y", "")
                            .next())
                    .isEqualTo("version 196608 without 1");
            assertThat(older.packet(2 << 16).next()).isEqualTo("FATAL 0A000");
        }
    }

    @Test
    void guessingIsStoppedForThatUserForAMinute() throws IOException {
        client.query("CREATE USER ann PASSWORD 'a'");
        for (int i = 0; i < Guesses.MAX_FOR_USER; i++) {
            assertThat(tryLogin("ann", "guess")).isEqualTo("FATAL 28P01");
        }
        assertThat(tryLogin("ann", "a")).isEqualTo("FATAL 28000");
        assertThat(tryLogin("admin", TestServer.PASSWORD)).isEqualTo("ready I");

        AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
        Guesses guesses = new Guesses(now::get);
        IntStream.range(0, Guesses.MAX_FOR_ADDRESS).forEach(i -> guesses.settle("here", "user" + i, false));
        assertThatThrownBy(() -> guesses.settle("here", "ann", true)).hasMessageContaining("too many");
        guesses.settle("there", "ann", true);
        now.set(Instant.EPOCH.plusSeconds(60));
        guesses.settle("here", "ann", true);
    }

    @Test
    void connectionsLoginTimeAndMessageSizeHaveLimits() throws IOException {
        try (TestServer small =
                        new TestServer(directory.resolve("small"), TestServer.options(null, 1, Duration.ofSeconds(2)));
                RawClient silent = new RawClient(small.server.port());
                RawClient only = small.login();
                RawClient extra = new RawClient(small.server.port());
                RawClient boaster = new RawClient(small.server.port())) {
            assertThat(extra.login("admin", TestServer.PASSWORD)).containsExactly("FATAL 53300");
            assertThat(boaster.raw(Integer.MAX_VALUE).answers()).containsExactly("FATAL 08P01", "closed");
            assertThat(silent.answers()).containsExactly("FATAL 57014", "closed");
            assertThat(only.query("SELECT length('" + "x".repeat(3_000_000) + "')"))
                    .contains("row 3000000");
            assertThat(only.raw('Q', Input.MAX_MESSAGE_BYTES + 1).answers()).containsExactly("FATAL 54000", "closed");
        }
    }

    @Test
    void theAuditLogHasOneLineForEachEventAndNoPassword() throws IOException {
        client.query("CREATE USER ann PASSWORD 'hush' /* hush */; CREATE TABLE \"a\nb\" (c int)");
        client.query("ALTER USER nobody PASSWORD $$hush$$");
        client.query("ALTER USER ann PASSWORD hush");
        client.query("GRANT INSERT ON \"a\nb\" TO ann");
        tryLogin("x\"}\n{\"event\":\"login\u2028", "hush");
        try (RawClient ann = server.login("ann", "hush")) {
            ann.query("TABLE \"a\nb\"");
            ann.query("DROP ROLE ann");
        }
        assertThat(server.audit())
                .noneMatch(line -> line.contains("hush"))
                .allMatch(line -> line.matches("\\{(\"\\w+\":(\\d+|\"([ -~&&[^\"\\\\]]|\\\\.)*+\")[,}])++"))
                .map(line -> line.replaceFirst(".*?\"event\":\"(.*?)\".*", "$1"))
                .containsExactly(
                        "login",
                        "statement",
                        "statement",
                        "statement failed",
                        "statement",
                        "login refused",
                        "login",
                        "denied",
                        "statement failed");
    }

    @Test
    void theAuditLogKeepsTenFilesAndCountsTheRefusalsThatItLeavesOut() throws IOException {
        Path folder = directory.resolve("audit");
        AuditLog.Actor actor = new AuditLog.Actor("here", "ann", null);
        try (AuditLog log = new AuditLog(folder, InstantSource.fixed(Instant.EPOCH), 200)) {
            IntStream.range(0, 60).forEach(_ -> log.refusedLogin(actor, Input.violation("no")));
            log.login(actor, false);
        }
        assertThat(folder.toFile().list()).hasSize(10);
        assertThat(folder.resolve(AuditLog.FILE_NAME)).content().contains("\"unlogged_before\":10");
    }

    @Test
    void theFilesAreTheOwnersAloneAndHoldNoPassword() throws IOException {
        client.query("CREATE USER ann PASSWORD 'unmistakable'; CREATE TABLE t AS SELECT 1 AS n");
        client.query("CHECKPOINT");
        client.query("BACKUP TO '" + directory.resolve("backup") + "'");
        server.close();
        try (Stream<Path> paths = Files.walk(directory).skip(1)) {
            for (Path path : paths.toList()) {
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                        .as("%s", path)
                        .endsWith("------");
                assertThat(Files.isRegularFile(path)
                                && Files.readString(path, ISO_8859_1).contains("unmistakable"))
                        .isFalse();
            }
        }
    }

    @Test
    void aRandomPasswordIsMadeOnceAndAGivenOneReplacesIt() {
        try (SqlDatabase database = SqlDatabase.open(directory.resolve("new"), 32 * Sizes.MIB)) {
            String made = requireNonNull(Accounts.ensurePassword(database, null));
            Supplier<Verifier> stored =
                    () -> new Accounts(database, InstantSource.system()).verifierOf("here", "admin");
            assertThat(Accounts.ensurePassword(database, null)).isNull();
            assertThat(stored.get().accepts(made)).isTrue();
            assertThat(Accounts.ensurePassword(database, "it's \u2168")).isNull();
            assertThat(stored.get().accepts(made)).isFalse();
            assertThat(stored.get().accepts("it's IX"))
                    .as("prepared by SASLprep")
                    .isTrue();
        }
    }

    @Test
    void superusersKeepAPlaceAndNobodyKeepsALargeMessageUnfinished() throws IOException {
        try (TestServer small =
                new TestServer(directory.resolve("small"), TestServer.options(null, 10, Duration.ofSeconds(2)))) {
            small.ask("CREATE USER ann PASSWORD 'a'");
            List<RawClient> all = new ArrayList<>();
            while (all.size() < 9) {
                all.add(small.login("ann", "a"));
            }
            try (RawClient tenth = new RawClient(small.server.port())) {
                assertThat(tenth.login("ann", "a")).contains("FATAL 53300");
            }
            all.add(small.login());
            assertThat(all.getFirst().raw('Q', 100_000, new byte[50_000]).answers())
                    .containsExactly("FATAL 08006", "closed");
            for (RawClient each : all) {
                each.close();
            }
        }
    }
}
