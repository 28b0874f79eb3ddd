package io.thermocline.cold;

import java.lang.foreign.Arena;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Two batches: one fills while the other, sealed, is written. While writes fail there may be a few more. Guarded by the
 * state lock.
 */
final class Staging {
    /** Taking this much off a pool that is all dirty leaves it enough clean frames for reads. */
    private static final int MAX_BORROWED_BYTES = 256 * 1024;

    private final MemoryPlan plan;
    private final Deque<Batch> sealed = new ArrayDeque<>();
    private final Deque<Batch> empty = new ArrayDeque<>();
    private final Set<Batch> borrowed = new HashSet<>();
    private Batch filling;
    private long batchesWritten;

    Staging(Arena arena, MemoryPlan plan) {
        this.plan = plan;
        filling = new Batch(arena, plan.bufferBytes(), plan.batchChanges());
        empty.add(new Batch(arena, plan.bufferBytes(), plan.batchChanges()));
    }

    Batch filling() {
        return filling;
    }

    boolean isFull() {
        return filling.isFull();
    }

    boolean hasSealed() {
        return !sealed.isEmpty();
    }

    /** Keeps room for more if it can, and returns whether that has given the writer a batch. */
    boolean sealIfFull() {
        boolean seal = filling.isFull() && !empty.isEmpty();
        if (seal) {
            seal();
        }
        return seal;
    }

    /** Returns whether there is room for an image, after borrowing a batch if need be. */
    boolean tryStretch() {
        if (isFull() && (long) borrowed.size() * plan.bufferBytes() < MAX_BORROWED_BYTES) {
            Batch extra = new Batch(Arena.ofAuto(), plan.bufferBytes(), plan.batchChanges());
            borrowed.add(extra);
            empty.add(extra);
            seal();
        }
        return !isFull();
    }

    @Nullable
    Change newest(long pageId) {
        Change change = filling.newest(pageId);
        for (Iterator<Batch> older = sealed.descendingIterator(); change == null && older.hasNext(); ) {
            change = older.next().newest(pageId);
        }
        return change;
    }

    void cancel(int space) {
        filling.cancel(space);
        sealed.forEach(batch -> batch.cancel(space));
    }

    long bytes() {
        return filling.usedBytes() + sealed.stream().mapToLong(Batch::usedBytes).sum();
    }

    long batchesWritten() {
        return batchesWritten;
    }

    /** What {@link #batchesWritten} will be once all present changes are written. */
    long batchesBegun() {
        return batchesWritten + sealed.size() + (filling.isEmpty() ? 0 : 1);
    }

    /** Returns the oldest batch, sealed. */
    Batch oldest() {
        if (!hasSealed()) {
            seal();
        }
        return sealed.getFirst();
    }

    void oldestWritten() {
        Batch written = sealed.removeFirst();
        if (!borrowed.remove(written)) {
            written.clear();
            empty.add(written);
        }
        batchesWritten++;
        sealIfFull();
    }

    private void seal() {
        sealed.add(filling);
        filling = empty.remove();
    }
}
