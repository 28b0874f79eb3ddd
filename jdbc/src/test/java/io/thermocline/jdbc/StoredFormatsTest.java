package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.Database;
import io.thermocline.Keys;
import io.thermocline.catalog.Engine;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.backup.Monitor;
import io.thermocline.recovery.backup.Restore;
import io.thermocline.recovery.check.Meter;
import io.thermocline.sql.check.Examination;
import io.thermocline.sql.spill.Spill;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Every release opens what every earlier one has stored. The archives are made by {@link FormatSample}. */
@ParameterizedClass
@ValueSource(ints = 1)
class StoredFormatsTest {
    private static final Budget BUDGET = Spill.withWorkMemory(Budget.of(16 * Sizes.MIB));

    @Parameter
    int format;

    @TempDir
    Path root;

    @BeforeEach
    void unpack() throws IOException {
        try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream("/formats/" + format + ".zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = root.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
    }

    @Test
    void aKilledDatabaseOpensWhole() throws SQLException {
        assertWhole(root.resolve("db"));
    }

    @Test
    void itsBackupIsRestoredWhole() throws SQLException {
        Path restored = root.resolve("restored");
        Engine.restore(
                new Restore.Request(root.resolve("backups"), restored, null, Map.of()),
                Platform.local(),
                BUDGET,
                Monitor.LOGGING);
        assertWhole(restored);
    }

    private void assertWhole(Path directory) throws SQLException {
        assertThat(new Examination(directory, root.resolve("scratch"), Platform.local(), BUDGET, Meter.NONE).check())
                .isEmpty();
        try (Connection connection = DriverManager.getConnection("jdbc:thermocline:" + directory + "?memory=16M")) {
            Fixture.run(connection, "SET TimeZone = 'UTC'");
            assertRows(
                    connection,
                    "SELECT concat_ws(';', b, s, i, l, n, r, d, c, v, t, y, dt, tm, ts, tz, iv, u, j, jb) FROM kinds",
                    "t;-2;3;4;-5.25;6.5;7.25;c ;v;é;\\x00ff;2026-03-14;09:30:00;2026-03-14 09:30:00;2026-03-14 09:30:00+00;1 mon 2 days;a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11;{\"b\":  1};{\"a\": [1.50]}");
            assertRows(connection, "SELECT * FROM shop.customers WHERE name = 'customer 3'", "3|customer 3|7");
            assertRows(connection, "SELECT count(*), sum(count) FROM shop.totals", "20|500");
            assertRows(connection, "SELECT count(*), max(year) FROM orders PARTITION (older)", "125|2014");
            assertRows(connection, "SELECT note FROM orders WHERE id = 555", "note 555");
            assertRows(
                    connection,
                    "SELECT count(*) FROM generate_series(1, 40) n WHERE EXISTS (SELECT FROM hashed WHERE id = n)",
                    "30");
            assertRows(connection, "TABLE listed UNION ALL TABLE south", "it", "it");
            assertRows(connection, "SELECT * FROM events PARTITION (p20260301)", "2026-03-05");
            assertRows(connection, "SELECT count(*), sum(length(body)) FROM tiered", "9000|8091963");
            assertRows(
                    connection, "SELECT length(name), length(body) FROM files ORDER BY name", "4|140000", "1800|30000");
            assertRows(connection, "TABLE late", "1");
            assertRows(
                    connection, "INSERT INTO orders (year, customer) VALUES (2030, 1) RETURNING least(id, 601)", "601");
            Fixture.assertFails("23503", () -> Fixture.run(connection, "DELETE FROM shop.customers"));
            Fixture.assertFails("23505", () -> Fixture.run(connection, "INSERT INTO kinds TABLE kinds"));
        }
        try (Database database = Database.open(directory)) {
            assertThat(database.table("pairs").get(Keys.of(-1))).containsExactly(1);
            assertThat(database.table("pairs").get(Keys.of(1))).hasSize(10_000);
        }
    }

    private static void assertRows(Connection connection, String query, String... rows) throws SQLException {
        assertThat(Fixture.query(connection, query)).as(query).containsExactly(rows);
    }
}
