package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.catalog.Engine;
import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.DamageException;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.log.LogOptions;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.backup.Restore;
import io.thermocline.recovery.backup.TimeRange;
import io.thermocline.sql.Sql;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.check.DatabaseCheck;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackupTest {
    private static final Path TARGET = Path.of("/backups");
    private static final Instant START = Instant.parse("2026-06-01T00:00:00Z");
    private static final Budget BUDGET = new Budget(
            Sizes.MIB,
            256,
            32 << 10,
            new ColdStoreOptions(256 << 10, 64 << 10),
            new LogOptions(256 << 10, 64 << 10),
            512 << 10,
            256 << 10,
            0);

    private final List<String> notices = new ArrayList<>();
    private SimulatedDisk disk = new SimulatedDisk();
    private Instant now = START;
    private SqlDatabase database;
    private Session session;
    private int restores;

    @BeforeEach
    void create() {
        open();
        run(session, "CREATE TABLE t (id int PRIMARY KEY, body text)");
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void everyMomentBetweenBackupsCanBeRestoredThroughRestartsAndCheckpoints() {
        run(session, "BACKUP TO '/backups'");
        for (int minute = 1; minute <= 6; minute++) {
            addRowsAt(minute);
            run(session, "CHECKPOINT");
            if (minute == 2) {
                close();
                open();
            } else if (minute == 4) {
                run(session, "BACKUP TO '/backups'");
            }
        }
        run(session, "BEGIN", "DELETE FROM t", "CHECKPOINT", "BACKUP TO '/backups'", "ROLLBACK");

        assertThat(Restore.ranges(disk, TARGET)).containsExactly(new TimeRange(START, minute(6)));
        for (int minute = 1; minute <= 6; minute++) {
            assertThat(restoredRows(minute(minute).minusMillis(1))).isEqualTo(100 * (minute - 1));
            assertThat(restoredRows(minute(minute))).isEqualTo(100 * minute);
        }
        assertThat(restoredRows(null)).isEqualTo(600);
        assertThatThrownBy(() -> restoredRows(minute(7)))
                .hasMessageContaining("from 2026-06-01T00:00:00Z to 2026-06-01T00:06:00Z");
    }

    @Test
    void aSecondBackupCopiesOnlyWhatIsNew() {
        IntStream.rangeClosed(1, 20).forEach(this::addRowsAt);
        run(session, "CHECKPOINT", "BACKUP TO '/backups'");
        long first = disk.bytesUnder(TARGET);
        run(session, "UPDATE t SET body = 'new' WHERE id = 500", "CHECKPOINT", "BACKUP TO '/backups'");
        assertThat(disk.bytesUnder(TARGET) - first).isLessThan(first / 10);
    }

    @Test
    void keepDeletesOlderBackupsButNotWhatTheOthersShare() {
        for (int minute = 1; minute <= 5; minute++) {
            addRowsAt(minute);
            run(session, "CHECKPOINT", "BACKUP TO '/backups' KEEP 2");
        }
        assertThat(Restore.ranges(disk, TARGET)).containsExactly(new TimeRange(minute(4), minute(5)));
        assertThat(restoredRows(minute(4))).isEqualTo(400);
        assertThat(disk.filesUnder(TARGET))
                .filteredOn(file -> file.endsWith("index"))
                .hasSize(2);
    }

    @Test
    void passingTheLimitOfTheLogIsReportedAndStopsNoWrite() {
        run(session, "ALTER SYSTEM SET backup_log_limit = '200K'", "BACKUP TO '/backups'");
        close();
        open();
        assertThat(value(session, "SHOW backup_log_limit")).isEqualTo("200K");
        addRowsAt(1);
        assertThat(value(session, "SELECT target, last_backup, log_state, log_bytes > 50000 FROM sys.backups"))
                .isEqualTo("/backups|2026-06-01 00:00:00+00|KEPT|t");
        IntStream.rangeClosed(2, 12).forEach(this::addRowsAt);
        run(session, "CHECKPOINT");
        assertThat(value(session, "SELECT log_state, log_bytes FROM sys.backups"))
                .isEqualTo("OVER LIMIT|NULL");

        run(session, "BACKUP TO '/backups'");
        assertThat(session.takeNotices()).singleElement().asString().contains("has passed backup_log_limit");
        assertThat(Restore.ranges(disk, TARGET))
                .containsExactly(new TimeRange(START, START), new TimeRange(minute(12), minute(12)));
        assertThat(restoredRows(null)).isEqualTo(1200);
    }

    @Test
    void powerLossAtAnyStepLeavesTheEarlierBackupUsableAndTheNextPossible() {
        addRowsAt(1);
        run(session, "CHECKPOINT", "BACKUP TO '/backups'");
        addRowsAt(2);
        close();
        SimulatedDisk before = disk;
        for (int step = 0; ; step++) {
            disk = before.copy();
            open();
            disk.failForeverAfter(step);
            boolean finished =
                    Sql.stateOf(session, "BACKUP TO '/backups' KEEP 1").equals("00000");
            boolean wasCut = disk.hasFailed();
            disk = disk.afterPowerLoss(new Random(step));
            assertThatThrownBy(this::close).isInstanceOf(SqlException.class);

            assertThat(restoredRows(null)).as("step " + step).isIn(finished ? List.of(200) : List.of(100, 200));
            open();
            run(session, "BACKUP TO '/backups'");
            assertThat(restoredRows(null)).isEqualTo(200);
            if (!wasCut) {
                return;
            }
            close();
        }
    }

    @Test
    void damageToAnyFileOfABackupIsNamedAndLeavesNothingBehind() {
        addRowsAt(1);
        run(session, "CHECKPOINT");
        addRowsAt(2);
        run(session, "BACKUP TO '/backups'");
        for (Path file : disk.filesUnder(TARGET)) {
            if (disk.bytesUnder(file) > 0) {
                disk.flipBit(file, 21);
                assertThatThrownBy(() -> restoredRows(null))
                        .isInstanceOf(DamageException.class)
                        .hasMessageContaining(file.toString());
                assertThat(disk.filesUnder(Path.of("/restored" + restores))).isEmpty();
                disk.flipBit(file, 21);
            }
        }
        assertThat(restores).isGreaterThan(4);
    }

    @Test
    void tablespacesAreRestoredWhereTheyAreToldAndNeverOverTheOriginal() {
        run(
                session,
                "BACKUP TO '/backups'",
                "CREATE DISK TABLESPACE a LOCATION '/a'",
                "CREATE MEMORY TABLESPACE b LOCATION '/b'",
                "ALTER TABLE t SET TABLESPACE a");
        addRowsAt(1);
        run(session, "CREATE TABLE u TABLESPACE b AS TABLE t", "ALTER TABLESPACE b OFFLINE", "BACKUP TO '/backups'");

        assertThatThrownBy(() -> restore(null, Map.of("a", Path.of("/a")))).hasMessageContaining("/a is not empty");
        assertThatThrownBy(() -> restore(null, Map.of("c", Path.of("/c"))))
                .hasMessageContaining("no files of a tablespace \"c\"");
        Path directory = restore(null, Map.of("a", Path.of("/elsewhere")));
        assertThat(notices).singleElement().asString().contains("tablespace \"b\"");
        try (SqlDatabase restored = SqlDatabase.open(directory, BUDGET, platform())) {
            Session other = restored.connect();
            assertThat(value(other, "SELECT locations FROM sys.tablespaces WHERE name = 'a'"))
                    .isEqualTo("{/elsewhere}");
            assertThat(value(other, "SELECT count(*) FROM t JOIN u USING (id)")).isEqualTo("100");
            assertThat(Sql.stateOf(other, "BACKUP TO '/backups'")).isEqualTo("55000");
        }
        assertThat(DatabaseCheck.damageIn(database)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "BACKUP TO ''|22023",
                "BACKUP TO '/b' KEEP 0|22023",
                "BACKUP TO '/b' KEEP -1|22023",
                "BACKUP TO '/db/b'|55006",
                "BACKUP TO '/db'|55000",
                "ALTER SYSTEM SET undo_limit = 0|22023",
                "ALTER SYSTEM SET backup_log_limit = 'much'|22023",
                "SET undo_limit = '1G'|55P02"
            })
    void whatCannotWorkIsRefused(String statement, String state) {
        assertThat(Sql.stateOf(session, statement)).isEqualTo(state);
        assertThat(Sql.rows(session, "TABLE sys.backups")).isEmpty();
    }

    @Test
    void aBackupIsAJobThatCanBeCancelled() {
        addRowsAt(1);
        List<Jobs.Progress> seen = new ArrayList<>();
        disk.observe((action, path) -> {
            if (path.endsWith("control") && path.startsWith(TARGET)) {
                seen.addAll(session.jobs());
                session.cancel();
            }
        });
        assertThat(Sql.stateOf(session, "BACKUP TO '/backups'")).isEqualTo("57014");
        assertThat(seen).extracting(Jobs.Progress::kind).containsOnly("backup");
        assertThatThrownBy(() -> restoredRows(null)).hasMessageContaining("none was completed");
    }

    private void open() {
        database = SqlDatabase.open(Path.of("/db"), BUDGET, platform());
        session = Sql.connect(database);
    }

    private Platform platform() {
        SimulatedDisk current = disk;
        return new Platform(
                current, path -> SimulatedControlStore.open(current, path), new ManualScheduler(), () -> now, 1);
    }

    private static Instant minute(int minute) {
        return START.plusSeconds(60L * minute);
    }

    private void addRowsAt(int minute) {
        now = minute(minute);
        run(
                session,
                "INSERT INTO t SELECT " + 100 * minute
                        + " + n, repeat(md5(n::text), 20) FROM generate_series(0, 99) n");
    }

    private Path restore(Instant until, Map<String, Path> locations) {
        Path directory = Path.of("/restored" + ++restores);
        Engine.restore(new Restore.Request(TARGET, directory, until, locations), platform(), BUDGET, notices::add);
        return directory;
    }

    private int restoredRows(Instant until) {
        try (SqlDatabase restored = SqlDatabase.open(restore(until, Map.of()), BUDGET, platform())) {
            assertThat(DatabaseCheck.damageIn(restored)).isEmpty();
            return Integer.parseInt(value(restored.connect(), "SELECT count(*) FROM t"));
        }
    }
}
