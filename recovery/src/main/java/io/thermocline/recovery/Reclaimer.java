package io.thermocline.recovery;

import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.ColdStore;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskException;
import io.thermocline.log.RedoLog;
import io.thermocline.transaction.TransactionManager;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Turns garbage into free room, in rounds: purge, empty a few segments, and make the checkpoint that lets those and the
 * log be deleted. The first two take room, so each goes only as far as leaves enough for the third.
 */
final class Reclaimer {
    /** How full a segment may be, and still be worth emptying. */
    enum Effort {
        /** Leaves the thinly spread garbage, so that deletes find some when nothing else may be written. */
        CHEAP(0.75),
        UTMOST(1);

        private final double maxLiveShare;

        Effort(double maxLiveShare) {
            this.maxLiveShare = maxLiveShare;
        }
    }

    private static final int PURGE_STEPS_PER_ROUND = 256;
    private static final int SEGMENTS_PER_ROUND = 8;

    private final BufferPool pool;
    private final ColdStore pages;
    private final RedoLog log;
    private final TransactionManager transactions;
    private final Checkpointer checkpointer;
    private final LongSupplier spareBytes;

    /** Those who come second mostly find that there is enough. */
    private final ReentrantLock lock = new ReentrantLock();

    /** @param spareBytes what can be written without putting the next checkpoint at risk */
    Reclaimer(Storage storage, Checkpointer checkpointer, LongSupplier spareBytes) {
        this.pool = storage.pool();
        this.pages = storage.pages();
        this.log = storage.log();
        this.transactions = storage.transactions();
        this.checkpointer = checkpointer;
        this.spareBytes = spareBytes;
    }

    /** Returns false if there is still not enough when nothing more can be done. */
    boolean untilEnough(BooleanSupplier enough, Effort effort) {
        return enough.getAsBoolean() || reclaim(enough, effort, true);
    }

    /** For the purger itself, and the rollbacks that it finishes. */
    boolean withoutPurging(BooleanSupplier enough) {
        return reclaim(enough, Effort.UTMOST, false);
    }

    private boolean reclaim(BooleanSupplier enough, Effort effort, boolean purges) {
        lock.lock();
        try {
            for (boolean more = true; more; more = round(enough, effort, purges)) {
                // Not asked again afterwards: others may use up at once what has been gained.
                if (enough.getAsBoolean()) {
                    return true;
                }
            }
        } catch (DiskException e) {
            if (!e.isDiskFull()) {
                throw e;
            }
        } finally {
            lock.unlock();
        }
        return enough.getAsBoolean();
    }

    /** Makes one round, and returns whether another may gain more. */
    boolean round() {
        return round(() -> false, Effort.CHEAP, true);
    }

    private boolean round(BooleanSupplier enough, Effort effort, boolean purges) {
        boolean more = purges && purge();
        // First, as only pages that are written show what garbage they leave. Often that or the log is all it takes.
        checkpointIfUseful();
        if (enough.getAsBoolean()) {
            return true;
        }
        if (compact(effort)) {
            checkpointIfUseful();
            return true;
        }
        return more;
    }

    private boolean purge() {
        // What is deleted stays until its commit is safe.
        log.awaitConfirmed(log.endPosition());
        boolean more = transactions.purge();
        for (int step = 1; more && step < PURGE_STEPS_PER_ROUND && spareBytes.getAsLong() > 0; step++) {
            more = transactions.purge();
        }
        return more;
    }

    private boolean compact(Effort effort) {
        int emptied = 0;
        try {
            while (emptied < SEGMENTS_PER_ROUND && pages.compact(spareBytes.getAsLong(), effort.maxLiveShare)) {
                emptied++;
            }
        } catch (DamageException e) {
            System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, e.getMessage());
            return true;
        }
        return emptied > 0;
    }

    /** So a write that is refused again and again costs no checkpoint. */
    private void checkpointIfUseful() {
        log.shed();
        checkpointer.checkpointIf(() -> pool.dirtyPages() > 0
                || pages.stagedBytes() > 0
                || pages.space().reclaimableBytes() > 0
                || log.endPosition() > checkpointer.status().logPosition());
        log.truncate();
        log.shed();
    }
}
