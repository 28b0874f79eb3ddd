package io.thermocline.sql.function;

import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the latest result for each of a few hash slots, so that a constant pattern is compiled once, or a common
 * call resolved once, and then found without a lock.
 */
final class Recent<K, V> {
    private static final int SLOTS = 64;

    private final AtomicReferenceArray<Map.@Nullable Entry<K, V>> slots = new AtomicReferenceArray<>(SLOTS);
    private final Function<K, V> compute;

    Recent(Function<K, V> compute) {
        this.compute = compute;
    }

    V get(K key) {
        int slot = Math.floorMod(key.hashCode(), SLOTS);
        Map.Entry<K, V> entry = slots.get(slot);
        if (entry == null || !entry.getKey().equals(key)) {
            entry = Map.entry(key, compute.apply(key));
            slots.set(slot, entry);
        }
        return entry.getValue();
    }
}
