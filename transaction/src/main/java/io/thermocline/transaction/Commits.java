package io.thermocline.transaction;

import io.thermocline.log.RedoLog;
import io.thermocline.swizzling.Gate;
import org.jspecify.annotations.Nullable;

/**
 * Puts transactions' changes in the log, and ends them.
 *
 * <p>A commit reserves its log record and publishes the next snapshot under one short lock, so commit numbers, log
 * positions and visibility all have the same order. It copies the record afterwards, in parallel with others.
 */
final class Commits {
    private static final long NO_ROOM = -1;

    private final RedoLog log;
    private final Snapshots snapshots;
    private final Gate gate;
    private final Object commitLock = new Object();

    Commits(RedoLog log, Snapshots snapshots, Gate gate) {
        this.log = log;
        this.snapshots = snapshots;
        this.gate = gate;
    }

    RedoLog log() {
        return log;
    }

    /** Logs what an open transaction has gathered so far. */
    void appendChunk(Slot slot, long transactionId) {
        while (!tryReserveChunk(slot, transactionId)) {
            log.awaitSpace();
        }
        log.fill(slot.redo);
    }

    private boolean tryReserveChunk(Slot slot, long transactionId) {
        int ticket = gate.enter();
        try {
            boolean reserved = log.tryReserveChunk(slot.redo, transactionId) != NO_ROOM;
            slot.firstChunkPosition = slot.redo.firstChunkPosition();
            return reserved;
        } finally {
            gate.leave(ticket);
        }
    }

    /** Commits, and returns the first snapshot that sees it. If this fails, the transaction is still open. */
    Snapshot commit(Slot slot, long transactionId, boolean sync) {
        Snapshot committed;
        while ((committed = tryFinish(slot, transactionId, !slot.redo.isEmpty(), sync)) == null) {
            log.awaitSpace();
        }
        return committed;
    }

    /** Ends a transaction whose changes have been undone. Its chunks in the log stay without a commit record. */
    void abort(Slot slot, long transactionId) {
        tryFinish(slot, transactionId, false, false);
    }

    private @Nullable Snapshot tryFinish(Slot slot, long transactionId, boolean logged, boolean sync) {
        long end = NO_ROOM;
        int ticket = gate.enter();
        try {
            Snapshot finished;
            synchronized (commitLock) {
                end = logged ? log.tryReserveCommit(slot.redo, transactionId) : 0;
                if (end == NO_ROOM) {
                    return null;
                }
                finished = snapshots.finish(transactionId, sync ? end : 0);
            }
            slot.undo.finish(transactionId);
            slot.firstChunkPosition = Slot.NO_CHUNK;
            return finished;
        } finally {
            gate.leave(ticket);
            // Whatever has happened: nothing behind an unfilled reservation could ever be written.
            if (logged && end != NO_ROOM) {
                log.fill(slot.redo);
            }
        }
    }
}
