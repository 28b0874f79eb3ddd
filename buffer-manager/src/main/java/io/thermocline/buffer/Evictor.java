package io.thermocline.buffer;

import io.thermocline.cold.PageId;
import io.thermocline.cold.PageStore;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.swizzling.Backoff;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Frees frames. Hits leave no trace to go by, so pages picked at random are unswizzled into a queue; one that is used
 * before it reaches the far end is swizzled back, and the others are evicted.
 *
 * <p>The thread that needs a frame does this itself, so a miss is never handed to another thread. Evicting a dirty
 * page costs it only a copy into the page store's write buffer, which a background job writes out.
 */
final class Evictor {
    /** The queue holds a tenth of the cold leaves, but enough for pages read ahead to be used, and not without end. */
    private static final int COOLING_DIVISOR = 10;

    private static final int COOLING_FOR_READ_AHEAD = 512;
    private static final int MAX_COOLING = 1 << 16;

    private static final int PROBES_PER_EVICTION = 256;
    private static final int COOLINGS_PER_EVICTION = 2;

    /** An inner page spares hundreds of lookups a second read, so it is picked this much less often than a leaf. */
    private static final int INNER_PAGE_ADVANTAGE = 256;

    /** Rounds without a victim, about a second's worth, before the pool is declared exhausted. */
    private static final int MAX_FRUITLESS_ROUNDS = 10_000;

    /** When writes fail, this many dirty victims in a row show that too few pages are clean for reads to go on. */
    private static final int UNWRITABLE_BEFORE_STRETCH = 128;

    /** A frame gets a new ticket, under its latch, whenever its page stops cooling. That makes its entry stale. */
    private record Cooled(int frame, int ticket) {}

    private enum Outcome {
        EVICTED,
        RESCUED,
        NO_ROOM_TO_WRITE
    }

    private final Frames frames;
    private final Latches latches;
    private final FrameSupply supply;
    private final PageTable table;
    private final Children children;
    private final WriteBack writeBack;
    private final PageStore store;
    private final AtomicLong picks = new AtomicLong();
    private final LongAdder evictions = new LongAdder();

    private volatile MpmcAtomicArrayQueue<Cooled> queue;

    /** With fewer cold leaves than this, the pool has no room to work, and other pages must go. */
    private volatile int minLeaves;

    Evictor(
            Frames frames,
            FrameSupply supply,
            PageTable table,
            Children children,
            WriteBack writeBack,
            PageStore store) {
        this.frames = frames;
        this.latches = new Latches(frames);
        this.supply = supply;
        this.table = table;
        this.children = children;
        this.writeBack = writeBack;
        this.store = store;
        this.minLeaves = minLeaves(frames.capacity());
        this.queue = new MpmcAtomicArrayQueue<>(2 * coolingTarget(frames.capacity()));
    }

    private static int minLeaves(int capacity) {
        return Math.max(8, capacity / 100);
    }

    /** Follows a change of the pool's capacity. For one thread at a time. */
    void resize() {
        minLeaves = minLeaves(frames.capacity());
        int length = 2 * coolingTarget(frames.capacity());
        MpmcAtomicArrayQueue<Cooled> old = queue;
        if (length > old.capacity()) {
            queue = new MpmcAtomicArrayQueue<>(length);
            drain(old);
        }
    }

    private void drain(Queue<Cooled> old) {
        for (Cooled entry = old.poll(); entry != null; entry = old.poll()) {
            enqueue(entry.frame(), entry.ticket());
        }
    }

    long evictions() {
        return evictions.sum();
    }

    /** Returns a free frame that belongs to the caller, evicting a page if need be. */
    int takeFrame() {
        StoreException writeFailure = null;
        int unwritable = 0;
        for (int fruitless = 0; fruitless < MAX_FRUITLESS_ROUNDS; ) {
            int frame = supply.poll();
            if (frame != Frames.NONE) {
                return frame;
            }
            // When writes fail, a queue full of dirty pages must not keep clean ones from being found.
            refillQueue(writeFailure != null);
            Cooled victim = queue.poll();
            if (victim == null) {
                coolAnything();
                Backoff.pause(fruitless++);
                continue;
            }
            Outcome outcome = evict(victim, writeFailure == null);
            if (outcome == Outcome.EVICTED) {
                if (victim.frame() < frames.limit()) {
                    return victim.frame();
                }
                supply.add(victim.frame());
            } else if (outcome == Outcome.NO_ROOM_TO_WRITE) {
                if (writeFailure == null) {
                    writeFailure = flush();
                } else if (++unwritable % UNWRITABLE_BEFORE_STRETCH == 0 && store.tryStretch()) {
                    unwritable = 0;
                } else if (unwritable > UNWRITABLE_BEFORE_STRETCH + 2 * frames.capacity()) {
                    throw writeFailure;
                }
            }
        }
        throw new RefusedException(
                SqlState.OUT_OF_MEMORY, "no page in the buffer pool can be evicted; raise the memory budget");
    }

    /** Frees the frames of a space's pages and writes none of them. Nobody may use those pages, or move any. */
    void dropSpace(int space) {
        // Each pass takes at least the pages that have no swizzled child.
        for (int pass = 0; dropPass(space); pass++) {
            Backoff.pause(pass);
        }
    }

    private boolean dropPass(int space) {
        boolean found = false;
        for (int frame = 0; frame < frames.count(); frame++) {
            if (frames.exists(frame) && holdsPageOf(frame, space)) {
                found = true;
                tryDrop(frame, space);
            }
        }
        return found;
    }

    private boolean holdsPageOf(int frame, int space) {
        int state = frames.state(frame);
        return state != FrameState.FREE && state != FrameState.RETIRED && PageId.space(frames.pageId(frame)) == space;
    }

    private void tryDrop(int frame, int space) {
        if (!latches.tryLatch(frame)) {
            return;
        }
        int state = frames.state(frame);
        VarHandle.acquireFence(); // A frame that starts to load gets its page id first, and under no latch.
        boolean unswizzled = holdsPageOf(frame, space)
                && (state == FrameState.SWIZZLED
                        ? children.anySwizzled(frame) == Frames.NONE && unswizzle(frame)
                        : state == FrameState.COOLING || state == FrameState.STRAY);
        if (!unswizzled) {
            latches.unlatchUnchanged(frame);
            return;
        }
        writeBack.forget(frame);
        table.remove(frame);
        frames.nextTicket(frame);
        supply.vacate(frame);
        latches.unlatch(frame);
        supply.add(frame);
    }

    /** Evicts a frame's page out of turn, if it is cooling. */
    boolean tryDiscard(int frame) {
        Cooled entry = new Cooled(frame, frames.ticket(frame));
        VarHandle.acquireFence(); // A ticket read after the state could be that of the frame's next life.
        int state = frames.state(frame);
        boolean evicted =
                (state == FrameState.COOLING || state == FrameState.STRAY) && evict(entry, false) == Outcome.EVICTED;
        if (evicted) {
            supply.add(frame);
        }
        return evicted;
    }

    private @Nullable StoreException flush() {
        try {
            writeBack.flush();
            return null;
        } catch (StoreException e) {
            return e;
        }
    }

    private Outcome evict(Cooled victim, boolean requeue) {
        int frame = victim.frame();
        if (!latchIfStillCooling(victim)) {
            return Outcome.RESCUED;
        }
        boolean clean = false;
        try {
            clean = writeBack.tryClean(frame);
        } finally {
            if (!clean) {
                if (!requeue) {
                    frames.setState(frame, FrameState.STRAY);
                }
                latches.unlatchUnchanged(frame);
                if (requeue) {
                    enqueue(frame, victim.ticket());
                }
            }
        }
        if (!clean) {
            return Outcome.NO_ROOM_TO_WRITE;
        }
        table.remove(frame);
        frames.nextTicket(frame);
        supply.vacate(frame);
        latches.unlatch(frame);
        evictions.increment();
        return Outcome.EVICTED;
    }

    private boolean latchIfStillCooling(Cooled entry) {
        latches.latch(entry.frame());
        boolean cooling = frames.ticket(entry.frame()) == entry.ticket();
        if (!cooling) {
            latches.unlatchUnchanged(entry.frame());
        }
        return cooling;
    }

    /** Queues an unswizzled page, which had this ticket when it began to cool. */
    @SuppressWarnings("ReferenceEquality")
    void enqueue(int frame, int ticket) {
        Cooled entry = new Cooled(frame, ticket);
        Queue<Cooled> joined = queue;
        if (!joined.offer(entry) && latchIfStillCooling(entry)) {
            frames.setState(frame, FrameState.STRAY);
            latches.unlatchUnchanged(frame);
        }
        if (joined != queue) {
            drain(joined); // It was replaced meanwhile, and nobody else will look at it again.
        }
    }

    private int coolingTarget(int leaves) {
        int wanted = Math.max(leaves / COOLING_DIVISOR, Math.min(leaves / 2, COOLING_FOR_READ_AHEAD));
        return Math.min(Math.max(wanted, minLeaves / 2), MAX_COOLING);
    }

    private void refillQueue(boolean evenIfLong) {
        int leaves = supply.resident(Role.COLD_LEAF);
        int wanted = evenIfLong ? 1 : Math.min(COOLINGS_PER_EVICTION, coolingTarget(leaves) - queue.size());
        if (wanted <= 0) {
            return;
        }
        int span = span();
        long pick = picks.getAndAdd(PROBES_PER_EVICTION);
        for (int probe = 0; probe < PROBES_PER_EVICTION && wanted > 0; probe++) {
            long random = scramble(pick + probe);
            int frame = (int) Math.unsignedMultiplyHigh(random, span);
            if (mayCool(frame, evenIfLong || leaves < minLeaves, (int) random) && cool(frame)) {
                wanted--;
            }
        }
    }

    /** Victims are sought among the frames below this. */
    private int span() {
        return Math.min(frames.count(), frames.limit());
    }

    private static long scramble(long counter) {
        long bits = counter * 0x9E3779B97F4A7C15L;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        return bits ^ (bits >>> 27);
    }

    private boolean mayCool(int frame, boolean cramped, int random) {
        return switch (Role.at(frames, frame)) {
            case COLD_LEAF -> true;
            case COLD_INNER ->
                cramped
                        || random % INNER_PAGE_ADVANTAGE == 0
                        || supply.resident(Role.COLD_INNER) > frames.capacity() / 3;
            case HOT -> cramped;
            case PINNED ->
                cramped && supply.resident(Role.PINNED) + supply.resident(Role.FIXED) > frames.capacity() * 0.9;
            case FIXED -> false;
        };
    }

    /** The last resort, when random picks find nothing. */
    private void coolAnything() {
        int span = span();
        int start = Math.floorMod(scramble(picks.getAndIncrement()), span);
        for (boolean cramped : new boolean[] {false, true}) {
            for (int i = 0; i < span; i++) {
                int frame = (start + i) % span;
                if ((cramped || mayCool(frame, true, 0)) && cool(frame)) {
                    return;
                }
            }
        }
    }

    /** Puts a page in the queue, or in its stead a swizzled descendant. Gives up at any contention. */
    private boolean cool(int frame) {
        int state = frames.state(frame);
        if ((state != FrameState.SWIZZLED && state != FrameState.STRAY) || !latches.tryLatch(frame)) {
            return false;
        }
        int ticket = frames.ticket(frame);
        if (frames.state(frame) == FrameState.STRAY) {
            frames.setState(frame, FrameState.COOLING);
            latches.unlatchUnchanged(frame);
            enqueue(frame, ticket);
            return true;
        }
        boolean evictable = frames.state(frame) == FrameState.SWIZZLED && Role.at(frames, frame) != Role.FIXED;
        int child = evictable ? children.anySwizzled(frame) : Frames.NONE;
        if (evictable && child == Frames.NONE && unswizzle(frame)) {
            latches.unlatch(frame);
            enqueue(frame, ticket);
            return true;
        }
        latches.unlatchUnchanged(frame);
        return child != Frames.NONE && cool(child);
    }

    private boolean unswizzle(int frame) {
        int parent = frames.parent(frame);
        if (!latches.tryLatch(parent)) {
            return false;
        }
        // The parent field is guarded by the parent's latch, so what was read above may be out of date.
        int offset = children.offsetOf(parent, Swip.toFrame(frame));
        if (offset == Children.ABSENT) {
            latches.unlatchUnchanged(parent);
            return false;
        }
        frames.setState(frame, FrameState.COOLING);
        table.add(frame);
        frames.setSwip(parent, offset, frames.pageId(frame));
        latches.unlatch(parent);
        return true;
    }
}
