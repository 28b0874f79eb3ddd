package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.hot.HotTier;
import io.thermocline.hot.PlainStore;
import io.thermocline.hot.RowStore;
import io.thermocline.hot.RowStoreState;
import io.thermocline.hot.RowTrimmer;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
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
    private final Map<Integer, Space> spaces = new ConcurrentHashMap<>();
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

    /** Whether the store is gone, or a transaction has asked to drop it. */
    boolean mayBeDropped(int id) {
        Store store = stores.get(id);
        return store == null || store.dropper != RowVersion.NO_WRITER;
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
        enter(store);
        nextId.accumulateAndGet(store.id + 1, Math::max);
        if (state.dropped()) {
            store.abandon(); // At once: its trees may be half gone.
            drop(store);
        }
        return store;
    }

    private void enter(Store store) {
        stores.put(store.id, store);
        store.home.stores.add(store);
    }

    private Store build(StoreState state, long creator) {
        StoreKind kind = state.kind();
        RowStoreState rows = state.rows();
        BTree upper = tree(state, kind == StoreKind.TIERED ? Residency.HOT : kind.residency, StoreState.Tree.UPPER);
        RowStore rowStore = kind == StoreKind.TIERED
                ? tier.open(state.id(), upper, tree(state, Residency.COLD, StoreState.Tree.COLD), rows.coldCeiling())
                : new PlainStore(upper, kind.isInMemory(), trimmer);
        LargeValues largeValues = new LargeValues(tree(state, kind.residency, StoreState.Tree.LARGE_VALUES));
        Store store = new Store(state, space(state.space()), rowStore, largeValues, pool, creator);
        if (!store.home.isHere()) {
            store.away = true;
            rowStore.suspend();
        }
        return store;
    }

    private BTree tree(StoreState store, Residency residency, StoreState.Tree tree) {
        Space space = space(store.space());
        boolean inMemory = store.kind().isInMemory();
        boolean hot = inMemory || residency == Residency.HOT;
        return new BTree(pool, store.space(), store.tagOf(tree), residency, store.stateOf(tree), change -> {
            space.pages.addAndGet(change);
            if (hot) {
                space.hotPages.addAndGet(change);
            }
            if (inMemory) {
                space.memoryPages.addAndGet(change);
                memoryPages.addAndGet(space.isHere() ? change : 0);
            }
        });
    }

    Store create(Txn transaction, int space, StoreKind kind) {
        if (!space(space).isHere()) {
            throw Space.unavailable();
        }
        int id = nextId.getAndUpdate(next -> next == Integer.MAX_VALUE ? next : next + 1);
        if (id == Integer.MAX_VALUE) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a database can create at most " + (id - 1) + " tables and indexes in its life");
        }
        Store store = build(StoreState.empty(id, space, kind), transaction.id);
        try {
            addUndo(transaction, UndoRecord.CREATES_STORE, store, () -> enter(store));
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
        store.requireUndropped();
        store.requireCreatedFor(transaction);
        if (store.dropper == transaction.id || store.isDroppedAsOf(transaction.manager.snapshots.current())) {
            return; // A rollback of a second request must not take back the first.
        }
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
        // One that is away is queued again when its space returns or is lost.
        boolean due = store.dropped && !store.forgotten && store.home.presence != Space.Presence.AWAY;
        if (due) {
            store.abandon();
            if (store.home.isHere()
                    && !store.trees().stream().allMatch(tree -> tree.demolish(leaf, PAGES_FREED_PER_STEP))) {
                return true;
            }
            forget(store);
        }
        toFree.remove();
        return !toFree.isEmpty();
    }

    /** Removes a store that has no page in the pool, and frees none. The purger is kept out, or is the caller. */
    void forget(Store store) {
        store.dropped = true;
        store.forgotten = true;
        store.abandon();
        // Inside the gate, so that no checkpoint is left holding the store when its roots' places are given up.
        int ticket = pool.gate().enter();
        stores.remove(store.id);
        pool.gate().leave(ticket);
        store.home.stores.remove(store);
        store.trees().forEach(BTree::discard);
    }

    Space space(int id) {
        return spaces.computeIfAbsent(id, Space::new);
    }

    RowTrimmer trimmer() {
        return trimmer;
    }

    Collection<Store> all() {
        return stores.values();
    }

    /** Nobody else is changing the space's pages, except for the hot tier. */
    void setPresence(Space space, Space.Presence presence) {
        boolean here = presence == Space.Presence.HERE;
        if (here != space.isHere()) {
            memoryPages.addAndGet(here ? space.memoryPages.get() : -space.memoryPages.get());
        }
        space.presence = presence;
        for (Store store : space.stores) {
            store.away = !here;
            if (!here) {
                store.rows.suspend();
            }
            if (store.dropped) {
                toFree.add(store);
            }
        }
    }

    /** A running count of the pages of the stores in a space. */
    public LongSupplier pageCounter(int space) {
        return space(space).pages::get;
    }

    /** Halves every store's heat that many times. */
    public void cool(long halvings) {
        stores.values().forEach(store -> store.heat().cool(halvings));
    }

    /** The pages of all memory and volatile stores that are online. */
    public long memoryPages() {
        return memoryPages.get();
    }

    /** The pages of a space that hold hot rows or belong to memory. */
    public long hotPages(int space) {
        return space(space).isHere() ? space(space).hotPages.get() : 0;
    }

    List<StoreState> states(Snapshot now) {
        return stores.values().stream().map(store -> store.state(now)).toList();
    }
}
