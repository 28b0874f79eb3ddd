package io.thermocline.buffer;

import io.thermocline.cold.PageStore;
import io.thermocline.io.Scheduler;
import io.thermocline.swizzling.Backoff;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Gate;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A number of frames over a {@link PageStore}.
 *
 * <p>A hit does not pass through here at all: the caller finds a swizzled swip, and reads the frame under its
 * optimistic latch. A change takes these steps, and starts over after {@link #backOff} if one of them fails:
 *
 * <ol>
 *   <li>Do all that may need I/O: {@link #follow} swips to the pages, and {@link #takeFrame} for new ones.
 *   <li>Enter the {@link #gate}.
 *   <li>{@link #tryChange} each page, change them, and unlatch them.
 *   <li>Leave the gate.
 * </ol>
 */
public final class BufferPool implements AutoCloseable {
    public static final int MIN_FRAMES = 32;

    /** How the names of the jobs begin that read pages ahead. */
    public static final String READ_AHEAD_JOBS = "read-ahead-";

    private final Frames frames;
    private final Latches latches;
    private final Gate gate = new Gate();
    private final PageStore store;
    private final FrameSupply supply;
    private final Children children;
    private final WriteBack writeBack;
    private final PageTable table;
    private final Evictor evictor;
    private final Faults faults;
    private final ReadAhead readAhead;

    /** Keeps pages from moving between frames while {@link #dropSpace} looks for them. */
    private final ReentrantLock moveLock = new ReentrantLock();

    private final ReentrantLock anchorLock = new ReentrantLock();
    private final Deque<Anchor> spareAnchors = new ArrayDeque<>();
    private Anchor nextAnchor = new Anchor(Frames.NONE, Frames.PAGE_BYTES);

    /** Creates a pool whose changes belong to {@code epoch} until that is {@linkplain #endEpoch ended}. */
    public BufferPool(int frameCount, PageFormat format, PageStore store, long epoch, Scheduler scheduler) {
        if (frameCount < MIN_FRAMES) {
            throw new IllegalArgumentException("a pool of " + frameCount + " frames is too small");
        }
        this.frames = new Frames(frameCount);
        this.latches = new Latches(frames);
        this.store = store;
        this.supply = new FrameSupply(frames);
        this.children = new Children(frames, format);
        this.writeBack = new WriteBack(frames, supply, latches, format, store, epoch);
        this.table = new PageTable(frames);
        this.evictor = new Evictor(frames, supply, table, children, writeBack, store);
        this.faults = new Faults(frames, supply, table, evictor, format, store);
        this.readAhead = new ReadAhead(frames, children, faults, scheduler);
    }

    public Frames frames() {
        return frames;
    }

    public Latches latches() {
        return latches;
    }

    /** What every change passes through, and a checkpoint shuts. */
    public Gate gate() {
        return gate;
    }

    /**
     * Moves {@code visit} from a parent to the child whose unswizzled swip it found there, reading the page if need be.
     *
     * @return false if the descent must start over
     */
    public boolean follow(Visit visit, int swipOffset, long pageId, Residency residency, Intent intent) {
        return faults.follow(visit, swipOffset, pageId, residency, intent);
    }

    /** Hints that a page whose unswizzled swip lies in {@code parent} will soon be wanted. */
    public void readAhead(int parent, long pageId, Residency residency) {
        readAhead.request(parent, pageId, residency);
    }

    /** Latches a page for a change, if it is still at {@code version}. The caller is inside the gate. */
    public boolean tryChange(int frame, long version) {
        if (!latches.tryLatch(frame, version)) {
            return false;
        }
        boolean ready = false;
        try {
            ready = writeBack.tryDirty(frame);
            return ready;
        } finally {
            if (!ready) {
                latches.unlatchUnchanged(frame);
            }
        }
    }

    /** Clears the way for another try at a change that failed. */
    public void backOff(int attempt) {
        if (!flushIfFull()) {
            Backoff.pause(attempt);
        }
    }

    /** Writes out the page store's buffer if that is full, of images or of freed pages, and returns whether it was. */
    public boolean flushIfFull() {
        boolean full = writeBack.isStarved() || store.isFull();
        if (full) {
            writeBack.flush();
        }
        return full;
    }

    /** Returns an empty frame, for {@link #createPage} or else {@link #returnFrame}. */
    public int takeFrame() {
        if (writeBack.isStarved()) {
            writeBack.flush();
        }
        return evictor.takeFrame();
    }

    /** Gives back a taken frame, unless it has become a page. */
    public void returnFrame(int frame) {
        if (frames.state(frame) == FrameState.FREE) {
            supply.add(frame);
        }
    }

    /** Makes a taken frame a new page, latched for a change. The caller fills it, and stores its swip in the parent. */
    public void createPage(int frame, int parent, int space, Residency residency, boolean inner) {
        long pageId = store.allocate(space);
        latches.latch(frame);
        frames.setPageId(frame, pageId);
        frames.setParent(frame, parent);
        supply.occupy(frame, Role.of(residency, inner));
        frames.setState(frame, FrameState.SWIZZLED);
        writeBack.markDirty(frame);
    }

    /** Frees and unlatches a page that is latched for a change, and whose swip is gone. */
    public void freePage(int frame) {
        writeBack.free(frame);
        supply.vacate(frame);
        latches.unlatch(frame);
        supply.add(frame);
    }

    /** Frees a page unread, unless it is in a frame. The caller has latched its parent, and removes the swip. */
    public boolean tryFreeUnloaded(long pageId) {
        boolean unloaded = !faults.isLoaded(pageId);
        if (unloaded) {
            store.free(pageId, writeBack.epoch());
        }
        return unloaded;
    }

    /** Notes that swips have moved into a latched page. */
    public void adoptChildren(int frame) {
        for (int child = children.count(frame) - 1; child >= 0; child--) {
            long swip = frames.swip(frame, children.offset(frame, child));
            if (Swip.isSwizzled(swip)) {
                frames.setParent(Swip.frame(swip), frame);
            }
        }
    }

    /** Makes a place for the swip of a root page, or for {@link Swip#NONE}. */
    public Anchor newAnchor(long rootPageId) {
        anchorLock.lock();
        try {
            Anchor anchor = spareAnchors.isEmpty() ? unusedAnchor() : spareAnchors.pop();
            latches.latch(anchor.frame());
            frames.setSwip(anchor.frame(), anchor.offset(), rootPageId);
            latches.unlatch(anchor.frame());
            return anchor;
        } finally {
            anchorLock.unlock();
        }
    }

    /** Takes back an anchor that holds no swizzled swip, and that nobody will look at again. */
    public void freeAnchor(Anchor anchor) {
        anchorLock.lock();
        try {
            spareAnchors.push(anchor);
        } finally {
            anchorLock.unlock();
        }
    }

    private Anchor unusedAnchor() {
        Anchor anchor = nextAnchor.offset() < Frames.PAGE_BYTES ? nextAnchor : new Anchor(newAnchorFrame(), 0);
        nextAnchor = new Anchor(anchor.frame(), anchor.offset() + Swip.BYTES);
        return anchor;
    }

    private int newAnchorFrame() {
        int frame = takeFrame();
        latches.latch(frame);
        frames.memory(frame)
                .asSlice(Frames.pageOffset(frame), Frames.PAGE_BYTES)
                .fill((byte) 0);
        frames.setPageId(frame, Swip.NONE);
        supply.occupy(frame, Role.FIXED);
        frames.setState(frame, FrameState.SWIZZLED);
        latches.unlatch(frame);
        return frame;
    }

    /** The id of the page at an anchor, or {@link Swip#NONE}. */
    public long pageIdAt(Anchor anchor) {
        latches.latch(anchor.frame());
        long swip = frames.swip(anchor.frame(), anchor.offset());
        long pageId = Swip.isSwizzled(swip) ? frames.pageId(Swip.frame(swip)) : swip;
        latches.unlatchUnchanged(anchor.frame());
        return pageId;
    }

    /** Ends the epoch and returns its number. The gate is shut, and the epoch before it is published. */
    public long endEpoch() {
        return writeBack.endEpoch();
    }

    /** Hands the page store every image that the ended epoch still owes it. Changes go on meanwhile. */
    public void stageEndedEpoch() {
        stageEndedEpoch(() -> {});
    }

    /** The same, and {@code pace} is run after each page, under no latch. */
    public void stageEndedEpoch(Runnable pace) {
        writeBack.cleanEndedEpoch(pace);
    }

    /**
     * Changes the number of frames while the pool is in use; for one thread at a time. Growing cannot fail. If shrinking
     * does, or {@code poll} throws, the caller must grow it again.
     */
    public void resize(int frameCount, Runnable poll) {
        if (frameCount < MIN_FRAMES) {
            throw new IllegalArgumentException("a pool of " + frameCount + " frames is too small");
        }
        int oldLimit = frames.limit();
        supply.resize(frameCount);
        evictor.resize();
        if (frames.limit() > oldLimit) {
            table.resize();
        } else {
            int end = Math.min(oldLimit, frames.count());
            moveLock.lock();
            try {
                new Evacuator(this, supply, children, writeBack, evictor).evacuate(frames.limit(), end, poll);
            } finally {
                moveLock.unlock();
            }
        }
    }

    /** Frees the frames of a space, other than 0, that nobody uses. Changes that no checkpoint has taken are lost. */
    public void dropSpace(int space) {
        moveLock.lock();
        try {
            evictor.dropSpace(space);
        } finally {
            moveLock.unlock();
        }
    }

    /** How many frames hold pages. */
    public int resident() {
        return Arrays.stream(Role.values()).mapToInt(supply::resident).sum();
    }

    /** How many frames hold pages of this residency. Anchors count as volatile. */
    public int resident(Residency residency) {
        int leaves = supply.resident(Role.of(residency, false));
        return residency == Residency.COLD ? leaves + residentColdInner() : leaves;
    }

    public int residentColdInner() {
        return supply.resident(Role.COLD_INNER);
    }

    /** How many cold pages were read for lookups and changes, as opposed to scans. */
    public long pointFaults() {
        return faults.pointFaults();
    }

    /** How many pages have changes that the page store has yet to get. */
    public long dirtyPages() {
        return writeBack.dirtyPages();
    }

    /** How often a clean or new page has become dirty. */
    public long dirtyings() {
        return writeBack.dirtyings();
    }

    public long evictions() {
        return evictor.evictions();
    }

    /** Frees the pool's memory and writes nothing. Nobody may be using it. */
    @Override
    public void close() {
        readAhead.close();
        frames.close();
    }
}
