package io.thermocline.hot;

import io.thermocline.btree.Entries;
import io.thermocline.buffer.Residency;
import io.thermocline.io.DamageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A hand that sweeps the hot trees in key order, demotes the coldest rows, and repacks the leaves behind it. Key order
 * means that dirty rows which share a cold leaf are written together, and that appended rows fill cold leaves.
 * Several threads may sweep at once, each a leaf of its own.
 */
final class Demoter {
    private static final int LEAVES_BETWEEN_SURVEYS = 256;
    /** A sweep takes about a tenth of the rows, so it takes about this many leaves to spare one. */
    private static final int REPACK_WIDTH = 16;

    private static final byte[] START = {};

    private final HotTier tier;
    private final LongAdder demotions = new LongAdder();

    private final ReentrantLock handLock = new ReentrantLock();
    private int storeId;
    private byte[] hand = START;
    private int leavesUntilSurvey;

    Demoter(HotTier tier) {
        this.tier = tier;
    }

    long demotions() {
        return demotions.sum();
    }

    /** Returns false if there is no hot leaf at all. */
    boolean sweepOneLeaf(RowAccess access) {
        TieredStore store;
        byte[] place;
        List<byte[]> victims;
        handLock.lock();
        try {
            store = storeAtHand();
            if (store == null) {
                return false;
            }
            if (--leavesUntilSurvey <= 0) {
                leavesUntilSurvey = Math.min(LEAVES_BETWEEN_SURVEYS, tier.pool.resident(Residency.HOT) / 4);
                tier.survey();
            }
            place = hand;
            victims = advance(store, access);
            if (!victims.isEmpty() && !store.coldMayHold(victims.getFirst())) {
                // Appends read nothing, and fill the cold leaves only if they arrive in order.
                demote(store, access, victims);
                victims = List.of();
            }
            store.sweeps.readLock().lock();
        } finally {
            handLock.unlock();
        }
        try {
            demote(store, access, victims);
            store.hot.tree().repack(access.upper, place, REPACK_WIDTH);
        } finally {
            store.sweeps.readLock().unlock();
        }
        return true;
    }

    /** Takes a store out of the tier, and waits for the sweeps that are still in it. */
    @SuppressWarnings("LockNotBeforeTry") // Getting the lock is the wait; nothing is done under it.
    void dismiss(TieredStore store) {
        handLock.lock();
        try {
            tier.stores().remove(store.id);
        } finally {
            handLock.unlock();
        }
        store.sweeps.writeLock().lock();
        store.sweeps.writeLock().unlock();
    }

    private @Nullable TieredStore storeAtHand() {
        for (Map<Integer, TieredStore> stores :
                List.of(tier.stores().tailMap(storeId), tier.stores().headMap(storeId))) {
            for (TieredStore store : stores.values()) {
                if (store.hotPages() > 0) {
                    hand = store.id == storeId ? hand : START;
                    storeId = store.id;
                    return store;
                }
            }
        }
        return null;
    }

    private void moveToNextStore() {
        storeId++;
        hand = START;
    }

    /** Moves the hand over one leaf, and returns the keys to demote. Their cold leaves are asked for meanwhile. */
    private List<byte[]> advance(TieredStore store, RowAccess access) {
        Entries entries = access.upper.scratch();
        try {
            store.hot.tree().readFirstLeaf(access.upper, hand, null, 0, entries);
        } catch (DamageException e) {
            moveToNextStore(); // Or the hand would stay at this page, and no other store would ever shrink.
            throw e;
        }
        List<byte[]> victims = new ArrayList<>();
        for (int index : victimsAmong(store, entries)) {
            byte[] key = entries.key(index);
            boolean dirty = TieredStore.isDirty(entries.bytes()[entries.valueOffset(index)]);
            if (dirty && !victims.isEmpty() && store.coldMayHold(key)) {
                store.cold.tree().prefetch(access.cold, key);
            }
            victims.add(key);
        }
        byte[] next = entries.upperFence();
        if (next == null) {
            moveToNextStore();
        } else {
            hand = next;
        }
        return victims;
    }

    private int[] victimsAmong(TieredStore store, Entries entries) {
        Thresholds thresholds = tier.thresholds();
        int[] victims = new int[entries.count()];
        int count = 0;
        for (int index = 0; index < entries.count(); index++) {
            if (tier.score(store, entries, index) <= thresholds.demote()) {
                victims[count++] = index;
            }
        }
        return Arrays.copyOf(
                victims, thresholds.isWorthSweeping(count, entries.count()) || tier.isOverLimit() ? count : 0);
    }

    private void demote(TieredStore store, RowAccess access, List<byte[]> keys) {
        for (byte[] key : keys) {
            store.demote(access, key);
            demotions.increment();
        }
    }
}
