package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.hot.HotTier;
import io.thermocline.hot.RowAccess;
import io.thermocline.io.Scheduler;
import io.thermocline.io.StoreException;
import io.thermocline.log.RedoLog;
import io.thermocline.swizzling.Gate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stores and transactions of one database. It is made from a checkpoint's state, in which the transactions that
 * were open are then {@linkplain #rollBackOpenTransactions rolled back}; it {@linkplain #newRedo redoes} the log; and
 * once {@linkplain #start started} it begins new transactions.
 */
public final class TransactionManager implements AutoCloseable {
    /** Undo that is purged this promptly is seldom evicted first, even when few frames are left for it. */
    private static final int UNDO_PAGES_BETWEEN_PURGES = 32;

    /** Figures since opening. */
    public record Counters(
            long lookups, long lookupsFromDisk, long promotions, long demotions, long undoPages, int lockWaiters) {}

    /** A transaction whose rollback the disk did not allow. It keeps its locks until that is made good. */
    private record Unfinished(Slot slot, long transactionId) {}

    final Gate gate;
    final Slots slots;
    final Snapshots snapshots;
    final Stores stores;
    final LockWaits waits = new LockWaits();
    final RowLocks locks;
    final TableLocks tableLocks;
    final Certifier certifier;
    final Rollback rollback;
    final Purger purger;
    final Backlog backlog;
    final Warmer warmer;
    volatile Room room = Room.UNLIMITED;

    private final BufferPool pool;
    private final BTree undoTree;
    private final HotTier tier;
    private final Absences absences;

    private final AtomicLong nextValueId;
    private final Queue<Unfinished> unfinished = new ConcurrentLinkedQueue<>();
    private final List<Scheduler.Handle> jobs = new ArrayList<>();
    private @Nullable Commits commits;
    private Scheduler.@Nullable Handle purgeJob;
    /** The size of the undo tree when the purger last had nothing to do. */
    private volatile long undoPagesAtRest;

    public TransactionManager(BufferPool pool, TransactionState state, long sketchBytes, long undoLimitBytes) {
        this.pool = pool;
        this.gate = pool.gate();
        this.nextValueId = new AtomicLong(state.nextValueId());
        this.undoTree = new BTree(pool, Stores.SYSTEM_SPACE, Residency.COLD, state.undoTree(), change -> {});
        this.slots = new Slots(pool, undoTree);
        this.snapshots = new Snapshots(slots, state.nextTransactionId());
        this.tier = new HotTier(pool, sketchBytes, snapshots);
        this.stores = new Stores(pool, tier, snapshots, state.nextStoreId());
        this.locks = new RowLocks(snapshots, waits);
        this.tableLocks = new TableLocks(slots, waits);
        this.certifier = new Certifier(snapshots, stores);
        this.backlog = new Backlog(pool, state.backlog(), undoLimitBytes);
        this.rollback = new Rollback(stores, this::newRepairer, () -> room.paceCleanUp());
        this.purger = new Purger(pool, slots, stores, snapshots, backlog, undoLimitBytes);
        this.warmer = new Warmer(pool, snapshots);
        this.absences = new Absences(this, pool);
        state.stores().forEach(stores::open);
        state.undoLogs().forEach(log -> slots.at(log.slot()).undo.restore(log));
    }

    public Stores stores() {
        return stores;
    }

    public Absences absences() {
        return absences;
    }

    Repairer newRepairer(RowAccess access, Leaf leaf) {
        return new Repairer(backlog, snapshots, gate, access, leaf);
    }

    public void rollBackOpenTransactions() {
        for (Slot slot : slots.all()) {
            rollback.to(slot, UndoLog.START, true);
            slot.undo.finish(RowVersion.NO_WRITER);
        }
    }

    public Redo newRedo() {
        return new Redo(this, pool);
    }

    /** Ends recovery, before the manager is shared with other threads. */
    public void start(RedoLog log, Scheduler scheduler) {
        commits = new Commits(log, snapshots, gate);
        snapshots.resume(log);
        backlog.liftLimit();
        tier.start(scheduler);
        purgeJob = scheduler.start("purger", Duration.ofMillis(20), this::purgeInBackground);
        jobs.add(purgeJob);
        warmer.add(stores.all());
        jobs.add(warmer.start(scheduler));
    }

    /** How much undo a snapshot may keep from being purged. */
    public long undoLimitBytes() {
        return purger.undoLimitBytes;
    }

    public void setUndoLimit(long bytes) {
        purger.undoLimitBytes = bytes;
    }

    public void setRoom(Room room) {
        this.room = room;
    }

    public Txn begin(TransactionSettings settings) {
        Txn transaction = new Txn(this, slots.take(), settings);
        transaction.slot.transaction = transaction;
        return transaction;
    }

    /** What the open transactions hold and wait for. */
    public List<Activity> activities() {
        return Activity.of(this);
    }

    public HotTier tier() {
        return tier;
    }

    /** Whether that transaction has finished, and no open snapshot predates its end. */
    public boolean isSeenByAll(long transactionId) {
        return snapshots.horizon().sees(transactionId)
                || snapshots.oldestInUse(snapshots.current()).sees(transactionId);
    }

    /** Whether the disk has held up a rollback, which the purger is to finish. Until then that keeps its locks. */
    public boolean hasUnfinishedRollback() {
        return !unfinished.isEmpty();
    }

    private boolean purgeInBackground() {
        // Only in the midst of work: one that has none must not keep trying to make room.
        boolean more = purge();
        if (more) {
            room.paceCleanUp();
        }
        return more;
    }

    /** Does a step of the background clean-up now, and returns whether more is waiting. */
    public boolean purge() {
        Unfinished transaction = unfinished.poll();
        if (transaction != null) {
            abort(transaction.slot(), transaction.transactionId());
        }
        boolean more = purger.step();
        certifier.forgetUpTo(snapshots.horizon());
        if (!more) {
            undoPagesAtRest = undoTree.pages();
        }
        return more;
    }

    /** The state to record in a checkpoint, while the gate is shut. */
    public TransactionState state() {
        List<UndoState> undoLogs = Arrays.stream(slots.all())
                .flatMap(slot -> Stream.ofNullable(slot.undo.state()))
                .toList();
        return new TransactionState(
                snapshots.nextTransactionId(),
                nextValueId.get(),
                stores.nextId(),
                undoTree.state(),
                backlog.state(),
                undoLogs,
                stores.states(snapshots.current()));
    }

    /** Where the log's records of open transactions start, or else {@code logEnd}; while the gate is shut. */
    public long oldestOpenLogPosition(long logEnd) {
        return Arrays.stream(slots.all())
                .mapToLong(slot -> slot.firstChunkPosition)
                .filter(position -> position != Slot.NO_CHUNK)
                .reduce(logEnd, Math::min);
    }

    /** About how much undo the open transactions have made. */
    public long openUndoBytes() {
        return Arrays.stream(slots.all())
                .mapToLong(slot -> slot.undo.openBytes())
                .sum();
    }

    public Counters counters() {
        long lookups = 0;
        long lookupsFromDisk = 0;
        for (Slot slot : slots.all()) {
            lookups += slot.access.lookups();
            lookupsFromDisk += slot.access.lookupsFromDisk();
        }
        return new Counters(
                lookups, lookupsFromDisk, tier.promotions(), tier.demotions(), undoTree.pages(), waits.sleepers());
    }

    Commits commits() {
        return requireNonNull(commits, "not started");
    }

    RedoLog log() {
        return commits().log();
    }

    long newValueId() {
        return nextValueId.getAndIncrement();
    }

    void noteValueId(long id) {
        nextValueId.accumulateAndGet(id + 1, Math::max);
    }

    void abort(Slot slot, long transactionId) {
        if (transactionId != RowVersion.NO_WRITER) {
            slot.views.reset();
            try {
                rollback.to(slot, UndoLog.START, false);
            } catch (StoreException e) {
                unfinished.add(new Unfinished(slot, transactionId));
                return;
            }
            commits().abort(slot, transactionId);
        }
        release(slot, transactionId);
    }

    /** Frees the slot of a transaction that has finished. */
    void release(Slot slot, long transactionId) {
        slot.views.reset();
        if (transactionId != RowVersion.NO_WRITER) {
            slot.redo.reset();
            locks.release(transactionId, false);
            if (purgeJob != null && undoTree.pages() > undoPagesAtRest + UNDO_PAGES_BETWEEN_PURGES) {
                purgeJob.wake();
            }
        }
        releaseSharedLocks(slot, 0);
        tableLocks.releaseTo(slot, 0);
        slots.release(slot);
    }

    /** Releases all but the first {@code count} of a slot's shared row locks. */
    void releaseSharedLocks(Slot slot, int count) {
        if (slot.shares.count() > count) {
            slot.shares.releaseTo(count);
            waits.wake();
        }
    }

    /** Makes every wait for a lock fail, as the first step of closing. */
    public void cancelLockWaits() {
        waits.close();
    }

    /** Stops the background jobs, so that nothing changes any more. */
    public void stop() {
        jobs.forEach(Scheduler.Handle::close);
        tier.stop();
    }

    @Override
    public void close() {
        stop();
        tier.close();
    }
}
