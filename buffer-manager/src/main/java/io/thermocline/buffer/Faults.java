package io.thermocline.buffer;

import io.thermocline.cold.PageId;
import io.thermocline.cold.PageStore;
import io.thermocline.io.DamageException;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.LongAdder;

/**
 * Follows an unswizzled swip: finds the page cooling, or reads it.
 *
 * <p>The page table is consulted together with the parent's version, under the page's stripe. If the parent is
 * unchanged, the swip is still unswizzled, so the page is in the table or in no frame at all. Whoever finds it in
 * neither enters a loading frame before letting go of the stripe, and later faults wait for that one read.
 */
final class Faults {
    private enum Lookup {
        FOUND,
        ABSENT,
        /** The parent changed, or the lookup waited for another thread's read. */
        STALE
    }

    private final Frames frames;
    private final Latches latches;
    private final FrameSupply supply;
    private final PageTable table;
    private final Evictor evictor;
    private final PageFormat format;
    private final PageStore store;
    private final LongAdder pointFaults = new LongAdder();

    Faults(Frames frames, FrameSupply supply, PageTable table, Evictor evictor, PageFormat format, PageStore store) {
        this.frames = frames;
        this.latches = new Latches(frames);
        this.supply = supply;
        this.table = table;
        this.evictor = evictor;
        this.format = format;
        this.store = store;
    }

    long pointFaults() {
        return pointFaults.sum();
    }

    /** See {@link BufferPool#follow}. */
    boolean follow(Visit visit, int swipOffset, long pageId, Residency residency, Intent intent) {
        int parent = visit.frame;
        long parentVersion = visit.version;
        Lookup lookup = lookUp(visit, pageId, Frames.NONE);
        boolean loaded = lookup == Lookup.ABSENT;
        if (lookup == Lookup.STALE || (loaded && !load(visit, pageId, residency))) {
            return false;
        }
        if (loaded && intent != Intent.SCAN && residency == Residency.COLD) {
            pointFaults.increment();
        }
        boolean usableUnswizzled = intent != Intent.RESHAPE && Role.at(frames, visit.frame) == Role.COLD_LEAF;
        boolean onProbation = intent == Intent.SCAN || (loaded && supply.isEmpty());
        if (!(usableUnswizzled && onProbation) && swizzle(visit, parent, parentVersion, swipOffset)) {
            return true;
        }
        if (loaded) {
            evictor.enqueue(visit.frame, visit.ticket);
        }
        return usableUnswizzled;
    }

    /** Brings a child of the visited page into memory, and returns false if that is worth another try. */
    boolean preload(Visit visit, long pageId, Residency residency) {
        Lookup lookup = lookUp(visit, pageId, Frames.NONE);
        if (lookup == Lookup.ABSENT && load(visit, pageId, residency)) {
            evictor.enqueue(visit.frame, visit.ticket);
            return true;
        }
        return lookup == Lookup.FOUND;
    }

    /** Whether an unswizzled page is in a frame. While its parent is latched, it cannot come into one. */
    boolean isLoaded(long pageId) {
        PageTable.Stripe stripe = table.stripe(pageId);
        stripe.lock().lock();
        try {
            return table.find(pageId) != Frames.NONE;
        } finally {
            stripe.lock().unlock();
        }
    }

    /** Moves {@code visit} from the parent to the page if found. If absent, enters {@code spare} as loading it. */
    private Lookup lookUp(Visit visit, long pageId, int spare) {
        PageTable.Stripe stripe = table.stripe(pageId);
        stripe.lock().lock();
        try {
            if (!latches.validate(visit.frame, visit.version)) {
                return Lookup.STALE;
            }
            int frame = table.find(pageId);
            if (frame == Frames.NONE) {
                if (spare != Frames.NONE) {
                    frames.setPageId(spare, pageId);
                    frames.setState(spare, FrameState.LOADING);
                    table.add(spare);
                }
                return Lookup.ABSENT;
            }
            if (frames.state(frame) == FrameState.LOADING) {
                do {
                    stripe.loadEnded().awaitUninterruptibly();
                } while (table.find(pageId) == frame && frames.state(frame) == FrameState.LOADING);
                return Lookup.STALE;
            }
            visit.moveTo(frame, latches.peekVersion(frame));
            return Lookup.FOUND;
        } finally {
            stripe.lock().unlock();
        }
    }

    /** Reads the page and moves {@code visit} to it, unless somebody else got there first. */
    private boolean load(Visit visit, long pageId, Residency residency) {
        int frame = evictor.takeFrame();
        if (lookUp(visit, pageId, frame) != Lookup.ABSENT) {
            supply.add(frame);
            return false;
        }
        boolean read = false;
        try {
            MemorySegment memory = frames.memory(frame);
            long page = Frames.pageOffset(frame);
            if (!format.unpack(memory, page, store.read(pageId, memory, page))) {
                throw new DamageException("page " + PageId.toString(pageId) + " passes its checksum, but is malformed");
            }
            supply.occupy(frame, Role.of(residency, format.childCount(memory, page) > 0));
            visit.moveTo(frame, latches.peekVersion(frame));
            visit.ticket = frames.ticket(frame);
            visit.faults++;
            read = true;
        } finally {
            endLoad(frame, pageId, read);
        }
        return true;
    }

    private void endLoad(int frame, long pageId, boolean read) {
        PageTable.Stripe stripe = table.stripe(pageId);
        stripe.lock().lock();
        try {
            if (read) {
                frames.setState(frame, FrameState.COOLING);
            } else {
                table.remove(frame);
                supply.add(frame);
            }
            stripe.loadEnded().signalAll();
        } finally {
            stripe.lock().unlock();
        }
    }

    private boolean swizzle(Visit visit, int parent, long parentVersion, int swipOffset) {
        int frame = visit.frame;
        if (!latches.tryLatch(parent, parentVersion)) {
            return false;
        }
        if (!latches.tryLatch(frame, visit.version)) {
            latches.unlatchUnchanged(parent);
            return false;
        }
        table.remove(frame);
        frames.nextTicket(frame);
        frames.setState(frame, FrameState.SWIZZLED);
        frames.setParent(frame, parent);
        frames.setSwip(parent, swipOffset, Swip.toFrame(frame));
        visit.moveTo(frame, latches.unlatch(frame));
        latches.unlatch(parent);
        return true;
    }
}
