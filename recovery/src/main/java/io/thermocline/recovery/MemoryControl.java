package io.thermocline.recovery;

import io.thermocline.buffer.BufferPool;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.TransactionManager;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;

/** The memory budget of an open database, and changes to it. */
public final class MemoryControl {
    /** A step of shrinking takes this share of the pool, which fits into the reserve that the hot tier leaves. */
    private static final int STEPS = 100;

    private static final int MAX_PURGE_STEPS = 4096;

    private final BufferPool pool;
    private final TransactionManager transactions;
    private final Budget atOpening;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile Budget budget;

    MemoryControl(BufferPool pool, TransactionManager transactions, Budget budget) {
        this.pool = pool;
        this.transactions = transactions;
        this.atOpening = budget;
        this.budget = budget;
    }

    Budget budget() {
        return budget;
    }

    public Budget atOpening() {
        return atOpening;
    }

    /** What becomes of a budget beside the buffers that the database has. Refuses one that they leave no room in. */
    public Budget adapted(Budget wanted) {
        return wanted.withBuffersOf(atOpening);
    }

    /**
     * Takes on a budget while transactions run. If that fails, the old one stays.
     *
     * @param poll throws to cancel
     * @param progress is told of the frames that each step takes from the pool
     */
    public void resize(Budget wanted, Runnable poll, IntConsumer progress) {
        Budget next = adapted(wanted);
        if (!lock.tryLock()) {
            throw new RefusedException(
                    SqlState.OBJECT_IN_USE, "the memory budget is being changed already; wait for that to end");
        }
        Budget before = budget;
        try {
            // First, so that memory tablespaces cannot outgrow it after the check.
            budget = next;
            if (next.poolFrames() < before.poolFrames()) {
                requireRoomForMemoryTablespaces(next);
                shrink(next.poolFrames(), poll, progress);
            } else {
                pool.resize(next.poolFrames(), poll);
            }
            transactions.tier().resizeSketch(next.sketchBytes());
        } catch (RuntimeException e) {
            pool.resize(before.poolFrames(), poll);
            budget = before;
            throw e;
        } finally {
            lock.unlock();
        }
    }

    private void requireRoomForMemoryTablespaces(Budget next) {
        // What was just dropped or deleted should not stand in the way.
        int steps = 0;
        while (memoryTablespaceBytes() > next.memoryTablespaceBytes()
                && steps < MAX_PURGE_STEPS
                && transactions.purge()) {
            steps++;
        }
        long used = memoryTablespaceBytes();
        if (used > next.memoryTablespaceBytes()) {
            throw new RefusedException(
                    SqlState.OUT_OF_MEMORY,
                    "memory and volatile tablespaces hold " + Sizes.format(used) + ", but a memory budget of "
                            + Sizes.format(next.totalBytes()) + " leaves them "
                            + Sizes.format(next.memoryTablespaceBytes() & -Sizes.KIB)
                            + "; move or delete some of their rows first, or choose a larger budget");
        }
    }

    private long memoryTablespaceBytes() {
        return transactions.stores().memoryPages() * Frames.PAGE_BYTES;
    }

    /** In steps, so that the hot tier sheds its coldest rows instead of losing pages at random. */
    private void shrink(int target, Runnable poll, IntConsumer progress) {
        for (int frames = pool.frames().capacity();
                frames > target;
                frames = pool.frames().capacity()) {
            poll.run();
            int next = Math.max(target, Math.min(pool.resident(), frames) - Math.max(1, frames / STEPS));
            pool.resize(next, poll);
            transactions.tier().shedExcess(poll);
            progress.accept(frames - next);
        }
    }
}
