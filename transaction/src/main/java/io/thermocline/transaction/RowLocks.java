package io.thermocline.transaction;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The queues of writers. The locks themselves are the row headers, so this holds only the rows that somebody waits
 * for, each with its holder and a queue.
 *
 * <p>The head of a queue tries the row again when the holder lets go. A newcomer may overtake it once, which keeps a
 * busy row in use while the head wakes up; after that, newcomers queue even if the row is free.
 */
final class RowLocks {
    /** A holder that is running lets go within microseconds, which is less than it costs to sleep. */
    private static final int SPINS = 256;

    private record RowId(int store, ByteBuffer key) {}

    /** Those who want one row, each from when it {@linkplain #join joins} until it {@linkplain #leave leaves}. */
    static final class Queue implements LockWaits.Obstacle {
        private final RowId row;
        private final Deque<Txn> members = new ArrayDeque<>();
        private long holder = RowVersion.NO_WRITER;
        private boolean overtaken;

        private Queue(RowId row) {
            this.row = row;
        }

        @Override
        public boolean isGoneFor(Txn waiter) {
            return holder == RowVersion.NO_WRITER && waiter.equals(members.peek());
        }

        @Override
        public boolean isDueTo(Txn waiter, Txn other) {
            return holder != RowVersion.NO_WRITER && holder == other.id;
        }
    }

    private final Snapshots snapshots;
    private final LockWaits waits;
    private final ReentrantLock lock;
    private final Map<RowId, Queue> queues = new HashMap<>();
    private final AtomicLong partialRollbacks = new AtomicLong();
    private final AtomicInteger memberCount = new AtomicInteger();
    private final AtomicInteger overtakenQueues = new AtomicInteger();

    RowLocks(Snapshots snapshots, LockWaits waits) {
        this.snapshots = snapshots;
        this.waits = waits;
        this.lock = waits.lock;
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
            Queue queue = queues.get(new RowId(store.id, ByteBuffer.wrap(key)));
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

    Queue join(Txn transaction, Store store, byte[] key) {
        lock.lock();
        try {
            Queue queue = queues.computeIfAbsent(new RowId(store.id, ByteBuffer.wrap(key.clone())), Queue::new);
            queue.members.add(transaction);
            memberCount.incrementAndGet();
            return queue;
        } finally {
            lock.unlock();
        }
    }

    /** Waits until it is worth looking at the row again, which was seen held by {@code holder} or else promised. */
    void await(LockWaits.Waiter waiter, Queue queue, long holder, long partialRollbacksBefore, boolean again) {
        lock.lock();
        try {
            if (!snapshots.current().sees(holder) && partialRollbacks() == partialRollbacksBefore) {
                queue.holder = holder;
                if (again && !queue.overtaken) {
                    queue.overtaken = true;
                    overtakenQueues.incrementAndGet();
                }
            }
            // Even if what this waiter saw is out of date, it may close a cycle through the holder that others saw.
            waits.await(waiter, queue);
        } finally {
            lock.unlock();
        }
    }

    void leave(Txn transaction, Queue queue, boolean holdsRow) {
        lock.lock();
        try {
            queue.members.remove(transaction);
            memberCount.decrementAndGet();
            if (holdsRow) {
                queue.holder = transaction.id;
            }
            if (queue.overtaken && (holdsRow || queue.members.isEmpty())) {
                queue.overtaken = false;
                overtakenQueues.decrementAndGet();
            }
            if (queue.members.isEmpty()) {
                queues.remove(queue.row);
            } else if (queue.holder == RowVersion.NO_WRITER) {
                waits.wake();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Wakes those who wait for a transaction that has finished, or has taken back some of its changes. */
    void release(long holder, boolean partly) {
        if (partly) {
            partialRollbacks.incrementAndGet();
        }
        if (memberCount.get() == 0 && waits.sleepers() == 0) {
            return;
        }
        lock.lock();
        try {
            for (Queue queue : queues.values()) {
                if (queue.holder == holder) {
                    queue.holder = RowVersion.NO_WRITER;
                }
            }
            waits.wake();
        } finally {
            lock.unlock();
        }
    }
}
