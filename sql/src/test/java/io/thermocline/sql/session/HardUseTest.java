package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.io.WithoutDirectIo;
import io.thermocline.log.LogOptions;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.sql.Sql;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users of other embedded databases have complained of. {@code bin/bench endurance} does the same for longer. */
class HardUseTest {
    private static final Path DIRECTORY = Path.of("/db");
    private static final Budget BUDGET = new Budget(
            Sizes.MIB,
            256,
            32 << 10,
            new ColdStoreOptions(256 << 10, 64 << 10),
            new LogOptions(256 << 10, 64 << 10),
            256 << 10,
            256 << 10,
            0);

    private final SimulatedDisk disk = new SimulatedDisk();
    private final ManualScheduler scheduler = new ManualScheduler();
    private final SqlDatabase database = SqlDatabase.open(
            DIRECTORY,
            BUDGET,
            new Platform(
                    disk,
                    path -> SimulatedControlStore.open(disk, path),
                    scheduler,
                    InstantSource.fixed(Instant.EPOCH),
                    1));
    private final Session session = Sql.connect(database);

    @BeforeEach
    void fill() {
        run(session, "CREATE TABLE t (id int PRIMARY KEY, v int, body text)", "CREATE INDEX ON t (v)", insert(0, 4000));
        scheduler.settle();
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void endlessUpdatesOfTheSameRowsKeepTheFilesBounded() {
        assertFilesStayBounded(round -> run(session, "UPDATE t SET v = v + 1 WHERE id % 10 = " + round % 10));
    }

    @Test
    void aQueueKeepsItsFilesBoundedAndItsHeadCheap() {
        assertFilesStayBounded(round ->
                run(session, insert(4000 + 400 * round, 400), "DELETE FROM t WHERE id < " + 400 * (round + 1)));

        // Were the deleted rows or their pages still in the way, they would have to be read.
        long reads = pageReads();
        assertThat(value(session, "SELECT id FROM t ORDER BY id LIMIT 1")).isEqualTo("16000");
        assertThat(pageReads() - reads).isLessThan(10);
    }

    @Test
    void afterAMassDeleteTheSpaceComesBackByItself() {
        long before = pageAndLogBytes();
        run(session, "DELETE FROM t WHERE id % 20 <> 0");
        for (int tenthOfASecond = 0; tenthOfASecond < 250; tenthOfASecond++) {
            scheduler.settle();
        }
        assertThat(pageAndLogBytes()).isLessThan(before / 4);
    }

    @Test
    void aForgottenSnapshotIsNamedAndThenEndedByTheUndoLimit() {
        Session forgotten = Sql.connect(database);
        run(
                forgotten,
                "SET application_name = report",
                "BEGIN ISOLATION LEVEL REPEATABLE READ",
                "SELECT count(*) FROM t");
        run(session, "ALTER SYSTEM SET undo_limit = '3M'", "UPDATE t SET body = body || 'x'");
        scheduler.settle();
        assertThat(value(session, "SELECT application_name FROM sys.sessions WHERE holds_oldest_snapshot"))
                .isEqualTo("report");
        assertThat(value(forgotten, "SELECT max(length(body)) FROM t")).isEqualTo("512");

        run(session, "UPDATE t SET body = body || 'x'");
        for (int step = 0; step < 100; step++) {
            scheduler.settle();
        }
        assertThatThrownBy(() -> run(forgotten, "SELECT count(*) FROM t")).hasMessageContaining("undo limit of 3 MiB");
        assertThat(value(session, "SELECT undo_bytes < 100000 FROM sys.log")).isEqualTo("t");
    }

    @Test
    void anAwkwardDirectoryWithoutDirectIoWorksAndSaysSo(@TempDir Path root) {
        Platform local = Platform.local();
        Platform platform =
                new Platform(WithoutDirectIo.disk(), local.controlStores(), local.scheduler(), local.clock(), 2);
        Path directory =
                root.resolve("my data?" + ("UTF-8".equals(System.getProperty("native.encoding")) ? " été" : ""));
        try (SqlDatabase buffered = SqlDatabase.open(directory, BUDGET, platform)) {
            run(buffered.connect(), "CREATE TABLE t (id int PRIMARY KEY, v int, body text)", insert(0, 4000));
            assertThat(value(buffered.connect(), "SELECT direct_io FROM sys.buffer_pool"))
                    .isEqualTo("f");
        }
        try (SqlDatabase direct = SqlDatabase.open(directory, BUDGET, local)) {
            assertThat(value(direct.connect(), "SELECT sum(length(body)) FROM t"))
                    .isEqualTo("2048000");
        }
    }

    private void assertFilesStayBounded(IntConsumer round) {
        long[] peaks = new long[2];
        for (int number = 0; number < 40; number++) {
            round.accept(number);
            peaks[number / 20] = Math.max(peaks[number / 20], pageAndLogBytes());
            scheduler.settle();
        }
        assertThat(peaks[1]).isLessThan(peaks[0] * 6 / 5).isLessThan(3 * 4000 * 512);
    }

    private static String insert(int first, int count) {
        return "INSERT INTO t SELECT n, n, repeat(md5(n::text), 16) FROM generate_series(" + first + ", "
                + (first + count - 1) + ") n";
    }

    private long pageReads() {
        return Long.parseLong(value(session, "SELECT page_reads FROM sys.buffer_pool"));
    }

    private long pageAndLogBytes() {
        return disk.bytesUnder(DIRECTORY.resolve("pages")) + disk.bytesUnder(DIRECTORY.resolve("log"));
    }
}
