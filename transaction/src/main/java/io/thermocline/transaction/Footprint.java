package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A set of key ranges in any number of stores. It is exact while it is small. Beyond its limit it closes the narrowest
 * gaps between its ranges, so it may come to hold keys that were never added, but none outside a store's first and last.
 *
 * <p>A range excludes its end, and an end of null is open. The arrays are kept, and must not change.
 */
final class Footprint {
    static final byte[] LOWEST_KEY = {};
    static final int MAX_BYTES = 512 * 1024;

    /** A tree node and two array headers. */
    private static final int RANGE_OVERHEAD_BYTES = 80;

    private static final int STORE_OVERHEAD_BYTES = 112;

    /** The keys between two ranges. They are narrow if their bounds agree far, and then differ little. */
    private record Gap(int store, byte[] from, byte[] to) {
        int narrowness() {
            int agreed = Arrays.mismatch(from, to);
            int low = agreed < from.length ? from[agreed] & 0xFF : 0;
            return (agreed << Byte.SIZE) - ((to[agreed] & 0xFF) - low);
        }
    }

    /** For each store, from start to end. No two ranges touch. */
    private final Map<Integer, NavigableMap<byte[], byte @Nullable []>> stores = new HashMap<>();

    private long bytes;
    private long limitBytes = MAX_BYTES;

    /** The least key that is greater than this one. */
    static byte[] after(byte[] key) {
        return Arrays.copyOf(key, key.length + 1);
    }

    boolean isEmpty() {
        return stores.isEmpty();
    }

    /** About how much heap it takes. */
    long bytes() {
        return bytes + (long) stores.size() * STORE_OVERHEAD_BYTES;
    }

    void add(int store, byte[] from, byte @Nullable [] to) {
        if (isBelow(from, to)) {
            merge(store, from, to);
            if (bytes > limitBytes) {
                coarsen();
            }
        }
    }

    void addAll(Footprint other) {
        other.stores.forEach((store, ranges) -> ranges.forEach((from, to) -> add(store, from, to)));
    }

    private void merge(int store, byte[] from, byte @Nullable [] to) {
        var ranges = stores.computeIfAbsent(store, _ -> new TreeMap<>(Arrays::compareUnsigned));
        byte[] start = from;
        byte[] end = to;
        for (var last = to == null ? ranges.lastEntry() : ranges.floorEntry(to);
                last != null && !isBeyond(from, last.getValue());
                last = ranges.lowerEntry(last.getKey())) {
            start = isBelow(start, last.getKey()) ? start : last.getKey();
            end = end != null && isBelow(end, last.getValue()) ? last.getValue() : end;
            ranges.remove(last.getKey());
            bytes -= bytesOf(last.getKey(), last.getValue());
        }
        ranges.put(start, end);
        bytes += bytesOf(start, end);
    }

    private void coarsen() {
        List<Gap> gaps = new ArrayList<>();
        stores.forEach((store, ranges) -> ranges.forEach((from, to) -> {
            byte[] next = ranges.higherKey(from);
            if (next != null) {
                gaps.add(new Gap(store, requireNonNull(to), next));
            }
        }));
        gaps.sort(Comparator.comparingInt(Gap::narrowness).reversed());
        for (int i = 0; i < gaps.size() && bytes > MAX_BYTES / 2; i++) {
            merge(gaps.get(i).store(), gaps.get(i).from(), gaps.get(i).to());
        }
        // Each store keeps a range, so very many stores need more.
        limitBytes = Math.max(MAX_BYTES, 2 * bytes);
    }

    boolean hasKeysInAny(IntPredicate store) {
        return stores.keySet().stream().anyMatch(store::test);
    }

    boolean contains(int store, byte[] key) {
        return overlaps(store, key, after(key));
    }

    boolean overlaps(Footprint other) {
        if (other.bytes < bytes) {
            return other.overlaps(this);
        }
        for (var store : stores.entrySet()) {
            for (var range : store.getValue().entrySet()) {
                if (other.overlaps(store.getKey(), range.getKey(), range.getValue())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean overlaps(int store, byte[] from, byte @Nullable [] to) {
        var ranges = stores.get(store);
        var last = ranges == null ? null : to == null ? ranges.lastEntry() : ranges.lowerEntry(to);
        return last != null && isBelow(from, last.getValue());
    }

    private static boolean isBelow(byte[] key, byte @Nullable [] end) {
        return end == null || Arrays.compareUnsigned(key, end) < 0;
    }

    private static boolean isBeyond(byte[] key, byte @Nullable [] end) {
        return end != null && Arrays.compareUnsigned(key, end) > 0;
    }

    private static int bytesOf(byte[] from, byte @Nullable [] to) {
        return RANGE_OVERHEAD_BYTES + from.length + (to == null ? 0 : to.length);
    }
}
