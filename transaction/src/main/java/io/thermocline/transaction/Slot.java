package io.thermocline.transaction;

import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.hot.RowAccess;
import io.thermocline.log.RedoBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * What a running transaction needs, kept from one to the next: an undo log, a redo buffer, lists of its views and
 * locks, and scratch space. Slots rather than threads own these, because virtual threads are too many and too short-lived.
 */
final class Slot {
    static final long NO_CHUNK = -1;

    final AtomicBoolean taken = new AtomicBoolean();
    final UndoLog undo;
    final RedoBuffer redo = new RedoBuffer();
    final RowAccess access;
    final Leaf leaf;
    final ValueBuffer newRow = new ValueBuffer();
    final ValueBuffer oldRow = new ValueBuffer();
    final UndoRecord record = new UndoRecord();
    final Views views = new Views(this);
    final HeldTables tables = new HeldTables();
    final SharedLocks shares = new SharedLocks();

    /** The last to have taken the slot. Whoever has seen one of its table locks sees it too; {@link Activity} does not mind an old value. */
    @Nullable
    Txn transaction;

    /** No later than any snapshot that the slot's transaction reads from. */
    volatile @Nullable Snapshot pin;

    /** A pin that held too much undo, and is no longer honoured. */
    private volatile @Nullable Snapshot expiredPin;

    /** Where the open transaction first wrote to the log. Changes inside the gate. */
    long firstChunkPosition = NO_CHUNK;

    /** The rows and parts that this slot has left to the purger since it last offered to help. */
    int garbageMade;

    long scannedRows;
    long scannedRowsFromDisk;

    Slot(BufferPool pool, UndoLog undo) {
        this.undo = undo;
        this.access = new RowAccess(pool);
        this.leaf = new Leaf(pool);
    }

    /** Clears the pin, or moves it on to a snapshot that it has protected so far. An expired pin cannot move. */
    @SuppressWarnings("ReferenceEquality")
    void movePin(@Nullable Snapshot later) {
        if (later == pin) {
            return;
        }
        if (later == null) {
            pin = null;
            return;
        }
        synchronized (this) {
            if (pin != expiredPin) {
                pin = later;
            }
        }
    }

    /** Stops honouring the pin if it is no later than {@code horizon}, and returns whether it did. */
    synchronized boolean expirePinAt(Snapshot horizon) {
        Snapshot live = livePin();
        boolean holdsHorizon = live != null && !horizon.isOlderThan(live);
        if (holdsHorizon) {
            expiredPin = live;
        }
        return holdsHorizon;
    }

    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Snapshot livePin() {
        Snapshot snapshot = pin;
        return snapshot == expiredPin ? null : snapshot;
    }
}
