package io.thermocline.cold;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Guards the store's bookkeeping. It is held for a lookup or a copy, and never across I/O. */
final class StateLock {
    /** One holding of the lock, for try-with-resources. */
    interface Hold extends AutoCloseable {
        @Override
        void close();
    }

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Hold hold = lock::unlock;
    private final Hold visit = this::leave;
    private int visitors;
    private volatile boolean closed;

    Hold hold() {
        lock.lock();
        return hold;
    }

    /** Like {@link #hold}, but also keeps the store from closing while the caller has released the lock for I/O. */
    Hold enter() {
        lock.lock();
        if (closed) {
            lock.unlock();
            throw refusal();
        }
        visitors++;
        return visit;
    }

    private void leave() {
        if (--visitors == 0 && closed) {
            changed.signalAll();
        }
        lock.unlock();
    }

    /** Lets go of the lock while {@code io} runs. Whatever the caller has seen before may be stale afterwards. */
    void releasedFor(Runnable io) {
        assert lock.getHoldCount() == 1;
        lock.unlock();
        try {
            io.run();
        } finally {
            lock.lock();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The callers loop.
    void await() {
        changed.awaitUninterruptibly();
    }

    void signalAll() {
        changed.signalAll();
    }

    /** Refuses further calls, and waits for those who have entered. Returns false if that was done before. */
    boolean close() {
        try (var _ = hold()) {
            boolean wasOpen = !closed;
            closed = true;
            while (visitors > 0) {
                await();
            }
            return wasOpen;
        }
    }

    void checkOpen() {
        if (closed) {
            throw refusal();
        }
    }

    private static RefusedException refusal() {
        return new RefusedException(SqlState.CLOSED, "the page store is closed");
    }
}
