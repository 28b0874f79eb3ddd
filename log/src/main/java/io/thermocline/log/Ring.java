package io.thermocline.log;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The records between their reservation and their way to the disk. Many threads put records in, without a lock; one at
 * a time takes them out.
 *
 * <p>One compare-and-set hands out both a position and a commit number, because one word holds the low bits of each.
 * The high bits follow from the {@link #drained} point, which is never more than a ring's length behind.
 *
 * <pre>
 * bit  63      no more reservations
 * bits 40..62  number of the last commit
 * bits  0..39  end of the last reservation
 * </pre>
 *
 * <p>Free space is all zeros. A record's first byte is never zero, and is stored last. So the reader finds the filled
 * records by walking from one to the next, and those who fill share no counter and never wait for one another.
 */
final class Ring {
    static final long NO_ROOM = -1;
    static final long STOPPED = -2;

    private static final int POSITION_BITS = 40;
    private static final long POSITION_MASK = (1L << POSITION_BITS) - 1;
    private static final long COMMIT_MASK = (1L << 23) - 1;
    private static final long STOP_BIT = Long.MIN_VALUE;
    private static final VarHandle BYTE = JAVA_BYTE.varHandle();

    private final MemorySegment memory;
    private final long capacity;
    private final int stretchShift;
    private final AtomicLong reserved;
    private final byte[] frame = new byte[RecordHeader.FRAME_BYTES];

    /** Where the records begin that are still in the ring. */
    private volatile LogPoint drained;

    /** Takes zeroed {@code memory}. */
    Ring(MemorySegment memory, LogPoint start) {
        this.memory = memory;
        this.capacity = memory.byteSize();
        this.stretchShift = Long.numberOfTrailingZeros(Long.highestOneBit(capacity / 3));
        this.reserved = new AtomicLong(pack(start.position(), start.commitNumber()));
        this.drained = start;
    }

    private static long pack(long position, long commitNumber) {
        return (commitNumber & COMMIT_MASK) << POSITION_BITS | (position & POSITION_MASK);
    }

    // The base must be read before the word, so that it is not ahead of it.
    private static long positionOf(LogPoint base, long word) {
        return base.position() + ((word - base.position()) & POSITION_MASK);
    }

    private static long commitNumberOf(LogPoint base, long word) {
        return base.commitNumber() + (((word >>> POSITION_BITS) - base.commitNumber()) & COMMIT_MASK);
    }

    /** Returns the end of the record reserved for {@code redo}, or {@link #NO_ROOM} or {@link #STOPPED}. */
    long tryReserve(RedoBuffer redo, boolean isCommit, long transactionId) {
        int recordBytes = redo.sizeOfRecord(isCommit, transactionId);
        while (true) {
            LogPoint base = drained;
            long word = reserved.get();
            if ((word & STOP_BIT) != 0) {
                return STOPPED;
            }
            long position = positionOf(base, word);
            long end = position + recordBytes;
            if (end - base.position() > capacity) {
                return NO_ROOM;
            }
            long commitNumber = commitNumberOf(base, word) + (isCommit ? 1 : 0);
            if (reserved.compareAndSet(word, pack(end, commitNumber))) {
                redo.reserved(position, recordBytes, isCommit, transactionId, commitNumber);
                return end;
            }
        }
    }

    /** Copies a record in. Returns true a few times in each lap of the ring, when a write is worth its cost. */
    boolean fill(long position, byte[] record, int offset, int length) {
        long at = position % capacity;
        int beforeWrap = (int) Math.min(length, capacity - at);
        MemorySegment.copy(record, offset + 1, memory, JAVA_BYTE, at + 1, beforeWrap - 1);
        if (beforeWrap < length) {
            MemorySegment.copy(record, offset + beforeWrap, memory, JAVA_BYTE, 0, length - beforeWrap);
        }
        BYTE.setRelease(memory, at, record[offset]);
        return position >>> stretchShift != (position + length) >>> stretchShift;
    }

    void stop() {
        reserved.updateAndGet(word -> word | STOP_BIT);
    }

    /** Exact only while nobody reserves. */
    LogPoint end() {
        LogPoint base = drained;
        long word = reserved.get();
        return new LogPoint(positionOf(base, word), commitNumberOf(base, word));
    }

    long endPosition() {
        return positionOf(drained, reserved.get());
    }

    long drainedPosition() {
        return drained.position();
    }

    boolean hasRoomForAnyRecord() {
        return endPosition() - drainedPosition() + RecordHeader.MAX_RECORD_BYTES <= capacity;
    }

    // The rest is for the one thread that takes records out.

    /** The end of the unbroken run of filled records that start below {@code limit}, which is reserved already. */
    LogPoint filledBelow(long limit) {
        long position = drained.position();
        long commitNumber = drained.commitNumber();
        while (position < limit && isFilled(position)) {
            copy(position, frame, 0, frame.length);
            position += RecordHeader.recordBytes(frame);
            commitNumber += RecordHeader.isCommit(frame) ? 1 : 0;
        }
        return new LogPoint(position, commitNumber);
    }

    boolean isFilled(long position) {
        return (byte) BYTE.getAcquire(memory, position % capacity) != 0;
    }

    void copy(long position, byte[] target, int offset, int length) {
        long at = position % capacity;
        int beforeWrap = (int) Math.min(length, capacity - at);
        MemorySegment.copy(memory, JAVA_BYTE, at, target, offset, beforeWrap);
        if (beforeWrap < length) {
            MemorySegment.copy(memory, JAVA_BYTE, 0, target, offset + beforeWrap, length - beforeWrap);
        }
    }

    /** Frees the space below a result of {@link #filledBelow}. */
    void drainTo(LogPoint point) {
        long at = drained.position() % capacity;
        long length = point.position() - drained.position();
        long beforeWrap = Math.min(length, capacity - at);
        memory.asSlice(at, beforeWrap).fill((byte) 0);
        memory.asSlice(0, length - beforeWrap).fill((byte) 0);
        drained = point;
    }
}
