package io.thermocline.transaction;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Waiting for row locks. The locks themselves are the row headers, so this holds only the rows that somebody waits
 * for, each with its holder and a queue.
 *
 * <p>The head of a queue tries the row again when the holder lets go. A newcomer may overtake it once, which keeps a
 * busy row in use while the head wakes up; after that, newcomers queue even if the row is free.
 *
 * <p>A transaction waits for one row at a time, so deadlock detection follows a single chain from the holder. It runs
 * whenever somebody starts to wait, and the victim is the one member of that queue on the cycle.
 */
final class RowLocks {
    /** A holder that is running lets go within microseconds, which is less than it costs to sleep. */
    private static final int SPINS = 256;

    private record RowId(int store, ByteBuffer key) {}

    private static final class RowQueue {
        final RowId row;
        final Deque<Waiter> waiters = new ArrayDeque<>();
        long holder = RowVersion.NO_WRITER;
        boolean overtaken;

        RowQueue(RowId row) {
            this.row = row;
        }
    }

    /** One transaction's place in a queue, from its first wait until it {@linkplain #leave leaves}. */
    static final class Waiter {
        private final long transactionId;
        private final RowQueue queue;
        private final Condition turn;
        private final Duration timeout;
        private long remainingNanos;
        private boolean victim;

        private Waiter(long transactionId, RowQueue queue, Condition turn, Duration timeout) {
            this.transactionId = transactionId;
            this.queue = queue;
            this.turn = turn;
            this.timeout = timeout;
            this.remainingNanos = TimeUnit.NANOSECONDS.convert(timeout);
        }
    }

    private final Snapshots snapshots;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<RowId, RowQueue> queues = new HashMap<>();
    private final Map<Long, Waiter> waitersById = new HashMap<>();
    private final AtomicLong partialRollbacks = new AtomicLong();
    private final AtomicInteger waiterCount = new AtomicInteger();
    private final AtomicInteger overtakenQueues = new AtomicInteger();
    private boolean closed;

    RowLocks(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    int waiters() {
        return waiterCount.get();
    }

    /** To be read before looking at a row: a lock seen later is still held only if this has not changed. */
    long partialRollbacks() {
        return partialRollbacks.get();
    }

    /** Whether a row that is free is promised to somebody who has waited for it. */
    boolean isPromised(Store store, byte[] key) {
        if (overtakenQueues.get() == 0) {
            return false;
        }
        lock.lock();
        try {
            RowQueue queue = queues.get(new RowId(store.id, ByteBuffer.wrap(key)));
            return queue != null && queue.overtaken;
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether the holder finishes at once. */
    boolean spinFor(long holder) {
        for (int spin = 0; spin < SPINS && !snapshots.current().sees(holder); spin++) {
            Thread.onSpinWait();
        }
        return snapshots.current().sees(holder);
    }

    Waiter join(long transactionId, Store store, byte[] key, Duration timeout) {
        lock.lock();
        try {
            RowQueue queue = queues.computeIfAbsent(new RowId(store.id, ByteBuffer.wrap(key.clone())), RowQueue::new);
            Waiter waiter = new Waiter(transactionId, queue, lock.newCondition(), timeout);
            queue.waiters.add(waiter);
            waitersById.put(transactionId, waiter);
            waiterCount.incrementAndGet();
            return waiter;
        } finally {
            lock.unlock();
        }
    }

    /** Waits until it is worth looking at the row again, which was seen held by {@code holder} or else promised. */
    void await(Waiter waiter, long holder, long partialRollbacksBefore, boolean again) {
        RowQueue queue = waiter.queue;
        lock.lock();
        try {
            if (!snapshots.current().sees(holder) && partialRollbacks() == partialRollbacksBefore) {
                queue.holder = holder;
                if (again && !queue.overtaken) {
                    queue.overtaken = true;
                    overtakenQueues.incrementAndGet();
                }
            }
            // Even if what this waiter saw is out of date: it may close a cycle through the holder that others saw.
            breakCycle(queue);
            while (waiter.victim || !isTurnOf(waiter)) {
                sleep(waiter);
            }
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isTurnOf(Waiter waiter) {
        return waiter.queue.holder == RowVersion.NO_WRITER && waiter.queue.waiters.peek() == waiter;
    }

    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private void sleep(Waiter waiter) {
        if (waiter.victim) {
            throw new RefusedException(
                    SqlState.DEADLOCK,
                    "deadlock: this transaction waited for a row held by one that waits for it; run it again");
        }
        if (closed) {
            throw new RefusedException(
                    SqlState.CLOSED, "the database was closed or stopped during the wait for a row lock");
        }
        if (waiter.remainingNanos <= 0) {
            throw new RefusedException(
                    SqlState.LOCK_NOT_AVAILABLE,
                    "another transaction held the row for longer than the lock timeout of " + waiter.timeout.toMillis()
                            + " ms");
        }
        try {
            waiter.remainingNanos = waiter.turn.awaitNanos(waiter.remainingNanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(SqlState.CANCELED, "the thread was interrupted while it waited for a row lock");
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void breakCycle(RowQueue queue) {
        Waiter next = waitersById.get(queue.holder);
        for (int hops = waitersById.size(); next != null && hops > 0; hops--) {
            if (next.queue == queue) {
                next.victim = true;
                waitersById.remove(next.transactionId);
                next.turn.signal();
                return;
            }
            next = waitersById.get(next.queue.holder);
        }
    }

    void leave(Waiter waiter, boolean holdsRow) {
        RowQueue queue = waiter.queue;
        lock.lock();
        try {
            queue.waiters.remove(waiter);
            waitersById.remove(waiter.transactionId);
            waiterCount.decrementAndGet();
            if (holdsRow) {
                queue.holder = waiter.transactionId;
            }
            if (queue.overtaken && (holdsRow || queue.waiters.isEmpty())) {
                queue.overtaken = false;
                overtakenQueues.decrementAndGet();
            }
            if (queue.waiters.isEmpty()) {
                queues.remove(queue.row);
            } else if (queue.holder == RowVersion.NO_WRITER) {
                queue.waiters.element().turn.signal();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Wakes those who wait for a transaction that has finished, or has rolled back to a savepoint. */
    void release(long holder, boolean partly) {
        if (partly) {
            partialRollbacks.incrementAndGet();
        }
        if (waiterCount.get() == 0) {
            return;
        }
        lock.lock();
        try {
            for (RowQueue queue : queues.values()) {
                if (queue.holder == holder) {
                    queue.holder = RowVersion.NO_WRITER;
                    queue.waiters.element().turn.signal();
                }
            }
        } finally {
            lock.unlock();
        }
    }

    /** Fails every wait, now and later. */
    void close() {
        lock.lock();
        try {
            closed = true;
            queues.values().forEach(queue -> queue.waiters.forEach(waiter -> waiter.turn.signal()));
        } finally {
            lock.unlock();
        }
    }
}
