package io.thermocline.cold;

import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** Two batches: one fills while the other, sealed, is written. Guarded by the state lock. */
final class Staging {
    private Batch filling;

    /** Sealed unless it is empty. */
    private Batch other;

    private long batchesWritten;

    Staging(Arena arena, MemoryPlan plan) {
        filling = new Batch(arena, plan.bufferBytes(), plan.batchChanges());
        other = new Batch(arena, plan.bufferBytes(), plan.batchChanges());
    }

    Batch filling() {
        return filling;
    }

    boolean isFull() {
        return filling.isFull();
    }

    boolean hasSealed() {
        return !other.isEmpty();
    }

    /** Keeps room for more if it can, and returns whether that has given the writer a batch. */
    boolean sealIfFull() {
        boolean seal = filling.isFull() && !hasSealed();
        if (seal) {
            swap();
        }
        return seal;
    }

    @Nullable
    Change newest(long pageId) {
        Change change = filling.newest(pageId);
        return change != null ? change : other.newest(pageId);
    }

    void cancel(int space) {
        filling.cancel(space);
        other.cancel(space);
    }

    long batchesWritten() {
        return batchesWritten;
    }

    /** What {@link #batchesWritten} will be once all present changes are written. */
    long batchesBegun() {
        return batchesWritten + (hasSealed() ? 1 : 0) + (filling.isEmpty() ? 0 : 1);
    }

    /** Returns the oldest batch, sealed. */
    Batch oldest() {
        if (!hasSealed()) {
            swap();
        }
        return other;
    }

    void oldestWritten() {
        other.clear();
        batchesWritten++;
        sealIfFull();
    }

    private void swap() {
        Batch sealed = filling;
        filling = other;
        other = sealed;
    }
}
