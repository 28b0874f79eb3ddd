package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.buffer.BufferPool;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** Hands out slots. A thread tends to get the one that it had last, so that the slot's memory stays in its cache. */
final class Slots {
    static final int MAX_SLOTS = 1 << 15;

    private final BufferPool pool;
    private final BTree undoTree;
    /** By thread id. Only a hint, so races do no harm. */
    private final int[] lastTaken = new int[1024];

    private volatile Slot[] slots = {};

    Slots(BufferPool pool, BTree undoTree) {
        this.pool = pool;
        this.undoTree = undoTree;
    }

    Slot[] all() {
        return slots;
    }

    Slot take() {
        int hint = (int) Thread.currentThread().threadId() & (lastTaken.length - 1);
        int first = lastTaken[hint];
        for (Slot[] known = slots; ; known = grownFrom(known.length)) {
            for (int i = 0; i < known.length; i++) {
                int index = first + i < known.length ? first + i : (first + i) % known.length;
                AtomicBoolean taken = known[index].taken;
                if (!taken.get() && taken.compareAndSet(false, true)) {
                    if (index != first) {
                        lastTaken[hint] = index;
                    }
                    return known[index];
                }
            }
            first = known.length;
        }
    }

    void release(Slot slot) {
        slot.taken.setRelease(false);
    }

    /** The slot of that number, made if need be. */
    Slot at(int number) {
        while (number >= slots.length) {
            grownFrom(slots.length);
        }
        return slots[number];
    }

    private synchronized Slot[] grownFrom(int count) {
        if (slots.length == count) {
            if (count == MAX_SLOTS) {
                throw new RefusedException(
                        SqlState.TOO_MANY_TRANSACTIONS,
                        MAX_SLOTS + " transactions are open, which is the limit; make sure that each one is closed");
            }
            Slot[] more = Arrays.copyOf(slots, count + 1);
            more[count] = new Slot(pool, new UndoLog(count, undoTree, pool.gate()));
            slots = more;
        }
        return slots;
    }

    /** Reads the undo record at a pointer, unless it has been purged. */
    boolean readUndo(long pointer, Leaf leaf, UndoRecord record) {
        return slots[UndoLog.slotOf(pointer)].undo.read(UndoLog.offsetOf(pointer), leaf, record);
    }
}
