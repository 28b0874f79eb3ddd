package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.buffer.Intent;
import io.thermocline.io.DamageException;
import io.thermocline.swizzling.Gate;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One slot's undo records, appended by one transaction after another and read by anyone.
 *
 * <p>The log is cut into blocks. The last is on the heap. When it is full it is dropped if no snapshot needs it, which
 * is the usual fate of short transactions' undo; otherwise it goes into the undo tree, where the pool pages it like any
 * other data. An <i>offset</i> is a block number and a position in it; a <i>pointer</i> adds the slot.
 *
 * <p>Records form two backward chains: those of the open transaction, for rollback, and those that leave garbage, for
 * the purger. A rollback unlinks records but never overwrites them, because a reader may be on its way to one.
 */
final class UndoLog {
    static final long NONE = -1;
    static final long START = 0;

    private static final int BLOCK_SHIFT = 12;
    private static final int BLOCK_BYTES = BTree.maxValueBytes(Long.BYTES, Long.BYTES);
    private static final int OFFSET_BITS = 48;

    /**
     * The log as it was when a transaction finished.
     *
     * @param volume the bytes of all records so far, and of the large values that they orphan
     */
    record Mark(long transactionId, long end, long lastGarbage, long volume) {}

    private final int slot;
    private final BTree tree;
    private final Gate gate;

    private volatile byte[] tail = {};
    private volatile long tailBlock;

    // Changed by the slot's owner, inside the gate.
    private long end;
    private long lastRecord = NONE;
    private long lastGarbage = NONE;
    private int preparedLength;
    private boolean preparedLeavesGarbage;
    private long orphanedBytes;
    private volatile Mark finished = new Mark(RowVersion.NO_WRITER, 0, NONE, 0);

    // Changed by the purger, after the work that they record.
    private volatile long garbageDone;
    private volatile long firstBlock;

    UndoLog(int slot, BTree tree, Gate gate) {
        this.slot = slot;
        this.tree = tree;
        this.gate = gate;
    }

    static int slotOf(long pointer) {
        return (int) (pointer >>> OFFSET_BITS);
    }

    static long offsetOf(long pointer) {
        return pointer & ((1L << OFFSET_BITS) - 1);
    }

    private static int positionOf(long offset) {
        return (int) offset & ((1 << BLOCK_SHIFT) - 1);
    }

    private byte[] keyOf(long block) {
        return ByteBuffer.allocate(Long.BYTES)
                .putLong((long) slot << OFFSET_BITS | block)
                .array();
    }

    /** An offset above all records so far, and no higher than any to come. */
    long end() {
        return end;
    }

    /** How much of the log the open transaction has yet to roll back, at most. Any thread may ask, for an estimate. */
    long openBytes() {
        return Math.max(0, lastRecord - finished.end());
    }

    long lastRecord() {
        return lastRecord;
    }

    /** Writes a record past the end and returns its pointer. It counts once {@link #append} is called. */
    long prepare(UndoRecord record, Leaf leaf, Snapshots snapshots) {
        if (positionOf(end) + record.length() > BLOCK_BYTES) {
            startBlock(leaf, snapshots);
        }
        int position = positionOf(end);
        if (position + record.length() > tail.length) {
            tail = Arrays.copyOf(tail, Math.min(BLOCK_BYTES, 2 * (position + record.length())));
        }
        record.writeTo(tail, position, lastRecord, lastGarbage);
        preparedLength = record.length();
        preparedLeavesGarbage = record.leavesGarbage();
        return (long) slot << OFFSET_BITS | end;
    }

    /** Adds the prepared record to the log. The caller is inside the gate. */
    void append() {
        lastRecord = end;
        lastGarbage = preparedLeavesGarbage ? end : lastGarbage;
        end += preparedLength;
    }

    /** Adds a record that belongs to no row's change, and runs {@code alongside} in the same pass through the gate. */
    void add(UndoRecord record, Leaf leaf, Snapshots snapshots, Runnable alongside) {
        prepare(record, leaf, snapshots);
        int ticket = gate.enter();
        try {
            append();
            alongside.run();
        } finally {
            gate.leave(ticket);
        }
    }

    void countOrphan(LargeValues.Ref value) {
        orphanedBytes += value.length();
    }

    /** Takes the transaction's newest record off both chains. The caller is inside the gate. */
    void unlink(UndoRecord newest) {
        lastRecord = newest.previous();
        lastGarbage = newest.previousGarbage();
    }

    /** Ends the open transaction. The caller is inside the gate. */
    void finish(long transactionId) {
        lastRecord = NONE;
        finished = new Mark(transactionId, end, lastGarbage, end + orphanedBytes);
    }

    private void startBlock(Leaf leaf, Snapshots snapshots) {
        long block = tailBlock;
        boolean needed = finished.end() != end || lastGarbage >= Math.max(garbageDone, block << BLOCK_SHIFT);
        if (!needed) {
            snapshots.refresh();
        }
        if (needed || !snapshots.horizon().sees(finished.transactionId())) {
            tree.put(leaf, keyOf(block), tail, positionOf(end));
        }
        int ticket = gate.enter();
        tailBlock = block + 1;
        end = (block + 1) << BLOCK_SHIFT;
        gate.leave(ticket);
    }

    /** Copies the record at an offset, unless it has been purged. */
    boolean read(long offset, Leaf leaf, UndoRecord record) {
        long block = offset >>> BLOCK_SHIFT;
        if (block == tailBlock) {
            record.readFrom(tail, positionOf(offset));
            VarHandle.acquireFence();
            if (block == tailBlock) {
                return true;
            }
        }
        if (!tree.get(leaf, keyOf(block), Intent.READ, record.scratch())) {
            return false;
        }
        record.readFrom(record.scratch().bytes(), positionOf(offset));
        return true;
    }

    /** Copies a record that must exist. */
    void readExisting(long offset, Leaf leaf, UndoRecord record) {
        if (!read(offset, leaf, record)) {
            throw new DamageException("the undo record at offset " + offset + " of slot " + slot + " is missing");
        }
    }

    Mark finished() {
        return finished;
    }

    long garbageDone() {
        return garbageDone;
    }

    /** Notes that the garbage up to {@code mark} is gone, and removes some blocks below it. Returns if all are gone. */
    boolean discard(Mark mark, Leaf leaf, int maxBlocks) {
        garbageDone = mark.end();
        long limit = mark.end() >>> BLOCK_SHIFT;
        long block = tree.pages() == 0 ? limit : firstBlock;
        for (int i = 0; i < maxBlocks && block < limit; i++) {
            tree.remove(leaf, keyOf(block++));
        }
        firstBlock = block;
        return block == limit;
    }

    /** What a checkpoint must record, while the gate is shut; null if the log was never used. */
    @Nullable
    UndoState state() {
        if (end == 0) {
            return null;
        }
        boolean tailNeeded = lastRecord != NONE || lastGarbage >= garbageDone;
        byte[] copy = Arrays.copyOf(tail, tailNeeded ? positionOf(end) : 0);
        return new UndoState(slot, end, lastRecord, lastGarbage, garbageDone, firstBlock, copy);
    }

    void restore(UndoState state) {
        end = state.end();
        tailBlock = end >>> BLOCK_SHIFT;
        tail = Arrays.copyOf(state.tail(), positionOf(end));
        lastRecord = state.lastRecord();
        lastGarbage = state.lastGarbage();
        garbageDone = state.garbageDone();
        firstBlock = state.firstBlock();
    }
}
