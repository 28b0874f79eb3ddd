package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.TreeState;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.hot.HotTier;
import io.thermocline.hot.PlainStore;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.hot.RowStore;
import io.thermocline.hot.RowStoreState;
import io.thermocline.hot.RowTrimmer;
import io.thermocline.io.DamageException;
import io.thermocline.io.Job;
import io.thermocline.log.RedoBuffer;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** All stores by id, and the pages that they take. */
public final class Stores {
    /** Not a store: in the log, a put to this id creates one. */
    public static final int CREATION = 0;

    /** The page space of undo and the catalog. */
    public static final int SYSTEM_SPACE = 0;

    private final BufferPool pool;
    private final HotTier tier;
    private final RowTrimmer trimmer;
    private final Map<Integer, Store> stores = new ConcurrentHashMap<>();
    private final Map<Integer, AtomicLong> pagesBySpace = new ConcurrentHashMap<>();
    private final AtomicLong memoryPages = new AtomicLong();
    private final AtomicInteger highestId = new AtomicInteger(CREATION);

    Stores(BufferPool pool, HotTier tier, RowTrimmer trimmer) {
        this.pool = pool;
        this.tier = tier;
        this.trimmer = trimmer;
    }

    public boolean isEmpty() {
        return stores.isEmpty();
    }

    public Store get(int id) {
        Store store = stores.get(id);
        if (store == null) {
            throw new DamageException("the database refers to store " + id + ", which it does not have");
        }
        return store;
    }

    /** Opens a store, unless it is open. Its trees are read as they are needed. */
    public Store open(StoreState state) {
        Store existing = stores.get(state.id());
        if (existing != null) {
            return existing;
        }
        StoreKind kind = state.kind();
        RowStoreState rows = state.rows();
        BTree upper = tree(state, kind == StoreKind.TIERED ? Residency.HOT : kind.residency, rows.upper());
        RowStore rowStore = kind == StoreKind.TIERED
                ? tier.open(state.id(), upper, tree(state, Residency.COLD, rows.cold()), rows.coldCeiling())
                : new PlainStore(upper, kind.isInMemory(), trimmer);
        Store store = new Store(state, rowStore, new LargeValues(tree(state, kind.residency, state.largeValues())));
        highestId.accumulateAndGet(state.id(), Math::max);
        stores.put(state.id(), store);
        return store;
    }

    private BTree tree(StoreState store, Residency residency, TreeState state) {
        AtomicLong spacePages = pagesOf(store.space());
        boolean inMemory = store.kind().isInMemory();
        return new BTree(pool, store.space(), residency, state, change -> {
            spacePages.addAndGet(change);
            if (inMemory) {
                memoryPages.addAndGet(change);
            }
        });
    }

    /** Opens a new store, and logs that in {@code redo}. */
    Store create(int space, StoreKind kind, RedoBuffer redo) {
        Store store = open(StoreState.empty(highestId.incrementAndGet(), space, kind));
        byte[] creation = ByteBuffer.allocate(9)
                .putInt(store.id)
                .putInt(space)
                .put((byte) kind.ordinal())
                .array();
        redo.put(CREATION, new byte[0], creation);
        return store;
    }

    /** Redoes a logged {@linkplain #CREATION creation}. */
    public void replayCreation(byte[] creation) {
        ByteBuffer fields = ByteBuffer.wrap(creation);
        open(StoreState.empty(fields.getInt(), fields.getInt(), StoreKind.values()[fields.get()]));
    }

    private AtomicLong pagesOf(int space) {
        return pagesBySpace.computeIfAbsent(space, _ -> new AtomicLong());
    }

    /** A running count of the pages of the stores in a space. */
    public LongSupplier pageCounter(int space) {
        return pagesOf(space)::get;
    }

    /** The pages of all memory and volatile stores. */
    public long memoryPages() {
        return memoryPages.get();
    }

    /** The pages of a space that hold hot rows or belong to memory. */
    public long hotPages(int space) {
        return stores.values().stream()
                .filter(store -> store.space == space)
                .mapToLong(store -> store.rows.hotPages()
                        + (store.kind.isInMemory() ? store.largeValues.tree().pages() : 0))
                .sum();
    }

    List<StoreState> states() {
        return stores.values().stream().map(Store::state).toList();
    }

    /** A job that reads the memory stores that exist now into the pool, as far as they fit. */
    public Job warmer() {
        RowAccess access = new RowAccess(pool);
        Iterator<RowCursor> cursors =
                stores.values().stream().filter(store -> store.kind == StoreKind.MEMORY).toList().stream()
                        .flatMap(
                                store -> Stream.of(store.rows, new PlainStore(store.largeValues.tree(), true, trimmer)))
                        .map(rows -> rows.scan(access, null, null, false))
                        .iterator();
        return new Warmer(pool, cursors);
    }
}
