package io.thermocline.transaction;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The shared row locks of one slot's transaction. They leave no trace in the rows: the store lists its sharers, and a
 * writer looks into their sets of keys. So sharers of one row do not contend, and a store without any costs a writer one
 * read. Past a limit, a transaction locks the whole store in that mode instead of further keys.
 */
final class SharedLocks {
    static final int MAX_KEYS_PER_STORE = 4096;
    private static final int MAX_KEYS = 4 * MAX_KEYS_PER_STORE;

    /** What one transaction holds of one store in one mode. Only that transaction changes it. */
    static final class Share {
        private final SharedLocks owner;
        private final List<Share> sharers;
        private final Set<ByteBuffer> keys = ConcurrentHashMap.newKeySet();
        private volatile boolean wholeStore;

        private Share(SharedLocks owner, List<Share> sharers) {
            this.owner = owner;
            this.sharers = sharers;
        }

        private boolean covers(ByteBuffer key) {
            return wholeStore || keys.contains(key);
        }
    }

    /** The shared locks of others that keep a row from being written. */
    record Conflict(Store store, ByteBuffer key, boolean deleting) implements LockWaits.Obstacle {
        @Override
        public boolean isGoneFor(Txn waiter) {
            return !isHeldByAny(owner -> !owner.equals(waiter.slot.shares));
        }

        @Override
        public boolean isDueTo(Txn waiter, Txn other) {
            return !other.equals(waiter) && isHeldByAny(other.slot.shares::equals);
        }

        private boolean isHeldByAny(Predicate<SharedLocks> owners) {
            return isHeldByAny(store.sharers, owners) || (deleting && isHeldByAny(store.keySharers, owners));
        }

        private boolean isHeldByAny(List<Share> sharers, Predicate<SharedLocks> owners) {
            for (Share share : sharers) {
                if (owners.test(share.owner) && share.covers(key)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** A lock on a key, or without one on the whole store. */
    private record Lock(Share share, @Nullable ByteBuffer key) {}

    /** By the list of sharers in which they are entered. */
    private final Map<List<Share>, Share> shares = new IdentityHashMap<>(4);

    private final List<Lock> inOrderTaken = new ArrayList<>();

    /** What keeps {@code writer} from changing a row, or from deleting it; null if nothing does. */
    static @Nullable Conflict conflict(Txn writer, Store store, byte[] key, boolean deleting) {
        if (store.sharers.isEmpty() && (!deleting || store.keySharers.isEmpty())) {
            return null;
        }
        Conflict conflict = new Conflict(store, ByteBuffer.wrap(key), deleting);
        return conflict.isGoneFor(writer) ? null : conflict;
    }

    int count() {
        return inOrderTaken.size();
    }

    void add(Store store, byte[] key, RowLock mode) {
        Share share = shares.computeIfAbsent(mode == RowLock.SHARE ? store.sharers : store.keySharers, this::enter);
        if (share.covers(ByteBuffer.wrap(key))) {
            return;
        }
        if (share.keys.size() < MAX_KEYS_PER_STORE && count() < MAX_KEYS) {
            ByteBuffer copy = ByteBuffer.wrap(key.clone());
            share.keys.add(copy);
            inOrderTaken.add(new Lock(share, copy));
        } else {
            share.wholeStore = true;
            inOrderTaken.add(new Lock(share, null));
        }
        VarHandle.fullFence(); // The lock must be out before the row is read.
    }

    private Share enter(List<Share> sharers) {
        Share share = new Share(this, sharers);
        sharers.add(share);
        return share;
    }

    /** Releases all but the first {@code count} locks. */
    void releaseTo(int count) {
        while (count() > count) {
            Lock lock = inOrderTaken.removeLast();
            Share share = lock.share();
            if (lock.key() == null) {
                share.wholeStore = false;
            } else {
                share.keys.remove(lock.key());
            }
            if (share.keys.isEmpty()) {
                share.sharers.remove(share);
                shares.remove(share.sharers);
            }
        }
        VarHandle.fullFence(); // And gone before the waiters are counted.
    }
}
