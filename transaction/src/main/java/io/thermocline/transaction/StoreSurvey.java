package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.hot.RowStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/** Looks at a store's newest rows for a planner: at all of them if that takes no more reads than a sample would. */
final class StoreSurvey {
    private static final int PICKS_PER_ESTIMATE = 32;

    /** A pick may find a deleted row, a large value, or a row that it has found before. */
    private static final int PICKS_PER_SAMPLED_ROW = 4;

    private record Row(byte[] key, byte[] value) {}

    private final Store store;
    private final RowAccess access;
    private final ValueBuffer row;
    private final RandomGenerator random;

    StoreSurvey(Store store, RowAccess access, RandomGenerator random) {
        this.store = store;
        this.access = access;
        this.row = access.row();
        this.random = random;
    }

    long estimateRows() {
        long pages = store.rowPages();
        long rows = 0;
        if (pages <= PICKS_PER_ESTIMATE) {
            for (RowCursor cursor = scan(); cursor.next(); ) {
                cursor.readRow(row);
                rows += RowVersion.isDeleted(row) ? 0 : 1;
            }
            return rows;
        }
        for (int i = 0; i < PICKS_PER_ESTIMATE; i++) {
            RowStore.Pick pick = store.rows.pick(access, random);
            rows += pick == null || RowVersion.isDeleted(row) ? 0 : pick.weight();
        }
        return rows * pages / PICKS_PER_ESTIMATE;
    }

    void sample(int count, BiConsumer<byte[], byte[]> rows) {
        if (store.rowPages() <= 2L * count) {
            sampleByScan(count).forEach(sampled -> rows.accept(sampled.key(), sampled.value()));
            return;
        }
        Set<ByteBuffer> keys = new HashSet<>();
        for (long i = 0; i < (long) PICKS_PER_SAMPLED_ROW * count && keys.size() < count; i++) {
            RowStore.Pick pick = store.rows.pick(access, random);
            if (pick != null
                    && hasInlineValue()
                    && keys.add(ByteBuffer.wrap(pick.key().clone()))) {
                rows.accept(pick.key(), RowVersion.inlineValue(row));
            }
        }
    }

    /** Reservoir sampling. */
    private List<Row> sampleByScan(int count) {
        List<Row> reservoir = new ArrayList<>();
        long seen = 0;
        for (RowCursor cursor = scan(); cursor.next(); ) {
            cursor.readRow(row);
            if (hasInlineValue()) {
                long place = seen < count ? seen : random.nextLong(seen + 1);
                if (seen++ < count) {
                    reservoir.add(new Row(cursor.key(), RowVersion.inlineValue(row)));
                } else if (place < count) {
                    reservoir.set((int) place, new Row(cursor.key(), RowVersion.inlineValue(row)));
                }
            }
        }
        return reservoir;
    }

    private boolean hasInlineValue() {
        return !RowVersion.isDeleted(row) && !RowVersion.isLarge(row);
    }

    private RowCursor scan() {
        return store.rows.scan(access, null, null, false);
    }
}
