package io.thermocline.transaction;

import io.thermocline.io.Sizes;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The shared row locks of one slot's transaction. They leave no trace in the rows: the store lists its sharers, and a
 * writer looks into their sets of keys. So sharers of one row do not contend, and a store without any costs a writer one
 * read. Past a limit, which bounds the heap, further keys are locked as one range from the lowest to the highest.
 */
final class SharedLocks {
    static final int MAX_KEYS_PER_STORE = 4096;
    private static final long MAX_BYTES = 2 * Sizes.MIB;
    /** An array header, a buffer, a node of the set and a {@link Lock}. */
    private static final int KEY_OVERHEAD_BYTES = 136;

    /** The keys from one to another, both included. */
    private static final class Span {
        final byte[] lowest;
        final byte[] highest;

        Span(byte[] lowest, byte[] highest) {
            this.lowest = lowest;
            this.highest = highest;
        }

        boolean covers(byte[] key) {
            return Arrays.compareUnsigned(lowest, key) <= 0 && Arrays.compareUnsigned(key, highest) <= 0;
        }

        Span extendedTo(byte[] outside) {
            return Arrays.compareUnsigned(outside, lowest) < 0 ? new Span(outside, highest) : new Span(lowest, outside);
        }
    }

    /** What one transaction holds of one store in one mode. Only that transaction changes it. */
    static final class Share {
        private final SharedLocks owner;
        private final List<Share> sharers;
        private final Set<ByteBuffer> keys = ConcurrentHashMap.newKeySet();
        private volatile @Nullable Span span;

        private Share(SharedLocks owner, List<Share> sharers) {
            this.owner = owner;
            this.sharers = sharers;
        }

        private boolean covers(byte[] key) {
            Span beyondLimit = span;
            return (beyondLimit != null && beyondLimit.covers(key)) || keys.contains(ByteBuffer.wrap(key));
        }
    }

    /** The shared locks of others that keep a row from being written. */
    record Conflict(Store store, byte[] key, boolean deleting) implements LockWaits.Obstacle {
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

    /** A lock on a key, or without one on the share's span, however that grows later. */
    private record Lock(Share share, @Nullable ByteBuffer key) {}

    /** By the list of sharers in which they are entered. */
    private final IdentityHashMap<List<Share>, Share> shares = new IdentityHashMap<>(4);

    private final List<Lock> inOrderTaken = new ArrayList<>();
    private long bytes;

    /** How to take back the latest {@link #add}: the count before it, and the span that it extended, if it did. */
    private int countBefore;

    private @Nullable Share extended;
    private @Nullable Span spanBefore;

    /** What keeps {@code writer} from changing a row, or from deleting it; null if nothing does. */
    static @Nullable Conflict conflict(Txn writer, Store store, byte[] key, boolean deleting) {
        if (store.sharers.isEmpty() && (!deleting || store.keySharers.isEmpty())) {
            return null;
        }
        Conflict conflict = new Conflict(store, key, deleting);
        return conflict.isGoneFor(writer) ? null : conflict;
    }

    int count() {
        return inOrderTaken.size();
    }

    /** About how much heap the keys take. */
    long bytes() {
        return bytes;
    }

    void add(Store store, byte[] key, RowLock mode) {
        countBefore = count();
        extended = null;
        Share share = shares.computeIfAbsent(mode == RowLock.SHARE ? store.sharers : store.keySharers, this::enter);
        if (share.covers(key)) {
            return;
        }
        byte[] copy = key.clone();
        Span span = share.span;
        if (span != null) {
            extended = share;
            spanBefore = span;
            share.span = span.extendedTo(copy);
        } else if (share.keys.size() < MAX_KEYS_PER_STORE && bytes < MAX_BYTES) {
            ByteBuffer wrapped = ByteBuffer.wrap(copy);
            share.keys.add(wrapped);
            inOrderTaken.add(new Lock(share, wrapped));
            bytes += KEY_OVERHEAD_BYTES + copy.length;
        } else {
            share.span = new Span(copy, copy);
            inOrderTaken.add(new Lock(share, null));
        }
        VarHandle.fullFence(); // The lock must be out before the row is read.
    }

    /** Takes back the {@link #add} that was just made, and returns whether that had locked anything new. */
    boolean withdraw() {
        boolean wasNew = extended != null || count() > countBefore;
        if (extended != null) {
            extended.span = spanBefore;
        }
        releaseTo(countBefore);
        return wasNew;
    }

    private Share enter(List<Share> sharers) {
        Share share = new Share(this, sharers);
        sharers.add(share);
        return share;
    }

    /** Releases all but the first {@code count} locks. */
    void releaseTo(int count) {
        extended = null;
        while (count() > count) {
            Lock lock = inOrderTaken.removeLast();
            Share share = lock.share();
            if (lock.key() == null) {
                share.span = null;
            } else {
                share.keys.remove(lock.key());
                bytes -= KEY_OVERHEAD_BYTES + lock.key().capacity();
            }
            if (share.keys.isEmpty()) {
                share.sharers.remove(share);
                shares.remove(share.sharers);
            }
        }
        VarHandle.fullFence(); // And gone before the waiters are counted.
    }
}
