package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Rows.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.Uninterruptibly;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class TransactionTest {
    private static final byte[] A = Keys.of(1001);
    private static final byte[] B = Keys.of(1002);
    private static final byte[] C = Keys.of(1003);

    private final Machine machine = new Machine();
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private Database database;
    private Table table;

    @BeforeEach
    void open() {
        database = machine.open();
        table = Rows.hybridTable(database, "t");
        table.put(A, text("a"));
        table.put(B, text("b"));
    }

    @AfterEach
    void close() {
        database.close();
        threads.close();
    }

    private void reopen(Options options) {
        database.close();
        machine.options = options;
        open();
    }

    /** Starts {@code work} on another thread, and returns once it waits for a row lock. */
    private CompletableFuture<Void> blocked(Runnable work) {
        int waiters = database.statistics().lockWaiters();
        CompletableFuture<Void> result = CompletableFuture.runAsync(work, threads);
        while (database.statistics().lockWaiters() == waiters) {
            assertThat(result).isNotDone();
            LockSupport.parkNanos(100_000);
        }
        return result;
    }

    @ParameterizedTest
    @EnumSource
    void onlyReadCommittedSeesLaterCommitsAndNobodySeesUncommittedRows(Isolation isolation) {
        Transaction reader = database.begin(isolation);
        Transaction writer = database.begin();
        writer.put(table, A, text("new"));
        writer.delete(table, B);
        writer.put(table, C, text("c"));
        assertThat(reader.get(table, A)).isEqualTo(text("a"));
        Cursor earlier = reader.scan(table, null, null);

        writer.commit();
        machine.scheduler.settle();

        boolean sees = isolation == Isolation.READ_COMMITTED;
        assertThat(reader.get(table, A)).isEqualTo(text(sees ? "new" : "a"));
        assertThat(Rows.keys(reader.scan(table, null, null))).containsExactly(1001L, sees ? 1003L : 1002L);
        assertThat(Rows.keys(earlier)).containsExactly(1001L, 1002L);
    }

    @Test
    void aScanNeverMeetsTheRowsWrittenWhileItRuns() {
        try (Transaction transaction = database.begin()) {
            LongStream.range(2000, 2500).forEach(key -> transaction.put(table, Keys.of(key), new byte[100]));
            int rows = 0;
            for (Cursor cursor = transaction.scan(table, Keys.of(2000), null); cursor.next(); rows++) {
                assertThat(cursor.value()).hasSize(100);
                transaction.put(table, Keys.of(Keys.toLong(cursor.key()) + 300), new byte[7]);
            }
            assertThat(rows).isEqualTo(500);
        }
    }

    @Test
    void underSnapshotIsolationTheFirstCommitWinsAndTheLoserIsRolledBack() {
        Transaction loser = database.begin(Isolation.SNAPSHOT);
        loser.put(table, C, text("lost"));
        table.delete(A);
        machine.scheduler.settle();

        assertFails("40001", "concurrent delete", () -> loser.put(table, A, text("lost")));
        assertFails("25000", "has ended", loser::commit);
        assertThat(table.get(C)).isNull();
    }

    @Test
    void aSerializableCommitThatWouldBeAWriteSkewAcrossPartitionsIsAConflict() {
        Transaction first = database.begin(Isolation.SERIALIZABLE);
        Transaction second = database.begin(Isolation.SERIALIZABLE);
        for (Transaction each : List.of(first, second)) {
            assertThat(Rows.keys(each.scan(table, null, Keys.of(100)))).isEmpty();
        }
        first.put(table, Keys.of(-5), text("on disk"));
        second.put(table, Keys.of(5), text("in memory"));
        first.commit();
        assertThatThrownBy(second::commit)
                .isInstanceOf(ConflictException.class)
                .hasMessageContaining("run the transaction again");
        assertThat(Rows.all(database, table)).containsOnlyKeys(-5L, 1001L, 1002L);
    }

    @Test
    void aRowThatWasOnlyLockedOrRolledBackIsNoConflict() {
        Transaction transaction = database.begin(Isolation.SNAPSHOT);
        Transaction locker = database.begin();
        locker.getForUpdate(table, A);
        locker.getForUpdate(table, C);
        locker.commit();
        Transaction quitter = database.begin();
        quitter.put(table, B, text("never"));

        CompletableFuture<Void> writes =
                blocked(() -> List.of(A, C, B).forEach(key -> transaction.put(table, key, text("mine"))));
        quitter.rollback();
        writes.join();
        transaction.commit();
        assertThat(Rows.all(database, table).values()).hasSize(3).containsOnly(ByteBuffer.wrap(text("mine")));
    }

    @Test
    void writersOfOneRowTakeTurnsInTheOrderTheyCame() {
        Transaction first = database.begin();
        first.put(table, A, text(""));
        List<CompletableFuture<Void>> others = IntStream.range(0, 5)
                .mapToObj(number -> blocked(() -> {
                    try (Transaction transaction = database.begin()) {
                        transaction.put(table, A, text(new String(transaction.getForUpdate(table, A), UTF_8) + number));
                        transaction.commit();
                    }
                }))
                .toList();
        first.commit();
        others.forEach(CompletableFuture::join);
        assertThat(table.get(A)).isEqualTo(text("01234"));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5})
    void aDeadlockHasExactlyOneVictim(int size) {
        List<Transaction> ring = Stream.generate(database::begin).limit(size).toList();
        IntStream.range(0, size).forEach(i -> ring.get(i).put(table, Keys.of(i), text("own")));
        List<CompletableFuture<Void>> survivors = IntStream.range(1, size)
                .mapToObj(i -> blocked(() -> {
                    ring.get(i).put(table, Keys.of(i - 1), text("next"));
                    ring.get(i).commit();
                }))
                .toList();

        assertFails("40P01", "deadlock", () -> ring.getFirst().put(table, Keys.of(size - 1), text("next")));
        survivors.forEach(CompletableFuture::join);
    }

    @Test
    void aLockTimeoutFailsTheCallAndLeavesTheTransactionOpen() {
        reopen(machine.options.withLockTimeout(Duration.ofMillis(5)));
        database.begin().delete(table, A);
        Transaction transaction = database.begin();
        transaction.put(table, B, text("kept"));
        assertFails("55P03", "lock timeout of 5 ms", () -> transaction.put(table, A, new byte[50_000]));
        transaction.commit();
        assertThat(table.get(B)).isEqualTo(text("kept"));
    }

    @Test
    void anInterruptEndsALockWaitAndStaysPending() {
        database.begin().getForUpdate(table, C);
        Thread.currentThread().interrupt();
        assertFails("57014", "interrupted", () -> table.put(C, text("c")));
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void closingTheDatabaseEndsLockWaitsAndRollsBackOpenTransactions() {
        Transaction open = database.begin();
        open.put(table, C, text("c"));
        CompletableFuture<Void> waiter = blocked(() -> assertFails("08003", "closed", () -> table.delete(C)));
        database.close();
        waiter.join();
        assertFails("08003", "closed", open::commit);
        open.close();
        open();
        assertThat(table.get(C)).isNull();
    }

    @Test
    void rollingBackToASavepointReleasesLaterLocksCursorsAndSavepoints() {
        Transaction transaction = database.begin();
        transaction.put(table, A, text("kept"));
        Savepoint savepoint = transaction.savepoint();
        transaction.put(table, B, text("undone"));
        Savepoint later = transaction.savepoint();
        Cursor cursor = transaction.scan(table, null, null);
        CompletableFuture<Void> waiter = blocked(() -> table.put(B, text("other")));

        transaction.rollbackTo(savepoint);

        waiter.join();
        assertFails("24000", "closed", cursor::next);
        assertFails("3B001", "rolled back", () -> transaction.rollbackTo(later));
        assertFails("3B001", "another transaction", () -> database.begin().rollbackTo(savepoint));
        transaction.rollbackTo(savepoint);
        transaction.commit();
        assertThat(List.of(table.get(A), table.get(B))).containsExactly(text("kept"), text("other"));
    }

    @Test
    void aSnapshotThatHoldsTooMuchUndoFailsAndOthersGoOn() {
        reopen(machine.options.withUndoLimit(100_000));
        Transaction forgotten = database.begin(Isolation.SNAPSHOT);
        IntStream.range(0, 50).forEach(i -> table.put(A, Rows.value(i, 1000)));
        IntStream.range(0, 100).forEach(i -> machine.scheduler.step("purger"));
        assertThat(forgotten.get(table, A)).isEqualTo(text("a"));

        IntStream.range(0, 500).forEach(i -> table.put(A, Rows.value(i, 1000)));
        assertThat(database.statistics().undoBytes()).isGreaterThan(500_000);
        IntStream.range(0, 100).forEach(i -> machine.scheduler.step("purger"));

        assertThat(database.statistics().undoBytes()).isZero();
        assertFails("72000", "undo limit", () -> forgotten.get(table, A));
        assertFails("72000", "undo limit", () -> forgotten.put(table, B, text("b")));
        assertThat(table.get(A)).isEqualTo(Rows.value(499, 1000));
    }

    @Test
    void overlappingCursorsHoldNoMoreUndoThanTheOldestOfThem() {
        try (Transaction reader = database.begin()) {
            Cursor older = reader.scan(table, null, null);
            IntStream.range(0, 200).forEach(i -> table.put(A, Rows.value(i, 1000)));
            Cursor newer = reader.scan(table, null, null);
            older.close();
            machine.scheduler.settle();
            assertThat(database.statistics().undoBytes()).isZero();
            table.put(A, text("later"));
            machine.scheduler.settle();
            assertThat(newer.next()).isTrue();
            assertThat(newer.value()).isEqualTo(Rows.value(199, 1000));
        }
    }

    @Test
    void writersOfGarbageHelpAPurgerThatIsBehind() {
        IntStream.range(0, 20).forEach(i -> table.put(A, new byte[1 << 20]));
        assertThat(machine.scheduler.step("purger")).isTrue();
        long bytes = database.statistics().coldBytes();
        IntStream.range(0, 20).forEach(i -> table.put(A, new byte[1 << 20]));
        assertThat(database.statistics().coldBytes()).isLessThan(bytes + (4 << 20));
    }

    @Test
    void anErrorInsideTheEngineStopsItUntilItIsReopenedAndLosesNoCommit() {
        table.put(C, text("kept"));
        Transaction transaction = database.begin();
        machine.disk.observe((_, path) -> {
            if (path.toString().endsWith(".seg")) {
                throw new OutOfMemoryError("simulated");
            }
        });
        assertThatThrownBy(() ->
                        LongStream.range(-900, 0).forEach(key -> transaction.put(table, Keys.of(key), new byte[1500])))
                .isInstanceOf(OutOfMemoryError.class);
        machine.disk.observe((_, _) -> {});

        assertFails("XX000", "open it again", transaction::commit);
        transaction.close();
        assertFails("XX000", "OutOfMemoryError", database::close);
        open();
        assertThat(Rows.all(database, table).keySet()).containsExactly(1001L, 1002L, 1003L);
    }

    @Test
    void shortTransactionsNeverSendTheirUndoToThePool() {
        for (int i = 0; i < 2000; i++) {
            table.put(A, Rows.value(i, 100));
            assertThat(database.statistics().undoBytes()).isZero();
        }
    }

    @Test
    void aCommitIsNotShownToReadersBeforeItIsSyncedButWritersGoOn() {
        Semaphore syncing = new Semaphore(0);
        CompletableFuture<Void> release = new CompletableFuture<>();
        machine.disk.observe((action, path) -> {
            if (action.equals("sync")) {
                syncing.release();
                release.join();
            }
        });
        CompletableFuture<Void> commit = CompletableFuture.runAsync(() -> table.put(A, text("new")), threads);
        syncing.acquireUninterruptibly();

        assertThat(table.get(B)).isEqualTo(text("b"));
        AtomicReference<byte[]> seen = new AtomicReference<>();
        Thread reader = Thread.ofPlatform().start(() -> seen.set(table.get(A)));
        while (reader.getState() != Thread.State.WAITING) {
            assertThat(seen.get()).isNull();
        }
        database.begin().put(table, A, text("on top"));

        release.complete(null);
        commit.join();
        Uninterruptibly.join(reader);
        assertThat(seen.get()).isEqualTo(text("new"));
    }

    @Test
    void aRollbackThatTheDiskFailsIsFinishedInTheBackground() {
        reopen(machine.options.withLockTimeout(Duration.ZERO));
        Transaction transaction = database.begin();
        LongStream.range(1001, 3000).forEach(key -> transaction.put(table, Keys.of(key), new byte[1000]));
        machine.scheduler.settle();
        machine.disk.failForeverAfter(0);
        transaction.rollback();
        machine.disk.heal();

        assertThat(Rows.all(database, table).keySet()).containsExactly(1001L, 1002L);
        assertFails("55P03", "lock timeout", () -> table.delete(A));
        machine.scheduler.settle();
        assertThat(table.delete(A)).isTrue();
    }

    @Test
    void thousandsOfVirtualThreadsCanHoldTransactionsAtOnce() {
        int count = 2000;
        table.put(C, Keys.of(0));
        java.util.concurrent.Phaser allOpen = new java.util.concurrent.Phaser(count);
        Rows.inParallel(count, Thread.ofVirtual(), number -> {
            try (Transaction transaction = database.begin()) {
                transaction.put(table, Keys.of(10_000 + number), text("x"));
                allOpen.arriveAndAwaitAdvance();
                transaction.put(table, C, Keys.of(Keys.toLong(transaction.getForUpdate(table, C)) + 1));
                transaction.commit();
            }
        });
        assertThat(Keys.toLong(table.get(C))).isEqualTo(count);
    }
}
