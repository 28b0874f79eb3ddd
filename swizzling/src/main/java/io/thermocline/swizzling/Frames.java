package io.thermocline.swizzling;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.util.Objects.requireNonNullElse;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The pool's native memory: numbered frames, each a header and room for one page. It is allocated in chunks as frames
 * are first used. A chunk holds its frames' headers, then their pages, then a margin.
 *
 * <pre>
 * header   0  long  latch word, see {@link Latches}
 *          8  long  page id
 *         16  int   frame of the parent, while swizzled
 *         20  int   next frame in a hash chain or the free list
 *         24  byte  state
 *         25  byte  role
 *         26  byte  dirty mark
 *         28  int   cooling ticket
 * </pre>
 *
 * The meaning of the last four is the buffer manager's.
 *
 * <p>The capacity can change. No chunk is ever freed or moved, and headers outlive the {@linkplain #release release} of
 * their pages, so a reader with an old frame number merely fails to validate. The chunk in which the first capacity
 * ends is no larger than that needs; the numbers that it lacks are skipped if the pool grows.
 */
public final class Frames implements AutoCloseable {
    public static final int NONE = -1;
    public static final int PAGE_BYTES = 4096;

    private static final int HEADER_BYTES = 32;
    public static final int FRAME_BYTES = HEADER_BYTES + PAGE_BYTES;

    /** An optimistic reader that meets garbage may run this far past its page before it notices. */
    public static final int MARGIN_BYTES = 3 * PAGE_BYTES;

    private static final int CHUNK_SHIFT = 10;
    public static final int CHUNK_FRAMES = 1 << CHUNK_SHIFT;
    private static final long PAGES_OFFSET = (long) CHUNK_FRAMES * HEADER_BYTES;

    /** The processor's cache of addresses reaches this many chunks in small pages, and a small pool is spared the rounding. */
    private static final int CHUNKS_IN_SMALL_PAGES = 4;

    private static final int CHUNKS_RESERVED_AT_ONCE = 64;

    private static final int PAGE_ID = 8;
    private static final int PARENT = 16;
    private static final int NEXT = 20;
    private static final int STATE = 24;
    private static final int ROLE = 25;
    private static final int DIRTY_MARK = 26;
    private static final int TICKET = 28;
    private static final VarHandle BYTE = JAVA_BYTE.varHandle();

    private final Arena arena = Arena.ofShared();
    private final int gapStart;
    private final int gapEnd;
    private volatile MemorySegment[] chunks;
    private volatile int capacity;
    private volatile int count;
    /** Addresses for the next chunks. */
    private MemorySegment reserved = MemorySegment.NULL;

    public Frames(int capacity) {
        this.capacity = capacity;
        this.gapStart = capacity;
        this.gapEnd = Math.ceilDiv(capacity, CHUNK_FRAMES) * CHUNK_FRAMES;
        this.chunks = new MemorySegment[Math.ceilDiv(capacity, CHUNK_FRAMES)];
    }

    public int capacity() {
        return capacity;
    }

    /** Sets how many frames may be used. Those from {@link #limit} on are then for the caller to empty. */
    public synchronized void setCapacity(int frames) {
        int chunksNeeded = Math.ceilDiv(limitFor(frames), CHUNK_FRAMES);
        if (chunksNeeded > chunks.length) {
            chunks = Arrays.copyOf(chunks, chunksNeeded);
        }
        capacity = frames;
    }

    /** The frames within the capacity have numbers below this. */
    public int limit() {
        return limitFor(capacity);
    }

    private int limitFor(int frames) {
        return frames <= gapStart ? frames : frames + gapEnd - gapStart;
    }

    /** Whether a number below {@link #count} has a page. One that was skipped has only a header, of zeros. */
    public boolean exists(int frame) {
        return frame < gapStart || frame >= gapEnd;
    }

    /** The frames that were ever handed out have numbers below this. */
    public int count() {
        return count;
    }

    /** Hands out a zeroed frame that was never used, or {@link #NONE}. */
    public synchronized int grow() {
        int frame = count == gapStart ? gapEnd : count;
        if (frame >= limit()) {
            return NONE;
        }
        if (frame % CHUNK_FRAMES == 0) {
            long pages = frame < gapStart ? Math.min(CHUNK_FRAMES, gapStart - frame) : CHUNK_FRAMES;
            chunks[frame >>> CHUNK_SHIFT] =
                    allocate(frame >>> CHUNK_SHIFT, PAGES_OFFSET + pages * PAGE_BYTES + MARGIN_BYTES);
            if (limit() < frame + pages) {
                release(limit(), frame + (int) pages);
            }
        }
        count = frame + 1;
        return frame;
    }

    private MemorySegment allocate(int chunk, long bytes) {
        if (chunk >= CHUNKS_IN_SMALL_PAGES && reserved.byteSize() < bytes) {
            long wanted = bytes * Math.min(CHUNKS_RESERVED_AT_ONCE, chunks.length - chunk);
            reserved = requireNonNullElse(VirtualMemory.reserveHuge(arena, wanted), MemorySegment.NULL);
        }
        if (reserved.byteSize() < bytes) {
            return arena.allocate(bytes, PAGE_BYTES);
        }
        MemorySegment memory = reserved.asSlice(0, bytes);
        reserved = reserved.asSlice(bytes);
        return memory;
    }

    /** Gives the memory of a range of unused frames' pages back to the operating system, until they are next written. */
    public void release(int from, int to) {
        int frame = from;
        while (frame < to) {
            int chunkEnd = (frame | (CHUNK_FRAMES - 1)) + 1;
            MemorySegment rest = memory(frame).asSlice(pageOffset(frame));
            VirtualMemory.release(to < chunkEnd ? rest.asSlice(0, (long) (to - frame) * PAGE_BYTES) : rest);
            frame = chunkEnd;
        }
    }

    /** The memory in which the frame's page lies, at {@link #pageOffset}. */
    public MemorySegment memory(int frame) {
        return chunks[frame >>> CHUNK_SHIFT];
    }

    public static long pageOffset(int frame) {
        return PAGES_OFFSET + (long) (frame & (CHUNK_FRAMES - 1)) * PAGE_BYTES;
    }

    static long headerOffset(int frame) {
        return (long) (frame & (CHUNK_FRAMES - 1)) * HEADER_BYTES;
    }

    public long swip(int frame, int offsetInPage) {
        return Swip.read(memory(frame), pageOffset(frame) + offsetInPage);
    }

    public void setSwip(int frame, int offsetInPage, long swip) {
        Swip.write(memory(frame), pageOffset(frame) + offsetInPage, swip);
    }

    public long pageId(int frame) {
        return memory(frame).get(JAVA_LONG, headerOffset(frame) + PAGE_ID);
    }

    public void setPageId(int frame, long pageId) {
        memory(frame).set(JAVA_LONG, headerOffset(frame) + PAGE_ID, pageId);
    }

    public int parent(int frame) {
        return memory(frame).get(JAVA_INT, headerOffset(frame) + PARENT);
    }

    public void setParent(int frame, int parent) {
        memory(frame).set(JAVA_INT, headerOffset(frame) + PARENT, parent);
    }

    public int next(int frame) {
        return memory(frame).get(JAVA_INT, headerOffset(frame) + NEXT);
    }

    public void setNext(int frame, int next) {
        memory(frame).set(JAVA_INT, headerOffset(frame) + NEXT, next);
    }

    public int ticket(int frame) {
        return memory(frame).get(JAVA_INT, headerOffset(frame) + TICKET);
    }

    public void nextTicket(int frame) {
        memory(frame).set(JAVA_INT, headerOffset(frame) + TICKET, ticket(frame) + 1);
    }

    public int state(int frame) {
        return flag(frame, STATE);
    }

    public void setState(int frame, int state) {
        setFlag(frame, STATE, state);
    }

    public int role(int frame) {
        return flag(frame, ROLE);
    }

    public void setRole(int frame, int role) {
        setFlag(frame, ROLE, role);
    }

    public int dirtyMark(int frame) {
        return flag(frame, DIRTY_MARK);
    }

    public void setDirtyMark(int frame, int mark) {
        setFlag(frame, DIRTY_MARK, mark);
    }

    // Ordered, because eviction and checkpoints look at these before they latch the frame.
    private int flag(int frame, int field) {
        return (byte) BYTE.getAcquire(memory(frame), headerOffset(frame) + field);
    }

    private void setFlag(int frame, int field, int value) {
        BYTE.setRelease(memory(frame), headerOffset(frame) + field, (byte) value);
    }

    @Override
    public void close() {
        arena.close();
    }
}
