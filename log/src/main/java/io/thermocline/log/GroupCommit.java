package io.thermocline.log;

import io.thermocline.io.DiskException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.io.Uninterruptibly;
import java.nio.file.Path;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Decides who writes. A thread that needs a write or a sync becomes the leader if there is none, and does one
 * <i>round</i> for all: it writes every filled record, and syncs if anybody wants that. Those who come meanwhile sleep
 * until the round ends; then they are either served, or one of them leads the next. So groups grow with the time that a
 * sync takes, and a lone committer never waits for another thread.
 *
 * <p>Leadership is a flag and not the lock itself, so that those who are served can leave while the next round runs.
 *
 * <p>A write that finds the disk full only <i>stalls</i> the log: it fails its own round, and the next tries again. Any
 * other failure is final. After a failed sync the operating system may have dropped the data and yet report
 * success the next time.
 */
final class GroupCommit {
    /** Long enough for a running committer to fill a small record. */
    private static final int FILL_SPINS = 100;

    /** Filling wakes nobody, so the leader polls for a committer that lost its processor before it could fill. */
    private static final long FILL_POLL_NANOS = 50_000;

    private final Path directory;
    private final Ring ring;
    private final TailWriter writer;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition roundEnded = lock.newCondition();
    private boolean hasLeader;
    private long finishedRounds;
    private boolean closed;

    // Written under the lock, or by the leader.
    private volatile long syncWanted;
    private volatile long confirmed;
    private volatile boolean stalled;
    private volatile @Nullable Throwable failure;

    GroupCommit(Path directory, Ring ring, TailWriter writer) {
        this.directory = directory;
        this.ring = ring;
        this.writer = writer;
        this.confirmed = writer.syncedPosition();
    }

    long confirmedPosition() {
        return confirmed;
    }

    boolean hasFailed() {
        return failure != null;
    }

    boolean isStalled() {
        return stalled;
    }

    /** Leads or sits out one round that works toward confirming {@code position}. */
    void syncRound(long position) {
        lock.lock();
        try {
            syncWanted = Math.max(syncWanted, position);
            if (confirmed >= position || !leadOrWait()) {
                return;
            }
        } finally {
            lock.unlock();
        }
        lead(false);
    }

    /** Leads or sits out one round that frees space in the ring. */
    void writeRound() {
        if (becomesLeader()) {
            lead(false);
        }
    }

    /** Leads a round that ends the newest file. */
    void endFileRound() {
        boolean leads;
        do {
            leads = becomesLeader();
        } while (!leads);
        lead(true);
    }

    private boolean becomesLeader() {
        lock.lock();
        try {
            return leadOrWait();
        } finally {
            lock.unlock();
        }
    }

    private boolean leadOrWait() {
        if (closed || hasFailed()) {
            throw whyStopped();
        }
        if (!hasLeader) {
            hasLeader = true;
            return true;
        }
        long round = finishedRounds;
        while (finishedRounds == round) {
            roundEnded.awaitUninterruptibly();
        }
        return false;
    }

    private void lead(boolean endsFile) {
        try {
            boolean wrote = writer.write(ring);
            if (stalled) {
                stalled = false;
            }
            if (endsFile) {
                writer.endFile();
            }
            if (syncWanted > writer.syncedPosition()) {
                writer.sync();
            }
            if (writer.syncedPosition() > confirmed) {
                confirmed = writer.syncedPosition();
            } else if (!wrote) {
                pauseForFill();
            }
        } catch (RuntimeException | Error e) {
            if (e instanceof DiskException disk && disk.isDiskFull()) {
                stalled = true;
                // What was synced on the way to a new file counts.
                confirmed = writer.syncedPosition();
                throw disk;
            }
            stop(e);
            throw whyStopped();
        } finally {
            resign();
        }
    }

    /** Fails all later rounds and reservations. */
    void stop(Throwable cause) {
        failure = cause;
        ring.stop();
    }

    private void resign() {
        lock.lock();
        try {
            hasLeader = false;
            finishedRounds++;
            roundEnded.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void pauseForFill() {
        long next = ring.drainedPosition();
        for (int spins = 0; next < ring.endPosition() && !ring.isFilled(next); spins++) {
            if (spins == FILL_SPINS) {
                Uninterruptibly.sleep(FILL_POLL_NANOS);
                return;
            }
            Thread.onSpinWait();
        }
    }

    /** The error for a request to a log that has failed or is closed. */
    StoreException whyStopped() {
        Throwable cause = failure;
        if (cause == null) {
            return new RefusedException(SqlState.CLOSED, "the log in " + directory + " is closed");
        }
        return new DiskException(
                cause instanceof DiskException disk ? disk.state() : SqlState.IO_ERROR,
                "the log in " + directory + " has failed (" + cause.getMessage()
                        + "); remove the cause, then close and reopen the database",
                cause);
    }

    /** Ends all rounds. The ring must be stopped; once this returns, no other thread touches it or the writer. */
    void close() {
        lock.lock();
        try {
            closed = true;
            while (hasLeader) {
                roundEnded.awaitUninterruptibly();
            }
        } finally {
            lock.unlock();
        }
        // After a failure, committers may still be copying.
        while (ring.drainedPosition() < ring.endPosition()) {
            ring.drainTo(ring.filledBelow(ring.endPosition()));
            pauseForFill();
        }
    }
}
