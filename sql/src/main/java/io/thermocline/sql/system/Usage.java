package io.thermocline.sql.system;

import io.thermocline.sql.schema.Layout;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Stores;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The size and heat of some stores together. */
record Usage(long pages, long hotPages, long reads, long writes, long misses) {
    /** Nothing is locked, so a store may have been dropped since its table was looked up. It then counts as empty. */
    static Usage of(Stores stores, List<Integer> ids) {
        List<Store> found = ids.stream()
                .filter(id -> id != Layout.UNBUILT)
                .flatMap(id -> Stream.ofNullable(stores.find(id)))
                .toList();
        return new Usage(
                sum(found, Store::pages),
                sum(found, Store::hotPages),
                sum(found, store -> store.heat().reads()),
                sum(found, store -> store.heat().writes()),
                sum(found, store -> store.heat().misses()));
    }

    private static long sum(List<Store> stores, ToLongFunction<Store> figure) {
        return stores.stream().mapToLong(figure).sum();
    }

    long bytes() {
        return pages * Frames.PAGE_BYTES;
    }

    Facts addTo(Facts row) {
        return row.withPages("hot_bytes", hotPages)
                .withPages("cold_bytes", Math.max(0, pages - hotPages))
                .with("reads", reads)
                .with("writes", writes)
                .with("misses", misses);
    }
}
