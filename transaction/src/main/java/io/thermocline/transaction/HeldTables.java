package io.thermocline.transaction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The table locks of one slot's transaction, in the order taken. Only that transaction changes them; anyone may look. */
final class HeldTables {
    /** An object, then the bit of its mode. An entry never moves, so a reader misses none that is held throughout. */
    private volatile long[] entries = new long[8];

    private volatile int count;

    int count() {
        return count;
    }

    long object(int index) {
        return entries[2 * index];
    }

    int modeBit(int index) {
        return (int) entries[2 * index + 1];
    }

    /** Stops at the first match, so a lock that was taken early is found at once however many follow. */
    boolean holds(long object, TableLock mode) {
        long[] held = entries;
        for (int i = 0, end = 2 * count; i < end; i += 2) {
            if (held[i] == object && held[i + 1] == mode.bit()) {
                return true;
            }
        }
        return false;
    }

    /** The bits of the modes in which the object is held. */
    int modesOf(long object) {
        int modes = 0;
        int end = 2 * count;
        long[] held = entries;
        for (int i = 0; i < end; i += 2) {
            modes |= held[i] == object ? (int) held[i + 1] : 0;
        }
        return modes;
    }

    List<Activity.Lock> list() {
        int end = count;
        long[] held = entries;
        return IntStream.range(0, end)
                .mapToObj(i ->
                        new Activity.Lock(held[2 * i], TableLock.values()[Long.numberOfTrailingZeros(held[2 * i + 1])]))
                .toList();
    }

    void add(long object, TableLock mode) {
        int index = count;
        long[] held = entries;
        if (2 * index == held.length) {
            held = Arrays.copyOf(held, 2 * held.length);
            entries = held;
        }
        held[2 * index] = object;
        held[2 * index + 1] = mode.bit();
        count = index + 1;
    }

    void truncate(int newCount) {
        count = newCount;
    }
}
