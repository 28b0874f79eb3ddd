package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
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
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All stores by id, and the pages that they take.
 *
 * <p>A store is dropped by the rollback of its creation, by the purger once every snapshot sees a commit that dropped it,
 * or by replay. It then stays here, and in checkpoints, until its last page is freed. Ids are not used again, so undo and
 * log records that outlive their store are simply passed over.
 */
public final class Stores {
    /** Not a store: in the log, a put to this id creates the store that its key names, and a delete drops it. */
    public static final int DIRECTORY = 0;

    /** The page space of undo and the catalog. */
    public static final int SYSTEM_SPACE = 0;

    private static final int PAGES_FREED_PER_STEP = 256;
    private static final byte[] NO_KEY = {};

    private final BufferPool pool;
    private final HotTier tier;
    private final RowTrimmer trimmer;
    private final Map<Integer, Store> stores = new ConcurrentHashMap<>();
    private final Map<Integer, AtomicLong> pagesBySpace = new ConcurrentHashMap<>();
    private final AtomicLong memoryPages = new AtomicLong();
    private final Queue<Store> toFree = new ConcurrentLinkedQueue<>();
    private final AtomicInteger nextId;

    Stores(BufferPool pool, HotTier tier, RowTrimmer trimmer, int nextId) {
        this.pool = pool;
        this.tier = tier;
        this.trimmer = trimmer;
        this.nextId = new AtomicInteger(nextId);
    }

    public boolean isEmpty() {
        return stores.isEmpty();
    }

    /** The store of that id, which must exist. */
    public Store get(int id) {
        Store store = find(id);
        if (store == null) {
            throw missing(id);
        }
        return store;
    }

    /** The store of that id, or null if it has been dropped. */
    public @Nullable Store find(int id) {
        Store store = stores.get(id);
        if (store == null && id >= nextId()) {
            throw missing(id);
        }
        return store == null || store.dropped ? null : store;
    }

    /** Whether a transaction that the snapshot does not see has asked to drop the store. */
    boolean mayBeDroppedSince(int id, Snapshot snapshot) {
        Store store = stores.get(id);
        return store != null && !snapshot.sees(store.dropper);
    }

    private static DamageException missing(int id) {
        return new DamageException("the database refers to store " + id + ", which it does not have");
    }

    int nextId() {
        return nextId.get();
    }

    /** Opens a store at restart. Its trees are read as they are needed. */
    Store open(StoreState state) {
        Store store = build(state, RowVersion.NO_WRITER);
        stores.put(store.id, store);
        nextId.accumulateAndGet(store.id + 1, Math::max);
        if (state.dropped()) {
            store.abandon(); // At once: its trees may be half gone.
            drop(store);
        }
        return store;
    }

    private Store build(StoreState state, long creator) {
        StoreKind kind = state.kind();
        RowStoreState rows = state.rows();
        BTree upper = tree(state, kind == StoreKind.TIERED ? Residency.HOT : kind.residency, rows.upper());
        RowStore rowStore = kind == StoreKind.TIERED
                ? tier.open(state.id(), upper, tree(state, Residency.COLD, rows.cold()), rows.coldCeiling())
                : new PlainStore(upper, kind.isInMemory(), trimmer);
        LargeValues largeValues = new LargeValues(tree(state, kind.residency, state.largeValues()));
        return new Store(state, rowStore, largeValues, pool, creator);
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

    Store create(Txn transaction, int space, StoreKind kind) {
        int id = nextId.getAndUpdate(next -> next == Integer.MAX_VALUE ? next : next + 1);
        if (id == Integer.MAX_VALUE) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a database can create at most " + (id - 1) + " tables and indexes in its life");
        }
        Store store = build(StoreState.empty(id, space, kind), transaction.id);
        try {
            addUndo(transaction, UndoRecord.CREATES_STORE, store, () -> stores.put(id, store));
        } catch (StoreException e) {
            drop(store);
            throw e;
        }
        if (kind != StoreKind.TEMPORARY) {
            byte[] creation = ByteBuffer.allocate(Integer.BYTES + 1)
                    .putInt(space)
                    .put((byte) kind.ordinal())
                    .array();
            transaction.slot.redo.put(DIRECTORY, keyOf(store), creation);
        }
        return store;
    }

    void dropAtCommit(Txn transaction, Store store) {
        store.requireWritableBy(transaction);
        addUndo(transaction, UndoRecord.DROPS_STORE, store, () -> store.dropper = transaction.id);
        if (store.kind != StoreKind.TEMPORARY) {
            transaction.slot.redo.delete(DIRECTORY, keyOf(store));
        }
        if (transaction.trail != null) {
            transaction.trail.dropped(store);
        }
    }

    private static void addUndo(Txn transaction, int flag, Store store, Runnable alongside) {
        Slot slot = transaction.slot;
        slot.record.set(flag, store.id, NO_KEY, null);
        slot.undo.add(slot.record, slot.leaf, transaction.manager.snapshots, alongside);
    }

    private static byte[] keyOf(Store store) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(store.id).array();
    }

    /** Redoes a put to the {@link #DIRECTORY}. */
    public void replayCreation(byte[] key, byte[] creation) {
        int id = ByteBuffer.wrap(key).getInt();
        Store store = stores.get(id);
        if (store == null) {
            ByteBuffer fields = ByteBuffer.wrap(creation);
            open(StoreState.empty(id, fields.getInt(), StoreKind.values()[fields.get()]));
        } else {
            // Its creator was open at the checkpoint, and so has been rolled back. No page is freed before replay ends.
            store.dropped = false;
            toFree.remove(store);
        }
    }

    /** Redoes a delete from the {@link #DIRECTORY}. */
    public void replayDrop(byte[] key) {
        Store store = find(ByteBuffer.wrap(key).getInt());
        if (store != null) {
            drop(store);
        }
    }

    void drop(Store store) {
        store.dropped = true;
        toFree.add(store);
    }

    /** Frees some pages of dropped stores, and returns whether more are waiting. For one thread at a time. */
    boolean freeDropped(Leaf leaf) {
        Store store = toFree.peek();
        if (store == null) {
            return false;
        }
        store.abandon();
        if (store.trees().stream().allMatch(tree -> tree.demolish(leaf, PAGES_FREED_PER_STEP))) {
            // Inside the gate, so that no checkpoint is left holding the store when its roots' places are given up.
            int ticket = pool.gate().enter();
            stores.remove(store.id);
            pool.gate().leave(ticket);
            store.trees().forEach(BTree::discard);
            toFree.remove();
        }
        return !toFree.isEmpty();
    }

    private AtomicLong pagesOf(int space) {
        return pagesBySpace.computeIfAbsent(space, _ -> new AtomicLong());
    }

    /** A running count of the pages of the stores in a space. */
    public LongSupplier pageCounter(int space) {
        return pagesOf(space)::get;
    }

    /** Halves every store's heat that many times. */
    public void cool(long halvings) {
        stores.values().forEach(store -> store.heat().cool(halvings));
    }

    /** The pages of all memory and volatile stores. */
    public long memoryPages() {
        return memoryPages.get();
    }

    /** The pages of a space that hold hot rows or belong to memory. */
    public long hotPages(int space) {
        return stores.values().stream()
                .filter(store -> store.space == space)
                .mapToLong(Store::hotPages)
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
