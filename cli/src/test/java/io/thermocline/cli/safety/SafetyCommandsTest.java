package io.thermocline.cli.safety;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cli.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SafetyCommandsTest {
    @TempDir
    Path root;

    private Path database;
    private Path backups;

    @BeforeEach
    void create() {
        database = root.resolve("my shop?");
        backups = root.resolve("backups");
        Run.of("sql", database, "-c", "CREATE TABLE t AS SELECT n, md5(n::text) FROM generate_series(1, 2000) n")
                .quietly();
    }

    @Test
    void aBackupIsRestoredAsOfATime() throws InterruptedException {
        assertThat(Run.of("backup", database, backups).quietly()).startsWith("Made backup 1 in ");
        String before = query(database, "SELECT clock_timestamp()");
        Thread.sleep(2); // Commits are stamped in milliseconds.
        Run.of("sql", database, "-c", "DROP TABLE t").quietly();
        assertThat(Run.of("backup", database, backups, "--keep", 5).quietly()).startsWith("Made backup 2 in ");
        String reach = Run.of("restore", backups, "--list").quietly();
        assertThat(reach).matches("The backups reach the times from \\S+Z to \\S+Z.\n");

        Path restored = root.resolve("restored");
        assertThat(Run.of("restore", backups, restored, "--until", before).quietly())
                .endsWith(reach);
        assertThat(query(restored, "SELECT count(*) FROM t")).isEqualTo("2000");
        assertFails(Run.of("restore", backups, restored), "is not empty");
        assertFails(
                Run.of("restore", backups, root.resolve("early"), "--until", "2001-02-03 04:05"),
                "they reach the times from");
        assertFails(Run.of("restore", database, root.resolve("early")), "there is no backup in");
        assertThat(root.resolve("early")).doesNotExist();
    }

    @Test
    void aCheckChangesNothingFindsDamageAndSalvagesTheRest() throws IOException {
        Map<Path, ByteBuffer> before = files();
        assertThat(Run.of("check", database).quietly()).isEqualTo("No damage found.\n");
        assertThat(files()).isEqualTo(before);

        Path segment = before.keySet().stream()
                .filter(file -> file.startsWith(database.resolve("pages/1")))
                .findFirst()
                .orElseThrow();
        byte[] bytes = Files.readAllBytes(segment);
        bytes[5 * 4096 + 100] ^= 1;
        Files.write(segment, bytes);
        Run check = Run.of("check", database);
        assertThat(check.status()).isEqualTo(1);
        assertThat(check.out()).contains("Damage: table public.t: " + segment, "--salvage");

        Run salvage = Run.of("check", database, "--salvage", root.resolve("saved"));
        assertThat(salvage.status()).isEqualTo(1);
        assertThat(salvage.out()).contains("may be missing", "All the rest is in");
        assertThat(query(root.resolve("saved"), "SELECT count(*) BETWEEN 1900 AND 1999 FROM t"))
                .isEqualTo("t");
        assertThat(Run.of("check", root.resolve("saved")).quietly()).isEqualTo("No damage found.\n");
    }

    @Test
    void aDumpLoadsThroughTheShell() throws IOException {
        Run.of("sql", database, "-c", "INSERT INTO t VALUES (0, E'é\\r\\n\\\\q\\n')")
                .quietly();
        Path file = root.resolve("shop.sql");
        assertThat(Run.of("dump", database, file).quietly()).isEmpty();
        Run.of("sql", root.resolve("copy"), "-f", file).quietly();
        assertThat(Run.of("dump", root.resolve("copy")).quietly())
                .isEqualTo(Files.readString(file))
                .contains("(0, 'é\r\n\\q\n')");
    }

    @ParameterizedTest
    @CsvSource({"2026-03-14T09:30:00Z", "2026-03-14 10:30+01", "2026-03-14 15:00:00.000 +05:30", "2026-03-14 09:30 UTC"
    })
    void timesAreReadAsPeopleAndSqlWriteThem(String text) {
        assertThat(new RestoreCommand.Time().convert(text)).isEqualTo(Instant.parse("2026-03-14T09:30:00Z"));
    }

    private static void assertFails(Run run, String cause) {
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains(cause);
    }

    private static String query(Path directory, String sql) {
        return Run.of("sql", directory, "--format", "csv", "-c", sql)
                .quietly()
                .lines()
                .toList()
                .getLast();
    }

    private Map<Path, ByteBuffer> files() throws IOException {
        Map<Path, ByteBuffer> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(database)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}
