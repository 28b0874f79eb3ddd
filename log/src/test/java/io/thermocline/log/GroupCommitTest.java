package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.LocalDisk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.io.ThreadScheduler;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class GroupCommitTest {
    private final Fixture fixture = new Fixture();

    @Test
    void oneSyncServesAllWhoCameDuringThePreviousOne() throws Exception {
        Semaphore syncing = new Semaphore(0);
        Semaphore appended = new Semaphore(0);
        AtomicBoolean first = new AtomicBoolean(true);
        try (RedoLog log = fixture.open();
                ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            fixture.disk.observe((action, _) -> {
                if (action.equals("sync") && first.getAndSet(false)) {
                    syncing.release();
                    appended.acquireUninterruptibly(100);
                }
            });
            List<Future<?>> commits = new ArrayList<>();
            commits.add(threads.submit(() -> Fixture.commitEach(log, 0, 1, 10)));
            syncing.acquire();
            for (int i = 0; i < 100; i++) {
                commits.add(threads.submit(() -> {
                    long end = Fixture.commit(log, 1, 10);
                    appended.release();
                    Thread.currentThread().interrupt();
                    log.awaitConfirmed(end);
                    assertThat(log.confirmedPosition()).isGreaterThanOrEqualTo(end);
                    assertThat(Thread.interrupted()).isTrue();
                }));
            }
            for (Future<?> commit : commits) {
                commit.get();
            }
            assertThat(log.counters().syncs()).isEqualTo(2);
        }
        assertThat(fixture.recover()).hasSize(101);
    }

    @ParameterizedTest
    @CsvSource({"16, 2000, false", "2000, 10, true"})
    void manyCommittersGetGaplessNumbersInPositionOrder(int committers, int each, boolean virtual) throws Exception {
        Map<Long, Integer> rowByEnd = new ConcurrentHashMap<>();
        try (RedoLog log = fixture.open();
                ExecutorService threads =
                        virtual ? Executors.newVirtualThreadPerTaskExecutor() : Executors.newCachedThreadPool()) {
            List<Callable<Void>> tasks = new ArrayList<>();
            for (int committer = 0; committer < committers; committer++) {
                int firstRow = committer * each;
                tasks.add(() -> {
                    for (int row = firstRow; row < firstRow + each; row++) {
                        long end = Fixture.commit(log, row, row % 300);
                        rowByEnd.put(end, row);
                        if (row % 997 == 0) {
                            log.awaitConfirmed(end);
                        }
                    }
                    return null;
                });
            }
            for (Future<Void> task : threads.invokeAll(tasks)) {
                task.get();
            }
            assertThat(log.end().commitNumber()).isEqualTo((long) committers * each);
        }
        // Recovery refuses commit numbers that do not count up by one.
        assertThat(fixture.recover())
                .isEqualTo(new TreeMap<>(rowByEnd)
                        .values().stream()
                                .map(row ->
                                        Fixture.rows(row, row + 1, row % 300).getFirst())
                                .toList());
    }

    @Test
    void nothingIsConfirmedBehindARecordThatIsNotFilled() {
        try (RedoLog log = fixture.open()) {
            long before = Fixture.commit(log, 0, 10);
            RedoBuffer slow = new RedoBuffer();
            slow.put(1, new byte[] {1}, new byte[10]);
            log.tryReserveCommit(slow, 1);
            long after = Fixture.commit(log, 2, 10);

            assertThat(fixture.scheduler.step("log-writer")).isTrue();
            assertThat(log.confirmedPosition()).isEqualTo(before);
            log.fill(slow);
            log.awaitConfirmed(after);
        }
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(0, 3, 10));
    }

    @Test
    void aFullBufferRefusesWithoutIoUntilSomebodyWrites() {
        try (RedoLog log = fixture.open()) {
            long steps = fixture.disk.steps();
            RedoBuffer redo = new RedoBuffer();
            redo.put(1, new byte[1], new byte[4000]);
            while (log.tryReserveCommit(redo, 1) >= 0) {
                log.fill(redo);
                redo.reset();
                redo.put(1, new byte[1], new byte[4000]);
            }
            assertThat(fixture.disk.steps()).isEqualTo(steps);
            LogPoint full = log.end();
            log.awaitSpace();
            assertThat(log.tryReserveCommit(redo, 1)).isGreaterThan(full.position());
            log.fill(redo);
            assertThat(log.end().commitNumber()).isEqualTo(full.commitNumber() + 1);
        }
    }

    @Test
    void theJobMakesRoomWithoutSyncingUntilASyncIsDue() {
        fixture.fileBytes = Sizes.MIB;
        try (RedoLog log = fixture.open()) {
            IntStream.range(0, 20).forEach(row -> Fixture.commit(log, row, 4000));
            fixture.scheduler.step("log-writer");
            assertThat(log.counters().bytesWritten()).isGreaterThan(log.endPosition());
            assertThat(log.confirmedPosition()).isZero();

            IntStream.range(0, 20).forEach(row -> Fixture.commit(log, row, 4000));
            fixture.nowMillis += 50;
            fixture.scheduler.step("log-writer");
            assertThat(log.confirmedPosition()).isEqualTo(log.endPosition());

            Fixture.commit(log, 0, 10);
            fixture.scheduler.step("log-writer");
            assertThat(log.confirmedPosition()).isEqualTo(log.endPosition());

            long steps = fixture.disk.steps();
            assertThat(fixture.scheduler.step("log-writer")).isFalse();
            assertThat(fixture.disk.steps()).isEqualTo(steps);
        }
    }

    @Test
    void closingKeepsEveryReservationAndRefusesLaterOnes() throws Exception {
        RedoLog log = fixture.open();
        Semaphore commits = new Semaphore(0);
        Callable<Integer> committer = () -> {
            for (int count = 0; ; count++) {
                try {
                    Fixture.commit(log, count, 100);
                } catch (RefusedException e) {
                    assertThat(e.state()).isEqualTo(SqlState.CLOSED);
                    return count;
                }
                commits.release();
            }
        };
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            Future<Integer> one = threads.submit(committer);
            Future<Integer> other = threads.submit(committer);
            commits.acquire(3000);
            log.close();
            assertThat(fixture.recover()).hasSize(one.get() + other.get());
        }
    }

    @Test
    void positionsAndNumbersOutgrowTheirBitsInTheReservationWord() {
        LogPoint start = new LogPoint((3L << 40) - 30, (5L << 23) - 2);
        Ring ring = new Ring(Arena.ofAuto().allocate(Fixture.BUFFER_BYTES), start);
        long end = 0;
        for (int i = 0; i < 4; i++) {
            RedoBuffer redo = new RedoBuffer();
            end = ring.tryReserve(redo, true, 1);
            redo.moveTo(ring, InstantSource.fixed(Instant.EPOCH));
        }
        assertThat(ring.end()).isEqualTo(new LogPoint(start.position() + 4 * 25, start.commitNumber() + 4));
        assertThat(ring.filledBelow(end)).isEqualTo(ring.end());
    }

    @Test
    void realFilesAndThreadsWork(@TempDir Path directory) {
        List<String> replayed = new ArrayList<>();
        for (int opening = 0; opening < 2; opening++) {
            try (RedoLog log = RedoLog.open(
                    new LocalDisk(),
                    directory,
                    Fixture.DATABASE,
                    1,
                    new LogOptions(Fixture.BUFFER_BYTES, 64 * 1024),
                    new ThreadScheduler(),
                    InstantSource.system(),
                    LogPoint.START,
                    0,
                    Fixture.recorder(replayed))) {
                Fixture.commitEach(log, 0, 30, 1000);
                IntStream.range(30, 400).forEach(row -> Fixture.commit(log, row, 1000));
            }
        }
        assertThat(replayed).isEqualTo(Fixture.rows(0, 400, 1000));
    }
}
