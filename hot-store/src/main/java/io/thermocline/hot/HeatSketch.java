package io.thermocline.hot;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.thermocline.swizzling.VirtualMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.LongAdder;

/**
 * How often each row was accessed lately, hot or cold, in a fixed amount of memory: a count-min sketch of 4-bit
 * counters that are all halved from time to time. A row's four counters share a cache line. Threads update it without
 * synchronisation; a lost update only blurs an estimate.
 */
final class HeatSketch implements AutoCloseable {
    static final int MAX_HEAT = 15;

    private static final int LINE_BYTES = 64;
    private static final int COUNTERS_PER_ROW = 4;
    /** The top 32 bits of a hash choose the line, and the 20 below them the counters. */
    private static final long LINE_BITS = -1L << 32;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final Arena arena = Arena.ofShared();
    private final LongAdder added = new LongAdder();
    private MemorySegment allocated;

    /** The part of that which is in use. */
    private volatile MemorySegment current;

    HeatSketch(long bytes) {
        this.allocated = arena.allocate(wholeLines(bytes), LINE_BYTES);
        this.current = allocated;
    }

    private static long wholeLines(long bytes) {
        return Math.max(1, bytes / LINE_BYTES) * LINE_BYTES;
    }

    /** Starts afresh if the size differs, and returns whether it did. The old memory may still be read and written. */
    boolean resize(long bytes) {
        long size = wholeLines(bytes);
        if (size == current.byteSize()) {
            return false;
        }
        MemorySegment old = allocated;
        allocated = size > old.byteSize() ? arena.allocate(size, LINE_BYTES) : old;
        current = allocated.asSlice(0, size).fill((byte) 0);
        added.reset();
        VirtualMemory.release(size > old.byteSize() ? old : old.asSlice(size));
        return true;
    }

    static long hash(long seed, byte[] bytes, int offset, int length) {
        long hash = mix(seed << 32 | length);
        int at = offset;
        int end = offset + length;
        for (; at + Long.BYTES <= end; at += Long.BYTES) {
            hash = mix(hash ^ (long) WORD.get(bytes, at));
        }
        long rest = 0;
        for (; at < end; at++) {
            rest = rest << 8 | (bytes[at] & 0xFF);
        }
        return mix(hash ^ rest);
    }

    private static long mix(long bits) {
        long mixed = (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
        return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
    }

    int heat(long hash) {
        MemorySegment counters = current;
        long line = line(counters, hash);
        int heat = MAX_HEAT;
        for (int i = 0; i < COUNTERS_PER_ROW; i++) {
            int counter = counter(hash, i);
            heat = Math.min(heat, counters.get(JAVA_BYTE, line + counter / 2) >> shift(counter) & MAX_HEAT);
        }
        return heat;
    }

    /** Counts accesses and returns the new heat. Only counters below that are raised, which spares other rows. */
    int add(long hash, int accesses) {
        int before = heat(hash);
        int heat = Math.min(MAX_HEAT, before + accesses);
        if (heat > before) {
            MemorySegment counters = current;
            long line = line(counters, hash);
            for (int i = 0; i < COUNTERS_PER_ROW; i++) {
                int counter = counter(hash, i);
                int pair = counters.get(JAVA_BYTE, line + counter / 2);
                int lack = Math.max(0, heat - (pair >> shift(counter) & MAX_HEAT));
                counters.set(JAVA_BYTE, line + counter / 2, (byte) (pair + (lack << shift(counter))));
            }
            added.add(heat - before);
        }
        return heat;
    }

    /** Halves all counters, if enough has been added since the last time. */
    void ageIfDue() {
        // A longer period remembers rarer rows, but fills the counters with the noise of rows seen once.
        if (added.sum() >= 2 * current.byteSize()) {
            age();
        }
    }

    void age() {
        added.reset();
        MemorySegment counters = current;
        for (long at = 0; at < counters.byteSize(); at += Long.BYTES) {
            counters.set(JAVA_LONG, at, counters.get(JAVA_LONG, at) >>> 1 & 0x7777777777777777L);
        }
    }

    private static long line(MemorySegment counters, long hash) {
        return Math.unsignedMultiplyHigh(hash & LINE_BITS, counters.byteSize() / LINE_BYTES) * LINE_BYTES;
    }

    /** One of the 32 counters in the line's {@code i}-th quarter. */
    private static int counter(long hash, int i) {
        return 32 * i + ((int) (hash >>> (12 + 5 * i)) & 31);
    }

    private static int shift(int counter) {
        return 4 * (counter & 1);
    }

    @Override
    public void close() {
        arena.close();
    }
}
