package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Locks on whole objects. A lock is held by being written in its holder's own slot, and whoever might conflict with it
 * looks through all slots. That makes the strong modes slow and the three weak ones, which every statement takes and
 * which do not conflict with each other, nearly free.
 *
 * <p>A strong request counts itself and then looks at the slots; a weak one writes to its slot and then looks at the
 * count. So of two who cross, at least one sees the other. While the count is not zero, weak requests queue like strong
 * ones, and each is granted once it conflicts with no holder and with nobody ahead of it.
 */
final class TableLocks {
    private static final int STRIPES = 1024;
    private static final int WEAK =
            TableLock.ACCESS_SHARE.bit() | TableLock.ROW_SHARE.bit() | TableLock.ROW_EXCLUSIVE.bit();

    private final class Request implements LockWaits.Obstacle {
        final Txn transaction;
        final long object;
        final TableLock mode;

        /** Those who wait for what this transaction already holds must not be waited for in turn. */
        final int modesHeld;

        long arrival;

        boolean ignoresQueue;

        /** The holder that was last found in the way, which spares most searches through the slots. */
        Slot suspect;

        Request(Txn transaction, long object, TableLock mode, int modesHeld) {
            this.transaction = transaction;
            this.object = object;
            this.mode = mode;
            this.modesHeld = modesHeld;
            this.suspect = transaction.slot;
        }

        @Override
        public boolean isGoneFor(Txn waiter) {
            if (conflictsWith(suspect) || isBehindAny()) {
                return false;
            }
            for (Slot slot : slots.all()) {
                if (conflictsWith(slot)) {
                    suspect = slot;
                    return false;
                }
            }
            return true;
        }

        @Override
        public boolean isDueTo(Txn waiter, Txn other) {
            Request request = queue.get(other);
            return conflictsWith(other.slot) || (request != null && isBehind(request));
        }

        @Override
        public boolean tryOvertake(Txn other) {
            boolean merelyAhead = !conflictsWith(other.slot);
            ignoresQueue |= merelyAhead;
            return merelyAhead;
        }

        private boolean conflictsWith(Slot holder) {
            return !holder.equals(transaction.slot) && mode.conflictsWith(holder.tables.modesOf(object));
        }

        private boolean isBehindAny() {
            return queue.values().stream().anyMatch(this::isBehind);
        }

        private boolean isBehind(Request other) {
            return !ignoresQueue
                    && other.arrival < arrival
                    && other.object == object
                    && mode.conflictsWith(other.mode.bit())
                    && !other.mode.conflictsWith(modesHeld);
        }
    }

    /** The transactions that held an object in certain modes when somebody began to wait for just them. */
    private final class Holders implements LockWaits.Obstacle {
        final Activity.Lock wanted;
        private final int modes;
        private final List<Txn> left = new ArrayList<>();

        Holders(Txn waiter, Activity.Lock wanted, int modes) {
            this.wanted = wanted;
            this.modes = modes;
            for (Slot slot : slots.all()) {
                if (!slot.equals(waiter.slot) && holds(slot)) {
                    left.add(requireNonNull(slot.transaction));
                }
            }
        }

        private boolean holds(Slot slot) {
            return wanted.mode().conflictsWith(slot.tables.modesOf(wanted.object()) & modes);
        }

        @Override
        public boolean isGoneFor(Txn waiter) {
            left.removeIf(holder -> !holds(holder.slot) || !holder.equals(holder.slot.transaction));
            return left.isEmpty();
        }

        @Override
        public boolean isDueTo(Txn waiter, Txn other) {
            return left.contains(other) && holds(other.slot);
        }
    }

    private final Slots slots;
    private final LockWaits waits;

    /** How many strong locks are held or wanted, by a hash of the object. */
    private final AtomicIntegerArray strong = new AtomicIntegerArray(STRIPES);

    /** The requests for all objects, in order of arrival. Guarded by the lock of the waits. */
    private final Map<Txn, Request> queue = new LinkedHashMap<>();

    private long arrivals;

    /** Also counts those who wait for {@link Holders}. */
    private final AtomicInteger queueLength = new AtomicInteger();

    TableLocks(Slots slots, LockWaits waits) {
        this.slots = slots;
        this.waits = waits;
    }

    boolean lock(Txn transaction, long object, TableLock mode, WhenLocked whenLocked) {
        HeldTables held = transaction.slot.tables;
        if (held.holds(object, mode)) {
            return true;
        }
        if ((mode.bit() & WEAK) != 0 && strong.get(stripe(object)) == 0) {
            held.add(object, mode);
            if (strong.get(stripe(object)) == 0) {
                return true;
            }
            releaseTo(transaction.slot, held.count() - 1);
        }
        return lockInTurn(new Request(transaction, object, mode, held.modesOf(object)), whenLocked);
    }

    private boolean lockInTurn(Request request, WhenLocked whenLocked) {
        Txn transaction = request.transaction;
        boolean granted = false;
        waits.lock.lock();
        request.arrival = arrivals++;
        queue.put(transaction, request);
        queueLength.incrementAndGet();
        countStrong(request.object, request.mode.bit(), 1);
        try {
            if (!request.isGoneFor(transaction)) {
                if (!whenLocked.allowsWait(LockWaits.TABLE)) {
                    return false;
                }
                waits.await(waits.newWaiter(transaction, LockWaits.TABLE), request);
            }
            transaction.slot.tables.add(request.object, request.mode);
            granted = true;
            return true;
        } finally {
            queue.remove(transaction);
            queueLength.decrementAndGet();
            if (!granted) {
                countStrong(request.object, request.mode.bit(), -1);
                waits.wake();
            }
            waits.lock.unlock();
        }
    }

    void awaitHolders(Txn transaction, long object, TableLock wanted, Set<TableLock> held) {
        int modes = held.stream().mapToInt(TableLock::bit).sum();
        queueLength.incrementAndGet();
        try {
            waits.await(
                    waits.newWaiter(transaction, LockWaits.TABLE),
                    new Holders(transaction, new Activity.Lock(object, wanted), modes));
        } finally {
            queueLength.decrementAndGet();
        }
    }

    /** What a transaction waits for. The caller holds the lock of the waits. */
    Activity.@Nullable Lock wantedBy(Txn transaction) {
        Request request = queue.get(transaction);
        if (request != null) {
            return new Activity.Lock(request.object, request.mode);
        }
        return waits.obstacleTo(transaction) instanceof Holders holders ? holders.wanted : null;
    }

    /** Releases all but the first {@code count} of a slot's locks. */
    void releaseTo(Slot slot, int count) {
        HeldTables held = slot.tables;
        int end = held.count();
        if (end <= count) {
            return;
        }
        held.truncate(count);
        for (int index = count; index < end; index++) {
            countStrong(held.object(index), held.modeBit(index), -1);
        }
        if (queueLength.get() > 0) {
            waits.wake();
        }
    }

    private void countStrong(long object, int modeBit, int change) {
        if ((modeBit & WEAK) == 0) {
            strong.addAndGet(stripe(object), change);
        }
    }

    private static int stripe(long object) {
        return Long.hashCode(object) & (STRIPES - 1);
    }
}
