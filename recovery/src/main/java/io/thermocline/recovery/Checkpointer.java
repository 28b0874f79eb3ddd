package io.thermocline.recovery;

import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.ColdStore;
import io.thermocline.io.DamageException;
import io.thermocline.io.Job;
import io.thermocline.log.Holder;
import io.thermocline.log.LogPoint;
import io.thermocline.log.RedoLog;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.TransactionManager;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes checkpoints: when enough log or pages have been written, when one would free enough segments, and once a minute if
 * anything has changed. Writers stand still only while the gate is shut to note the instant.
 */
final class Checkpointer implements Job {
    private static final long PERIOD_MILLIS = 60_000;

    /** An instant that has been noted, and whose epoch has ended, but that is not yet published. */
    private record Begun(long epoch, Checkpoint checkpoint, Instant time) {}

    private final Fuse fuse;
    private final BufferPool pool;
    private final ColdStore pages;
    private final RedoLog log;
    private final TransactionManager transactions;
    private final InstantSource clock;
    private final LongSupplier logBytes;
    private final Holder logHolder;

    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Begun begun;
    private long lastMillis;
    private long lastLiveBytes;
    private long dirtyingsAtBeginning;
    private volatile long lastPosition;
    private volatile CheckpointStatus status;

    Checkpointer(
            Fuse fuse,
            BufferPool pool,
            ColdStore pages,
            RedoLog log,
            TransactionManager transactions,
            InstantSource clock,
            LongSupplier logBytes,
            Checkpoint last) {
        this.fuse = fuse;
        this.pool = pool;
        this.pages = pages;
        this.log = log;
        this.transactions = transactions;
        this.clock = clock;
        this.logBytes = logBytes;
        this.logHolder = log.hold("checkpoint", last.replayFrom());
        this.lastPosition = last.logPoint().position();
        this.lastLiveBytes = pages.space().liveBytes();
        this.lastMillis = clock.millis();
        this.status = new CheckpointStatus(0, null, null, lastPosition);
    }

    CheckpointStatus status() {
        return status;
    }

    @Override
    public boolean step() {
        checkpointIf(this::isDue, true);
        return false;
    }

    private boolean isDue() {
        long logged = log.endPosition() - lastPosition;
        // Either way, in case the clock is set back.
        boolean periodOver = Math.abs(clock.millis() - lastMillis) >= PERIOD_MILLIS;
        return begun != null
                || shareOfInterval(lastPosition) >= 1
                || pages.wantsCheckpoint()
                || (periodOver && (logged > 0 || pages.space().liveBytes() != lastLiveBytes));
    }

    private double urgency(long begunAtPosition) {
        return lock.hasQueuedThreads() || pages.wantsCheckpoint() || isBehind() ? 1 : shareOfInterval(begunAtPosition);
    }

    /** How much a restart would have to redo, if it started from the checkpoint that began last. At 1 the next is due. */
    private double shareOfInterval(long begunAtPosition) {
        // Twice the log's allowance is about the pool, which a checkpoint may have to write anyway.
        long pageBytes = pageWritesToRedo() * Frames.PAGE_BYTES / 2;
        return (double) Math.max(log.endPosition() - begunAtPosition, pageBytes) / logBytes.getAsLong();
    }

    /**
     * The pages that have been changed and evicted again since the last checkpoint began. A restart reads and writes each
     * once more, which takes far longer than their log does to read.
     */
    private long pageWritesToRedo() {
        return pool.dirtyings() - dirtyingsAtBeginning - pool.dirtyPages();
    }

    /** Holds a writer back, and puts it to work, while the log or the page files have outgrown their bounds. */
    void throttle() {
        while (isBehind()) {
            if (!clean(pages)) {
                // Not while merely behind: each writer who had waited for this checkpoint would make another.
                checkpointIf(() -> pages.wantsCheckpoint() || isLogTooLong());
            }
        }
    }

    /** A step of cleaning for somebody whose own work the cleaner's findings should not fail. */
    static boolean clean(ColdStore pages) {
        try {
            return pages.clean();
        } catch (DamageException e) {
            System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, e.getMessage());
            return true;
        }
    }

    /** Paces the work of a restart, when no checkpoint can be made. */
    static void cleanWhileOverBudget(ColdStore pages) {
        boolean mayCleanMore = true;
        while (mayCleanMore && pages.isOverBudget()) {
            mayCleanMore = clean(pages);
        }
    }

    private boolean isBehind() {
        return pages.isOverBudget() || isLogTooLong();
    }

    private boolean isLogTooLong() {
        return log.confirmedPosition() - lastPosition > 2 * logBytes.getAsLong();
    }

    /** Makes a checkpoint of the present, if {@code wanted} still holds once any that is under way has ended. */
    void checkpointIf(BooleanSupplier wanted) {
        checkpointIf(wanted, false);
    }

    private void checkpointIf(BooleanSupplier wanted, boolean inBackground) {
        lock.lock();
        try {
            if (!wanted.getAsBoolean()) {
                return;
            }
            fuse.requireIntact();
            if (begun != null) {
                publish(begun, false);
            }
            begun = begin();
            publish(begun, inBackground);
        } finally {
            lock.unlock();
        }
    }

    /** Runs {@code work} while no checkpoint is under way, and then makes one. */
    void checkpointAfter(Runnable work) {
        lock.lock();
        try {
            fuse.requireIntact();
            if (begun != null) {
                publish(begun, false);
            }
            work.run();
            checkpointIf(() -> true);
        } finally {
            lock.unlock();
        }
    }

    /** Makes a checkpoint, and no other until {@code work} is done. */
    void checkpointBefore(Runnable work) {
        lock.lock();
        try {
            checkpointIf(() -> true);
            work.run();
        } finally {
            lock.unlock();
        }
    }

    private Begun begin() {
        pool.gate().shut();
        try {
            LogPoint end = log.end();
            dirtyingsAtBeginning = pool.dirtyings();
            Checkpoint checkpoint =
                    new Checkpoint(end, transactions.oldestOpenLogPosition(end.position()), transactions.state());
            return new Begun(pool.endEpoch(), checkpoint, clock.instant());
        } finally {
            pool.gate().open();
        }
    }

    private void publish(Begun instant, boolean inBackground) {
        Checkpoint checkpoint = instant.checkpoint();
        // Otherwise a commit that never reaches the log could survive in the pages.
        log.awaitConfirmed(checkpoint.logPoint().position());
        if (pages.checkpointNumber() < instant.epoch()) {
            pool.stageEndedEpoch(
                    inBackground
                            ? new CheckpointPace(
                                    log,
                                    pool.dirtyPages(),
                                    () -> urgency(checkpoint.logPoint().position()))
                            : () -> {});
            fuse.requireIntact();
            pages.publish(instant.epoch(), checkpoint.encode());
        }
        begun = null;
        lastPosition = checkpoint.logPoint().position();
        lastLiveBytes = pages.space().liveBytes();
        lastMillis = clock.millis();
        status = new CheckpointStatus(status.completed() + 1, instant.time(), clock.instant(), lastPosition);
        logHolder.advance(checkpoint.replayFrom());
        log.truncate();
    }
}
