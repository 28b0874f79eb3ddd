package io.thermocline.hot;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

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
    private final MemorySegment counters;
    private final long lines;
    private final long agingPeriod;
    private final LongAdder added = new LongAdder();

    HeatSketch(long bytes) {
        this.lines = Math.max(1, bytes / LINE_BYTES);
        this.counters = arena.allocate(lines * LINE_BYTES, LINE_BYTES);
        // Longer remembers rarer rows, but fills the counters with the noise of rows seen once.
        this.agingPeriod = lines * LINE_BYTES;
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
        long line = line(hash);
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
            long line = line(hash);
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
        if (added.sum() >= agingPeriod) {
            age();
        }
    }

    void age() {
        added.reset();
        for (long at = 0; at < counters.byteSize(); at += Long.BYTES) {
            counters.set(JAVA_LONG, at, counters.get(JAVA_LONG, at) >>> 1 & 0x7777777777777777L);
        }
    }

    private long line(long hash) {
        return Math.unsignedMultiplyHigh(hash & LINE_BITS, lines) * LINE_BYTES;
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
