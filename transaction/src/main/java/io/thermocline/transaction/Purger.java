package io.thermocline.transaction;

import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.hot.RowAccess;
import io.thermocline.io.DamageException;
import io.thermocline.io.Job;
import io.thermocline.io.Sizes;
import io.thermocline.io.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Removes what no snapshot can reach: deleted rows, replaced large values, dropped stores, and undo. */
final class Purger implements Job {
    /** In rows and parts of large values, each of which may cost a read. */
    private static final int GARBAGE_PER_TURN = 256;

    /** While the purger is behind, a writer takes a step for it each time it has made this much garbage. */
    private static final int GARBAGE_PER_HELP = GARBAGE_PER_TURN / 4;

    private static final long MAX_BACKLOG_BYTES = 16 * Sizes.MIB;

    private static final int BLOCKS_PER_TURN = 1024;

    /** A huge commit puts every snapshot over the cap at once. Short ones get this many steps to end by themselves. */
    static final int STEPS_OF_GRACE = 25;

    /** How far one slot's undo log has been purged, and the stretch that is next. */
    private static final class Progress {
        long doneEnd = -1;
        long doneVolume;
        UndoLog.@Nullable Mark goal;
        long nextGarbage;
        boolean started;

        Progress(UndoLog undo) {
            this.doneVolume = undo.garbageDone();
        }
    }

    private final Slots slots;
    private final Stores stores;
    private final Snapshots snapshots;
    volatile long undoLimitBytes;

    private final ReentrantLock lock = new ReentrantLock();
    private final List<Progress> progress = new ArrayList<>();
    private final Repairer repairer;
    private final ValueBuffer row = new ValueBuffer();
    private final Leaf leaf;
    private final UndoRecord record = new UndoRecord();
    private long blockingSequence;
    private int stepsOverLimit;
    private volatile boolean behind;

    Purger(BufferPool pool, Slots slots, Stores stores, Snapshots snapshots, Backlog backlog, long undoLimitBytes) {
        this.slots = slots;
        this.stores = stores;
        this.snapshots = snapshots;
        this.undoLimitBytes = undoLimitBytes;
        this.leaf = new Leaf(pool);
        this.repairer = new Repairer(backlog, snapshots, pool.gate(), new RowAccess(pool), leaf);
    }

    /** Whether the row is deleted in every snapshot. */
    static boolean isDead(ValueBuffer row, Snapshots snapshots) {
        return RowVersion.isDeleted(row) && snapshots.horizon().sees(RowVersion.writer(row));
    }

    static void reportLostGarbage(DamageException damage) {
        // Trying again would not help, and would keep all later garbage waiting.
        System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, "garbage in a damaged page stays", damage);
    }

    /** Runs {@code work} while no step does. */
    void between(Runnable work) {
        testBetween(() -> {
            work.run();
            return true;
        });
    }

    boolean testBetween(BooleanSupplier work) {
        lock.lock();
        try {
            return work.getAsBoolean();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public boolean step() {
        lock.lock();
        try {
            Snapshot horizon = snapshots.advanceHorizon();
            Slot[] all = slots.all();
            while (progress.size() < all.length) {
                progress.add(new Progress(all[progress.size()].undo));
            }
            boolean more = false;
            long heldBytes = 0;
            long backlogBytes = 0;
            StoreException failure = null;
            for (int i = 0; i < all.length; i++) {
                Progress state = progress.get(i);
                try {
                    more |= purge(all[i].undo, state, horizon);
                } catch (StoreException e) {
                    failure = e;
                }
                long bytes = state.goal == null ? 0 : all[i].undo.finished().volume() - state.doneVolume;
                heldBytes += state.started ? 0 : bytes;
                backlogBytes += state.started ? bytes : 0;
            }
            behind = more && backlogBytes > MAX_BACKLOG_BYTES;
            more |= enforceLimit(horizon, heldBytes);
            // Under this lock, so that no garbage is being collected in a store while its pages are freed.
            more |= stores.freeDropped(leaf);
            if (failure != null && !more) {
                throw failure;
            }
            return more;
        } finally {
            lock.unlock();
        }
    }

    /** Has a writer take a step, if the purger is behind and the writer has made enough garbage. */
    void helpIfDue(Slot slot) {
        if (slot.garbageMade >= GARBAGE_PER_HELP) {
            slot.garbageMade = 0;
            if (behind) {
                step();
            }
        }
    }

    /** Takes a turn at one log, and returns whether it could go on. */
    private boolean purge(UndoLog undo, Progress state, Snapshot horizon) {
        UndoLog.Mark newest = undo.finished();
        // A goal that must wait is kept, or a busy slot's newest mark would always be just beyond the horizon.
        if (!state.started
                && newest.end() != state.doneEnd
                && (state.goal == null || horizon.sees(newest.transactionId()))) {
            state.goal = newest;
            state.nextGarbage = newest.lastGarbage();
        }
        UndoLog.Mark goal = state.goal;
        if (goal == null || !horizon.sees(goal.transactionId())) {
            return false;
        }
        state.started = true;
        for (int collected = 0; state.nextGarbage >= undo.garbageDone(); ) {
            if (collected >= GARBAGE_PER_TURN) {
                return true;
            }
            undo.readExisting(state.nextGarbage, leaf, record);
            collected += collect();
            state.nextGarbage = record.previousGarbage();
        }
        if (!undo.discard(goal, leaf, BLOCKS_PER_TURN)) {
            return true;
        }
        UndoLog.Mark since = undo.finished();
        state.doneEnd = goal.end();
        state.doneVolume = goal.volume();
        state.started = false;
        state.goal = since.end() == goal.end() ? null : since;
        state.nextGarbage = since.lastGarbage();
        return state.goal != null && horizon.sees(since.transactionId());
    }

    /** Removes the garbage that the record leaves, and returns how many rows and parts that was. */
    private int collect() {
        Store store = stores.find(record.store());
        int count = 1;
        if (store == null) {
            return count;
        }
        try {
            if (record.has(UndoRecord.DROPS_STORE)) {
                stores.drop(store);
            }
            if (record.has(UndoRecord.ORPHANS_VALUE) && record.readBefore(row)) {
                count += RowVersion.largeValue(row).parts();
                repairer.submit(store, Repair.FREE_VALUE, record.key(), row);
            }
            if (record.has(UndoRecord.LEAVES_TOMBSTONE)) {
                row.reset(0);
                repairer.submit(store, Repair.PURGE_ROW, record.key(), row);
            }
        } catch (DamageException e) {
            reportLostGarbage(e);
        }
        return count;
    }

    /** Stops honouring the oldest pins once they have held too much for too long, and returns whether it did. */
    private boolean enforceLimit(Snapshot horizon, long heldBytes) {
        boolean stuck = heldBytes > undoLimitBytes && horizon.sequence() == blockingSequence;
        blockingSequence = horizon.sequence();
        stepsOverLimit = stuck ? stepsOverLimit + 1 : 0;
        boolean expired = false;
        if (stepsOverLimit >= STEPS_OF_GRACE) {
            for (Slot slot : slots.all()) {
                expired |= slot.expirePinAt(horizon);
            }
        }
        return expired;
    }
}
