package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Checksums;
import io.thermocline.io.DiskException;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;

/** A log on a simulated disk that can be opened again and again. Changes are compared as lines of text. */
final class Fixture {
    static final Path DIRECTORY = Path.of("/db/log");
    static final UUID DATABASE = new UUID(1, 2);
    static final int BUFFER_BYTES = 256 * 1024;

    final ManualScheduler scheduler = new ManualScheduler();
    final List<String> replayed = new ArrayList<>();
    SimulatedDisk disk = new SimulatedDisk();
    long fileBytes = 64 * 1024;
    long nowMillis;
    LogPoint checkpoint = LogPoint.START;
    long replayFrom;

    RedoLog open() {
        return open(DATABASE, 1);
    }

    RedoLog open(UUID database, long timeline) {
        replayed.clear();
        return RedoLog.open(
                disk,
                DIRECTORY,
                database,
                timeline,
                new LogOptions(BUFFER_BYTES, fileBytes),
                scheduler,
                () -> Instant.ofEpochMilli(nowMillis),
                checkpoint,
                replayFrom,
                recorder(replayed));
    }

    /** Opens and closes the log, and returns what was replayed. */
    List<String> recover() {
        open().close();
        return replayed;
    }

    void losePower(RedoLog log, long seed) {
        SimulatedDisk survivor = disk.afterPowerLoss(new Random(seed));
        abandon(log);
        disk = survivor;
    }

    /** Ends the log as a killed process does: its unsynced writes stay in the cache. */
    void kill(RedoLog log) {
        disk.failForeverAfter(0);
        abandon(log);
        disk.heal();
    }

    private void abandon(RedoLog log) {
        try {
            if (log != null) {
                log.close();
            }
        } catch (DiskException e) {
            assertThat(disk.hasFailed()).isTrue();
        }
        assertThat(disk.openFiles()).isZero();
    }

    void checkpointAt(LogPoint point) {
        checkpoint = point;
        replayFrom = point.position();
    }

    List<Path> files() {
        return disk.filesUnder(DIRECTORY).stream()
                .filter(file -> file.toString().endsWith(".log"))
                .toList();
    }

    static long append(RedoLog log, RedoBuffer redo, long transactionId, boolean commit) {
        long end;
        while ((end = commit ? log.tryReserveCommit(redo, transactionId) : log.tryReserveChunk(redo, transactionId))
                < 0) {
            log.awaitSpace();
        }
        log.fill(redo);
        return end;
    }

    /** Appends the commit of one row, which {@link #rows} describes, and returns its end. */
    static long commit(RedoLog log, int row, int valueBytes) {
        RedoBuffer redo = new RedoBuffer();
        redo.put(row, new byte[] {1}, new byte[valueBytes]);
        return append(log, redo, row, true);
    }

    static void commitEach(RedoLog log, int from, int to, int valueBytes) {
        for (int row = from; row < to; row++) {
            log.awaitConfirmed(commit(log, row, valueBytes));
        }
    }

    static List<String> rows(int from, int to, int valueBytes) {
        List<String> lines = new ArrayList<>();
        for (int row = from; row < to; row++) {
            recorder(lines).put(row, new byte[] {1}, new byte[valueBytes]);
        }
        return lines;
    }

    static Replay recorder(List<String> lines) {
        return new Replay() {
            @Override
            public void put(int store, byte[] key, byte[] value) {
                lines.add("put " + store + " " + digest(key) + " " + digest(value));
            }

            @Override
            public void delete(int store, byte[] key) {
                lines.add("delete " + store + " " + digest(key));
            }

            @Override
            public void part(int store, byte[] key, long valueId, int index, byte[] bytes) {
                lines.add("part " + store + " " + digest(key) + " " + valueId + " " + index + " " + digest(bytes));
            }

            @Override
            public void putLarge(int store, byte[] key, long valueId, int length) {
                lines.add("large " + store + " " + digest(key) + " " + valueId + " " + length);
            }
        };
    }

    private static String digest(byte[] bytes) {
        return bytes.length + "#" + Checksums.of(bytes, 0, bytes.length);
    }
}
