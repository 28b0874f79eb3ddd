package io.thermocline.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.thermocline.btree.NodeFormat;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.MemoryPageStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.log.LogOptions;
import io.thermocline.log.LogPoint;
import io.thermocline.log.RedoLog;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A transaction manager on simulated files, with one store. Keys are numbers, and rows are written {@code key=value}. */
final class Rig implements AutoCloseable {
    final ManualScheduler scheduler = new ManualScheduler();
    private final BufferPool pool = new BufferPool(128, new NodeFormat(), new MemoryPageStore(), 1, scheduler);
    final TransactionManager manager = new TransactionManager(pool, TransactionState.EMPTY, 4096, Sizes.GIB);
    private final ExecutorService threads =
            Executors.newThreadPerTaskExecutor(Thread.ofPlatform().daemon().factory());
    private final RedoLog log;
    final Store store;

    /** The store starts with the value {@code a} under each of these keys. */
    Rig(int... keys) {
        SimulatedDisk disk = new SimulatedDisk();
        Path directory = Path.of("/log");
        disk.createDirectories(directory);
        log = RedoLog.open(
                disk,
                directory,
                new UUID(1, 1),
                1,
                new LogOptions(256 << 10, 1 << 20),
                scheduler,
                InstantSource.fixed(Instant.EPOCH),
                LogPoint.START,
                LogPoint.START.position(),
                manager.newRedo());
        manager.start(log, scheduler);
        store = newStore();
        commit(transaction -> Arrays.stream(keys).forEach(key -> put(transaction, key, "a")));
    }

    static byte[] key(int number) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }

    static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    static String text(ValueBuffer value) {
        return new String(value.toArray(), UTF_8);
    }

    static String row(RangeCursor cursor) {
        return ByteBuffer.wrap(cursor.key()).getInt() + "=" + new String(cursor.value(), UTF_8);
    }

    static void assertRefused(SqlState state, Runnable call) {
        assertThat(refusalOf(call)).isEqualTo(state);
    }

    /** Why the call, or the background work that it joins, was refused; null if it was not. */
    static SqlState refusalOf(Runnable call) {
        try {
            call.run();
            return null;
        } catch (RefusedException e) {
            return e.state();
        } catch (CompletionException e) {
            return e.getCause() instanceof RefusedException cause ? cause.state() : fail(e);
        }
    }

    /** Makes threads overlap even on one core. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void letOthersRun() {
        Thread.yield();
    }

    Store newStore() {
        Txn creator = begin();
        Store created = creator.createStore(1, StoreKind.TIERED);
        creator.commit();
        return created;
    }

    Txn begin() {
        return begin(IsolationLevel.READ_COMMITTED);
    }

    Txn begin(IsolationLevel level) {
        return manager.begin(new TransactionSettings(level, false, TransactionSettings.FOREVER));
    }

    /** Begins a transaction that is refused wherever it would wait, and takes its snapshot. */
    Txn impatient(IsolationLevel level) {
        Txn transaction = begin(level);
        transaction.setLockTimeout(Duration.ZERO);
        transaction.view().close();
        return transaction;
    }

    void commit(Consumer<Txn> work) {
        Txn transaction = impatient(IsolationLevel.READ_COMMITTED);
        work.accept(transaction);
        transaction.commit();
    }

    /** Whether a new transaction would have to wait for this work, which is rolled back. */
    boolean blocks(Consumer<Txn> work) {
        Txn transaction = impatient(IsolationLevel.READ_COMMITTED);
        SqlState refusal = refusalOf(() -> work.accept(transaction));
        transaction.rollback();
        assertThat(refusal).isIn(null, SqlState.LOCK_NOT_AVAILABLE);
        return refusal != null;
    }

    void put(Txn transaction, int key, String value) {
        transaction.put(store, key(key), bytes(value));
    }

    boolean delete(Txn transaction, int key) {
        return transaction.delete(store, key(key));
    }

    boolean insert(Txn transaction, int key, String value) {
        return transaction.putIfAbsent(store, key(key), bytes(value), new ValueBuffer());
    }

    String get(Txn transaction, int key) {
        byte[] value = transaction.get(store, key(key));
        return value == null ? null : new String(value, UTF_8);
    }

    Outcome lock(Txn transaction, int key, RowLock mode) {
        return lock(transaction, key, mode, WhenLocked.WAIT);
    }

    Outcome lock(Txn transaction, int key, RowLock mode, WhenLocked whenLocked) {
        try (View view = transaction.view()) {
            return transaction.lock(view, store, key(key), mode, whenLocked, new ValueBuffer());
        }
    }

    List<String> rows(View view) {
        return rest(view.scan(store, null, null, false));
    }

    List<String> rows(Txn transaction, int from, int to) {
        try (View view = transaction.view()) {
            return rest(view.scan(store, key(from), key(to), false));
        }
    }

    List<String> committedRows() {
        Txn reader = begin();
        List<String> rows = rows(reader.view());
        reader.commit();
        return rows;
    }

    static List<String> rest(RangeCursor cursor) {
        List<String> rows = new ArrayList<>();
        while (cursor.next()) {
            rows.add(row(cursor));
        }
        return rows;
    }

    <T> CompletableFuture<T> start(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, threads);
    }

    /** Starts work of the transaction on another thread, and returns once it has slept for a lock. */
    <T> CompletableFuture<T> blocked(Txn transaction, Supplier<T> work) {
        CompletableFuture<Boolean> slept = new CompletableFuture<>();
        transaction.whileWaiting(() -> slept.complete(true));
        CompletableFuture<T> result = start(work);
        CompletableFuture.anyOf(slept, result).join();
        assertThat(result).isNotDone();
        return result;
    }

    /** Runs the work on several threads, each with random numbers from its own seed, and the background jobs beside them. */
    void inParallel(int count, Consumer<Random> work) {
        CompletableFuture<?>[] workers = IntStream.range(0, count)
                .mapToObj(seed -> CompletableFuture.runAsync(() -> work.accept(new Random(seed)), threads))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture<Void> all = CompletableFuture.allOf(workers);
        Random random = new Random(count);
        while (!all.isDone() && !Thread.currentThread().isInterrupted()) {
            if (Arrays.stream(workers).anyMatch(CompletableFuture::isCompletedExceptionally)) {
                manager.cancelLockWaits(); // The others may be waiting for the one that failed.
            }
            scheduler.stepAny(random);
            letOthersRun();
        }
        assertThat(all).isCompleted();
    }

    @Override
    public void close() {
        manager.cancelLockWaits();
        threads.close();
        manager.close();
        log.close();
        pool.close();
    }
}
