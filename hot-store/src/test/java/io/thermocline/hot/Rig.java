package io.thermocline.hot;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.NodeFormat;
import io.thermocline.btree.TreeState;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.buffer.MemoryPageStore;
import io.thermocline.buffer.Residency;
import io.thermocline.io.ManualScheduler;
import java.nio.ByteBuffer;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A tiered store of numbered rows on a small pool, with background jobs that run only when told to. */
final class Rig implements AutoCloseable {
    private static final RowTrimmer NO_HEADERS = new RowTrimmer() {
        @Override
        public void refresh() {}

        @Override
        public boolean mayTrim(byte first) {
            return false;
        }

        @Override
        public int headerBytes(byte first) {
            return 0;
        }

        @Override
        public int trim(byte[] value) {
            return 0;
        }
    };

    final MemoryPageStore pages = new MemoryPageStore();
    final ManualScheduler scheduler = new ManualScheduler();
    final BufferPool pool;
    final HotTier tier;
    final TieredStore store;
    final RowAccess access;

    Rig(int frames) {
        pool = new BufferPool(frames, new NodeFormat(), pages, 1, scheduler);
        tier = new HotTier(pool, frames * 96L, NO_HEADERS);
        tier.start(scheduler);
        store = tier.open(1, tree(Residency.HOT), tree(Residency.COLD), null);
        access = new RowAccess(pool);
    }

    private BTree tree(Residency residency) {
        return new BTree(pool, 1, residency, TreeState.EMPTY, change -> {});
    }

    static byte[] key(int number) {
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    static ValueBuffer row(int version) {
        ValueBuffer row = new ValueBuffer();
        ByteBuffer.wrap(row.reset(121)).putInt(1, version);
        return row;
    }

    static int version(ValueBuffer row) {
        return ByteBuffer.wrap(row.bytes()).getInt(1);
    }

    void put(RowAccess own, int number, int version) {
        int attempt = 0;
        do {
            store.locate(own, key(number));
            store.touch(own, key(number));
        } while (!store.tryPut(own, key(number), row(version), attempt++, () -> {}));
    }

    void remove(RowAccess own, int number) {
        int attempt = 0;
        while (store.locate(own, key(number)) && !store.tryRemove(own, key(number), attempt, () -> {})) {
            attempt++;
        }
    }

    /** The row's version, or null. */
    Integer read(RowAccess own, int number) {
        return store.read(own, key(number)) ? version(own.row()) : null;
    }

    /** Puts rows of version 0 straight through to the cold tree. */
    void loadCold(int count) {
        for (int number = 0; number < count; number++) {
            put(access, number, 0);
            store.demote(access, key(number));
        }
    }

    boolean isHot(int number) {
        return store.hot.find(new Leaf(pool), key(number), Intent.READ, new ValueBuffer());
    }

    static NavigableMap<Integer, Integer> drain(RowCursor cursor, int limit, boolean descending) {
        NavigableMap<Integer, Integer> rows = new TreeMap<>();
        ValueBuffer row = new ValueBuffer();
        while (rows.size() < limit && cursor.next()) {
            int number = (int) ByteBuffer.wrap(cursor.key()).getLong();
            assertThat(descending ? rows.floorKey(number) : rows.ceilingKey(number))
                    .as("out of order")
                    .isNull();
            cursor.readRow(row);
            rows.put(number, version(row));
        }
        return rows;
    }

    @Override
    public void close() {
        tier.close();
        pool.close();
    }
}
