package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Rows.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.catalog.Engine;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.backup.Monitor;
import io.thermocline.recovery.backup.Restore;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The public API on the real file system, with real threads and processes. */
@Timeout(300)
class RealFilesTest {
    @TempDir
    Path scratch;

    private Database open() {
        return Database.open(scratch.resolve("db"), Child.OPTIONS);
    }

    private List<Path> files(String subdirectory) throws IOException {
        try (Stream<Path> files = Files.walk(scratch.resolve("db").resolve(subdirectory))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    private static void flipBit(Path file, int position) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[position] ^= 1;
        Files.write(file, bytes);
    }

    @Test
    void aRowLargerThanTheBudgetAndTheLongestKeySurviveARestart() {
        byte[] key = Rows.value(1, 1000);
        byte[] value = Rows.value(2, 17 << 20);
        try (Database database = open()) {
            Table table = database.createTable("t");
            table.put(key, value);
            table.put(new byte[0], new byte[0]);
            assertFails(
                    "54000", "1001 bytes is longer than the limit of 1000", () -> table.put(new byte[1001], text("")));
            assertFails("54000", "limit of 256 MiB", () -> table.put(key, new byte[(256 << 20) + 1]));
        }
        try (Database database = open()) {
            assertThat(Arrays.equals(database.table("t").get(key), value)).isTrue();
            assertThat(database.table("t").get(new byte[0])).isEmpty();
        }
    }

    @Test
    void everyCommitAcknowledgedBeforeAKillIsThereAndWhole() throws Exception {
        for (int commits : new int[] {300, 900}) {
            long[] acknowledged = new long[Child.WRITERS];
            Process child = Child.start("write", scratch.resolve("db"));
            try (BufferedReader output = child.inputReader(UTF_8)) {
                for (int line = 0; line < commits; line++) {
                    String acknowledgement = output.readLine();
                    assertThat(acknowledgement).as(() -> stderr()).isNotNull();
                    acknowledged[acknowledgement.charAt(0) - '0'] = Long.parseLong(acknowledgement.substring(2));
                }
                assertFails("55006", "in use by another process", this::open);
            } finally {
                child.destroyForcibly().waitFor();
            }
            try (Database database = open()) {
                IntStream.range(0, Child.WRITERS)
                        .forEach(writer -> assertWhole(database.table("t"), writer, acknowledged[writer]));
            }
        }
    }

    private String stderr() {
        try {
            return Files.readString(scratch.resolve("stderr"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void assertWhole(Table table, int writer, long acknowledged) {
        long last = Keys.toLong(table.get(Child.counterKey(writer)));
        assertThat(last).isGreaterThanOrEqualTo(acknowledged);
        int cycle = Child.ROWS_PER_WRITER / Child.ROWS_PER_COMMIT;
        for (long commit = last - cycle + 1; commit <= last; commit++) {
            for (int index = 0; index < Child.ROWS_PER_COMMIT; index++) {
                assertThat(table.get(Child.key(writer, commit + cycle, index)))
                        .isEqualTo(commit < 0 ? null : Rows.value(commit, 800));
            }
        }
    }

    @Tag("full")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTransactionTenTimesTheHeapCommitsAndAnotherRollsBackOrIsKilledHalfway(boolean isKilled) throws Exception {
        Process child = Child.start("huge", scratch.resolve("db"));
        if (isKilled) {
            try (BufferedReader output = child.inputReader(UTF_8)) {
                assertThat(output.readLine()).as(() -> stderr()).isEqualTo("halfway");
            } finally {
                child.destroyForcibly().waitFor();
            }
            // Recovery, too, must do with the small heap.
            child = Child.start("open", scratch.resolve("db"));
        }
        assertThat(child.waitFor()).as(() -> stderr()).isZero();
        try (Database database = open();
                Transaction transaction = database.begin()) {
            long key = 0;
            for (Cursor cursor = transaction.scan(database.table("t"), null, null); cursor.next(); key++) {
                assertThat(cursor.value()).isEqualTo(Rows.value(key, 1000));
            }
            assertThat(key).isEqualTo(480_000);
        }
    }

    @Tag("full")
    @Test
    void serializableStatementsWriteAndLockTenTimesTheHeap() throws Exception {
        assertThat(Child.start("statements", scratch.resolve("db")).waitFor())
                .as(() -> stderr())
                .isZero();
    }

    @Test
    void interruptsHarmNoThreadAndNoFile() {
        Set<Thread> workers = ConcurrentHashMap.newKeySet();
        Thread.currentThread().interrupt();
        try (Database database = open()) {
            Table table = database.createTable("t");
            assertThat(Thread.interrupted()).isTrue();
            Rows.inParallel(4, Thread.ofVirtual(), number -> {
                workers.add(Thread.currentThread());
                for (long key = number; key < 1200; key += 4) {
                    workers.forEach(Thread::interrupt);
                    table.put(Keys.of(key), Rows.value(key, 10_000));
                    assertThat(table.get(Keys.of(number))).isEqualTo(Rows.value(number, 10_000));
                    if (key % 301 == 0) {
                        database.checkpoint();
                    }
                    assertThat(Thread.interrupted()).isTrue();
                }
            });
            Thread.currentThread().interrupt();
        }
        assertThat(Thread.interrupted()).isTrue();
        try (Database database = open()) {
            assertThat(Rows.all(database, database.table("t"))).hasSize(1200);
        }
    }

    @Test
    void aDatabaseCanBeMovedWhole() throws IOException {
        try (Database database = open()) {
            database.createTable("t").put(text("k"), text("v"));
        }
        Path moved = Files.move(scratch.resolve("db"), scratch.resolve("a name with spaces?"));
        try (Database database = Database.open(moved)) {
            assertThat(database.table("t").get(text("k"))).isEqualTo(text("v"));
        }
    }

    @Test
    void aSecondOpeningIsRefusedAndUseAfterCloseIsAnError() throws InterruptedException {
        Database database = open();
        Table table = database.createTable("t");
        table.put(text("k"), text("v"));
        Transaction transaction = database.begin();
        Cursor cursor = transaction.scan(table, null, null);
        assertFails("24000", "call next() first", cursor::key);
        assertFails("55006", "already open in this process", this::open);
        database.close();
        database.close();

        for (Runnable use : List.<Runnable>of(
                () -> table.get(text("k")),
                database::begin,
                database::statistics,
                database::checkpoint,
                cursor::next,
                transaction::commit)) {
            assertFails("08003", "the database is closed", use);
        }
        cursor.close();
        transaction.close();
        try (Database reopened = open()) {
            assertFails("22023", "earlier opening", () -> reopened.begin().get(table, text("k")));
        }
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("thermocline")) {
                assertThat(thread.join(Duration.ofMinutes(1)))
                        .as("%s ends", thread)
                        .isTrue();
            }
        }
    }

    @Test
    void aDirectoryThatHoldsSomethingElseIsLeftUntouched() throws IOException {
        Path letter =
                Files.writeString(Files.createDirectory(scratch.resolve("db")).resolve("letter.txt"), "Dear");
        assertFails("3D000", "holds \"letter.txt\"", this::open);
        assertFails("58030", "a file is in the way", () -> Database.open(letter));
        assertThat(files("")).containsExactly(letter);
    }

    @Test
    void aNewerFormatIsRefusedAndADamagedManifestIsReported() throws IOException {
        open().close();
        Path manifest = scratch.resolve("db/thermocline.manifest");
        flipBit(manifest, 14);
        assertFails("0A000", "format version 257", this::open);
        flipBit(manifest, 14);
        flipBit(manifest, 20);
        assertFails("XX001", "thermocline.manifest is damaged at byte 0", this::open);
        flipBit(manifest, 20);
        open().close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"control", "log"})
    void aLostPartIsReportedAndNothingElseIsDestroyed(String part) throws IOException {
        try (Database database = open()) {
            database.createTable("t").put(text("k"), text("v"));
        }
        Path original = scratch.resolve("db").resolve(part);
        Path aside = Files.move(original, scratch.resolve("aside"));
        assertFails("XX001", part, this::open);

        for (Path made : Files.exists(original) ? files(part) : List.<Path>of()) {
            Files.delete(made);
        }
        Files.move(aside, original, StandardCopyOption.REPLACE_EXISTING);
        try (Database database = open()) {
            assertThat(database.table("t").get(text("k"))).isEqualTo(text("v"));
        }
    }

    @Test
    void aPageWithAWrongChecksumIsNamedAndTheOthersStayReadable() throws IOException {
        try (Database database = open()) {
            database.createTablespace("disk", TablespaceKind.DISK);
            Table table = database.createTable("t", "disk");
            LongStream.range(0, 100).forEach(key -> table.put(Keys.of(key), Rows.value(key, 1000)));
        }
        Path segment = files("pages/2").stream()
                .max(Comparator.comparingLong(file -> file.toFile().length()))
                .orElseThrow();
        flipBit(segment, 20_000);
        try (Database database = open()) {
            int failures = 0;
            for (long key = 0; key < 100; key++) {
                try {
                    assertThat(database.table("t").get(Keys.of(key))).isEqualTo(Rows.value(key, 1000));
                } catch (CorruptionException e) {
                    assertThat(e).hasMessageContainingAll(segment + " is damaged at byte", "checksum");
                    failures++;
                }
            }
            assertThat(failures).isBetween(1, 4);
        }
    }

    @Test
    void aLogBlockWithAWrongChecksumStopsTheOpeningAndDestroysNothing() {
        Machine machine = new Machine();
        Database database = machine.open();
        Table table = database.createTable("t");
        LongStream.range(0, 100).forEach(key -> table.put(Keys.of(key), Rows.value(key, 300)));
        machine.crash(database, new Random(1));
        Path log = machine.disk.filesUnder(Machine.DIRECTORY.resolve("log")).getFirst();

        machine.disk.flipBit(log, 10_000);
        assertFails("XX001", log + " is damaged at byte", machine::open);
        machine.disk.flipBit(log, 10_000);
        try (Database repaired = machine.open()) {
            assertThat(Rows.all(repaired, repaired.table("t"))).hasSize(100);
        }
    }

    @Test
    void badOptionsAndKeysAreRefused() {
        assertFails(
                "22023",
                "1 MiB is too small to work in; choose from 8 MiB",
                () -> Options.defaults().withMemory("1M"));
        assertFails(
                "22023", "\"plenty\" is not a size", () -> Options.defaults().withMemory("plenty"));
        assertFails("22023", "negative", () -> Options.defaults().withLockTimeout(Duration.ofSeconds(-1)));
        assertFails("22023", "positive", () -> Options.defaults().withUndoLimit(0));
        assertFails("22023", "surrogate", () -> Keys.of("\uD800"));
        assertFails("22023", "8 bytes", () -> Keys.toLong(new byte[3]));
    }

    @Test
    void aBackupThroughTheJavaApiIsRestored() {
        try (Database database = open()) {
            database.createTable("t").put(Keys.of(1), Rows.text("kept"));
            database.backup(scratch.resolve("backups"));
            database.table("t").put(Keys.of(1), Rows.text("later"));
        }
        Path restored = scratch.resolve("restored");
        Engine.restore(
                new Restore.Request(scratch.resolve("backups"), restored, null, Map.of()),
                Platform.local(),
                Budget.of(Budget.MIN_BYTES),
                Monitor.LOGGING);
        try (Database database = Database.open(restored, Child.OPTIONS)) {
            assertThat(database.table("t").get(Keys.of(1))).isEqualTo(Rows.text("kept"));
        }
    }
}
