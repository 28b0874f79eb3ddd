package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Where transactions sleep, whatever kind of lock they wait for, and so the one place that finds deadlocks.
 *
 * <p>Only a sleeper can be part of a cycle, and only a wait that begins can close one. So the search runs then, over the
 * sleepers alone, and asks each one's {@link Obstacle} who is to blame. No graph is kept that could go out of date.
 */
final class LockWaits {
    static final String ROW = "a row";
    static final String TABLE = "a table";

    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** What keeps a waiter from going on. Whoever may have removed one calls {@link #wake}. */
    interface Obstacle {
        boolean isGoneFor(Txn waiter);

        boolean isDueTo(Txn waiter, Txn other);

        /** Lets the waiter pass if {@code other} is merely ahead of it in a queue, and returns whether that was so. */
        default boolean tryOvertake(Txn other) {
            return false;
        }
    }

    /** One request for a lock. It may have to wait several times, which together may last the lock timeout. */
    static final class Waiter {
        final Txn transaction;
        private final String object;
        private final Condition turn;
        private long remainingNanos;
        private boolean victim;

        private Waiter(Txn transaction, String object, Condition turn) {
            this.transaction = transaction;
            this.object = object;
            this.turn = turn;
            this.remainingNanos = TimeUnit.NANOSECONDS.convert(transaction.lockTimeout);
        }
    }

    /** Guards the queues of row and table locks too. */
    final ReentrantLock lock = new ReentrantLock();

    private final Map<Waiter, Obstacle> sleepers = new LinkedHashMap<>();
    private final AtomicInteger sleeperCount = new AtomicInteger();
    private boolean closed;

    Waiter newWaiter(Txn transaction, String object) {
        return new Waiter(transaction, object, lock.newCondition());
    }

    int sleepers() {
        return sleeperCount.get();
    }

    /** What a transaction sleeps at, if it does. The caller holds the lock. */
    @Nullable
    Obstacle obstacleTo(Txn transaction) {
        return sleepers.entrySet().stream()
                .filter(sleeper -> sleeper.getKey().transaction.equals(transaction))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse(null);
    }

    /** Returns once the obstacle is gone. If the caller holds the lock, it has been held since that was seen. */
    void await(Waiter waiter, Obstacle obstacle) {
        lock.lock();
        // Counted before the obstacle is looked at, as its remover looks at the count afterwards.
        sleeperCount.incrementAndGet();
        try {
            sleepers.put(waiter, obstacle);
            // One who will not wait closes no cycle, and must not cost another its transaction.
            if (waiter.remainingNanos > 0) {
                breakCycles(waiter);
            }
            while (waiter.victim || !obstacle.isGoneFor(waiter.transaction)) {
                sleep(waiter);
            }
        } finally {
            sleepers.remove(waiter);
            sleeperCount.decrementAndGet();
            lock.unlock();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private void sleep(Waiter waiter) {
        requireMayWait(waiter);
        Runnable poll = waiter.transaction.poll;
        long start = System.nanoTime();
        try {
            waiter.turn.awaitNanos(poll == null ? waiter.remainingNanos : Math.min(waiter.remainingNanos, POLL_NANOS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(
                    SqlState.CANCELED, "the thread was interrupted while it waited for a lock on " + waiter.object);
        }
        if (poll != null) {
            runUnlocked(poll);
        }
        waiter.remainingNanos -= System.nanoTime() - start;
    }

    private void requireMayWait(Waiter waiter) {
        if (waiter.victim) {
            throw new RefusedException(
                    SqlState.DEADLOCK,
                    "deadlock detected: this transaction waited for " + waiter.object
                            + " held by one that waits for it; run it again");
        }
        if (closed) {
            throw new RefusedException(
                    SqlState.CLOSED,
                    "the database was closed or stopped during the wait for a lock on " + waiter.object);
        }
        if (waiter.remainingNanos <= 0) {
            throw new RefusedException(
                    SqlState.LOCK_NOT_AVAILABLE,
                    "another transaction held " + waiter.object + " for longer than the lock timeout of "
                            + waiter.transaction.lockTimeout.toMillis() + " ms");
        }
    }

    private void runUnlocked(Runnable poll) {
        int holds = lock.getHoldCount();
        for (int i = 0; i < holds; i++) {
            lock.unlock();
        }
        try {
            poll.run();
        } finally {
            for (int i = 0; i < holds; i++) {
                lock.lock();
            }
        }
    }

    /** Breaks each cycle by reordering a queue if that will do, and otherwise with a victim. */
    private void breakCycles(Waiter newcomer) {
        for (List<Waiter> cycle = findCycle(newcomer); !cycle.isEmpty(); cycle = findCycle(newcomer)) {
            if (!tryReorder(cycle)) {
                Waiter victim = cycle.getLast();
                victim.victim = true;
                sleepers.remove(victim);
                victim.turn.signal();
            }
        }
    }

    /**
     * A chain of waits from the newcomer to itself, or to another who waits at the same obstacle: the newcomer may have
     * told all in a row's queue who holds it. Empty if there is none.
     */
    @SuppressWarnings("ReferenceEquality")
    private List<Waiter> findCycle(Waiter newcomer) {
        Obstacle start = sleepers.get(newcomer);
        Map<Waiter, Waiter> reachedFrom = new HashMap<>();
        Deque<Waiter> frontier = new ArrayDeque<>(start == null ? List.of() : List.of(newcomer));
        while (!frontier.isEmpty()) {
            Waiter waiter = frontier.remove();
            Obstacle obstacle = obstacleOf(waiter);
            for (Map.Entry<Waiter, Obstacle> sleeper : sleepers.entrySet()) {
                Waiter other = sleeper.getKey();
                if (!reachedFrom.containsKey(other) && obstacle.isDueTo(waiter.transaction, other.transaction)) {
                    reachedFrom.put(other, waiter);
                    if (sleeper.getValue() == start) {
                        return chain(newcomer, other, reachedFrom);
                    }
                    frontier.add(other);
                }
            }
        }
        return List.of();
    }

    private static List<Waiter> chain(Waiter first, Waiter last, Map<Waiter, Waiter> reachedFrom) {
        List<Waiter> backwards = new ArrayList<>(List.of(last));
        do {
            backwards.add(requireNonNull(reachedFrom.get(backwards.getLast())));
        } while (!backwards.getLast().equals(first));
        return backwards.reversed();
    }

    private boolean tryReorder(List<Waiter> cycle) {
        for (int i = 1; i < cycle.size(); i++) {
            Waiter waiter = cycle.get(i - 1);
            if (obstacleOf(waiter).tryOvertake(cycle.get(i).transaction)) {
                waiter.turn.signal();
                return true;
            }
        }
        return false;
    }

    private Obstacle obstacleOf(Waiter sleeper) {
        return requireNonNull(sleepers.get(sleeper));
    }

    /** Wakes those whose obstacle is gone. */
    void wake() {
        if (sleepers() == 0) {
            return;
        }
        lock.lock();
        try {
            sleepers.forEach((waiter, obstacle) -> {
                if (obstacle.isGoneFor(waiter.transaction)) {
                    waiter.turn.signal();
                }
            });
        } finally {
            lock.unlock();
        }
    }

    /** Fails every wait, now and later. */
    void close() {
        lock.lock();
        try {
            closed = true;
            sleepers.keySet().forEach(waiter -> waiter.turn.signal());
        } finally {
            lock.unlock();
        }
    }
}
