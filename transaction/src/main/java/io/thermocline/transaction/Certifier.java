package io.thermocline.transaction;

import io.thermocline.io.Sizes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a serializable transaction may commit.
 *
 * <p>Say that A <i>precedes</i> a concurrent B if A read a key that B wrote: A saw the state before B. Every cycle of
 * dependencies among snapshot transactions has a stretch <i>first, pivot, last</i> in which each precedes the next, and
 * the last was the earliest of the cycle to commit. If the first wrote nothing, the last even committed before its
 * snapshot. This is the rule of serializable snapshot isolation, and no such stretch is allowed to form.
 *
 * <p>It is complete only when both the first and the pivot have committed, so it is looked for only then, by whichever
 * is later, among the trails of those who committed while it ran. Reads and writes therefore touch nothing shared and
 * cannot miss each other; nobody fails on account of a transaction that then rolls back; and a retry cannot fail for the
 * same reason, as all the others have committed.
 *
 * <p>A blind write may also replace a concurrent commit, whose writer then precedes it in the same sense.
 */
final class Certifier {
    static final long MAX_BYTES = 8 * Sizes.MIB;

    private static final int COMMITTED_OVERHEAD_BYTES = 256;
    private static final long NEVER = Long.MAX_VALUE;

    /**
     * A committed transaction, or several merged into one that conflicts wherever any of them would. Times are sequence
     * numbers of snapshots.
     *
     * @param firstWrite when the earliest of them that wrote committed
     * @param position the latest of their places in the order: a writer's commit, or a reader's snapshot
     * @param end when the last of them committed
     * @param firstSuccessor the earliest commit of those that any of them precedes and that committed before it
     */
    private record Committed(
            Footprint reads, Footprint writes, long firstWrite, long position, long end, long firstSuccessor) {
        long bytes() {
            return COMMITTED_OVERHEAD_BYTES + reads.bytes() + writes.bytes();
        }

        Committed absorb(Committed later) {
            reads.addAll(later.reads);
            writes.addAll(later.writes);
            return new Committed(
                    reads,
                    writes,
                    Math.min(firstWrite, later.firstWrite),
                    Math.max(position, later.position),
                    later.end,
                    Math.min(firstSuccessor, later.firstSuccessor));
        }
    }

    private final Snapshots snapshots;
    private final Stores stores;
    private final ReentrantLock lock = new ReentrantLock();

    /** In the order of commits. */
    private final Deque<Committed> history = new ArrayDeque<>();

    private long bytes;

    Certifier(Snapshots snapshots, Stores stores) {
        this.snapshots = snapshots;
        this.stores = stores;
    }

    /** Checks the transaction and {@linkplain Txn#publish publishes} it, in one step among serializable commits. */
    @Nullable
    Snapshot commit(Txn transaction, Trail trail) {
        lock.lock();
        try {
            long firstSuccessor = check(trail);
            // The history that it needed was kept only as long as its pin was honoured.
            transaction.requireLivePin();
            Snapshot committed = transaction.publish();
            long end = (committed == null ? snapshots.current() : committed).sequence();
            remember(
                    trail.writes.isEmpty()
                            ? new Committed(trail.reads, trail.writes, NEVER, trail.snapshot.sequence(), end, NEVER)
                            : new Committed(trail.reads, trail.writes, end, end, end, firstSuccessor));
            return committed;
        } finally {
            lock.unlock();
        }
    }

    /** Throws if the transaction would be the first or the pivot of a stretch, and else returns its first successor. */
    private long check(Trail trail) {
        long start = trail.snapshot.sequence();
        long latestHarmful = trail.writes.isEmpty() ? start : NEVER - 1;
        long firstSuccessor = NEVER;
        List<Committed> concurrent = committedSince(start);
        for (Committed other : concurrent) {
            if (trail.isOvertakenBy(other.writes(), other.end())) {
                throw Trail.failure();
            }
            if (trail.reads.overlaps(other.writes()) || mayMiss(trail.reads, other.writes())) {
                if (other.firstSuccessor() <= latestHarmful) {
                    throw Trail.failure();
                }
                firstSuccessor = Math.min(firstSuccessor, other.firstWrite());
            }
        }
        for (Committed other : concurrent) {
            if (other.position() >= firstSuccessor && precedes(other, trail)) {
                throw Trail.failure();
            }
        }
        return firstSuccessor;
    }

    private boolean precedes(Committed other, Trail trail) {
        return trail.writes.overlaps(other.reads())
                || trail.writes.overlaps(other.writes())
                || mayMiss(other.reads(), trail.writes);
    }

    /** Once an index is dropped or a partition moved, writes no longer show in the store where its rows were read. */
    private boolean mayMiss(Footprint reads, Footprint writes) {
        return !writes.isEmpty() && reads.hasKeysInAny(stores::mayBeDropped);
    }

    private List<Committed> committedSince(long start) {
        List<Committed> concurrent = new ArrayList<>();
        for (Committed other : history.reversed()) {
            if (other.end() <= start) {
                break;
            }
            if (other.position() > start) {
                concurrent.add(other);
            }
        }
        return concurrent;
    }

    private void remember(Committed committed) {
        history.add(committed);
        bytes += committed.bytes();
        if (bytes > MAX_BYTES) {
            forgetUpTo(snapshots.advanceHorizon());
            while (bytes > MAX_BYTES / 2 && history.size() > 1) {
                mergeOlderHalf();
            }
        }
    }

    /** Merges neighbours in pairs, so the older a stretch of history is, the coarser; only old snapshots look there. */
    private void mergeOlderHalf() {
        List<Committed> merged = new ArrayList<>();
        for (int pairs = Math.ceilDiv(history.size(), 4); pairs > 0; pairs--) {
            Committed earlier = history.remove();
            Committed later = history.remove();
            bytes -= earlier.bytes() + later.bytes();
            merged.add(earlier.absorb(later));
            bytes += merged.getLast().bytes();
        }
        merged.reversed().forEach(history::addFirst);
    }

    /** Drops the commits that every snapshot sees, unless a commit is under way. */
    void forgetUpTo(Snapshot horizon) {
        if (lock.tryLock()) {
            try {
                while (!history.isEmpty() && history.element().end() <= horizon.sequence()) {
                    bytes -= history.remove().bytes();
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** About how much heap the history takes. */
    long bytes() {
        lock.lock();
        try {
            return bytes;
        } finally {
            lock.unlock();
        }
    }
}
