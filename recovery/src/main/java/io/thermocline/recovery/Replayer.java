package io.thermocline.recovery;

import io.thermocline.cold.ColdStore;
import io.thermocline.io.Checksums;
import io.thermocline.io.Uninterruptibly;
import io.thermocline.log.Replay;
import io.thermocline.transaction.Redo;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TransactionManager;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Spreads the log's changes over threads by key. Changes are blind, so only those of one key must keep their order.
 * The creation of a store is applied at once, before any change to that store is handed on. So is a
 * drop, which makes the changes that are still on their way needless.
 */
final class Replayer implements Replay, AutoCloseable {
    private static final int BATCH_BYTES = 128 * 1024;
    private static final int CHANGE_OVERHEAD_BYTES = 96;

    /** One thread's share. It works on one batch while the next is gathered. */
    private static final class Lane {
        final Redo redo;
        List<Consumer<Replay>> batch = new ArrayList<>();
        int batchBytes;
        Future<?> running = CompletableFuture.completedFuture(true);

        Lane(Redo redo) {
            this.redo = redo;
        }
    }

    private final Stores stores;
    private final ColdStore pages;

    /** What a replay may write before it stops to clean, which would otherwise delay every restart. */
    private final long usualWriteBytes;

    private final List<Lane> lanes;
    private final @Nullable ExecutorService threads;

    Replayer(TransactionManager transactions, ColdStore pages, long usualWriteBytes, int threadCount) {
        this.usualWriteBytes = usualWriteBytes;
        this.pages = pages;
        this.stores = transactions.stores();
        this.lanes = Stream.generate(() -> new Lane(transactions.newRedo()))
                .limit(threadCount)
                .toList();
        this.threads = threadCount == 1
                ? null
                : Executors.newFixedThreadPool(
                        threadCount,
                        Thread.ofPlatform()
                                .daemon()
                                .name("thermocline-replay-", 0)
                                .factory());
    }

    @Override
    public void put(int store, byte[] key, byte[] value) {
        if (store == Stores.DIRECTORY) {
            stores.replayCreation(key, value);
        } else {
            submit(key, value.length, redo -> redo.put(store, key, value));
        }
    }

    @Override
    public void delete(int store, byte[] key) {
        if (store == Stores.DIRECTORY) {
            stores.replayDrop(key);
        } else {
            submit(key, 0, redo -> redo.delete(store, key));
        }
    }

    @Override
    public void part(int store, byte[] key, long valueId, int index, byte[] bytes) {
        submit(key, bytes.length, redo -> redo.part(store, key, valueId, index, bytes));
    }

    @Override
    public void putLarge(int store, byte[] key, long valueId, int length) {
        submit(key, 0, redo -> redo.putLarge(store, key, valueId, length));
    }

    private void submit(byte[] key, int valueBytes, Consumer<Replay> change) {
        // Without the last byte, so that a run of ascending keys stays in one lane and fills its pages.
        int hash = Checksums.of(key, 0, Math.max(0, key.length - 1));
        Lane lane = lanes.get(Math.floorMod(hash, lanes.size()));
        lane.batch.add(change);
        lane.batchBytes += CHANGE_OVERHEAD_BYTES + key.length + valueBytes;
        if (lane.batchBytes >= BATCH_BYTES) {
            dispatch(lane);
        }
    }

    private void dispatch(Lane lane) {
        await(lane);
        // Under a smaller budget than the log was written with, each change may cost a page write.
        if (pages.counters().bytesWritten() > usualWriteBytes) {
            Checkpointer.cleanWhileOverBudget(pages);
        }
        List<Consumer<Replay>> batch = lane.batch;
        lane.batch = new ArrayList<>();
        lane.batchBytes = 0;
        Runnable work = () -> batch.forEach(change -> change.accept(lane.redo));
        if (threads == null) {
            work.run();
        } else if (!batch.isEmpty()) {
            lane.running = threads.submit(work);
        }
    }

    private static void await(Lane lane) {
        try {
            Uninterruptibly.get(lane.running);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause
                    ? cause
                    : new IllegalStateException("replay failed", e);
        }
    }

    /** Waits until every change is applied. */
    void finish() {
        lanes.forEach(this::dispatch);
        lanes.forEach(Replayer::await);
    }

    @Override
    public void close() {
        if (threads != null) {
            threads.close();
        }
    }
}
