package io.thermocline.sql.admin;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.transaction.Activity;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Locks on numbers that mean something only to applications. They belong to sessions and may outlast transactions, so
 * they are not the engine's. A cycle of waits through one of them has a waiter here, who finds it by adding the
 * engine's waits to these.
 */
public final class AdvisoryLocks {
    private static final int MAX_PER_SESSION = 100_000;
    private static final long POLL_MILLIS = 10;

    /** The two sets of waits are not read at one instant, so a cycle counts only if it is found twice running. */
    private static final Duration SEARCH_PERIOD = Duration.ofMillis(500);

    /** One number of 64 bits, or a {@code pair} of 32. The two kinds never meet. */
    public record Key(long number, boolean pair) {}

    public record Lock(long sessionId, Key key, boolean shared) {
        boolean conflictsWith(Lock other) {
            return key.equals(other.key) && sessionId != other.sessionId && !(shared && other.shared);
        }
    }

    private final Supplier<List<Activity>> transactions;
    private final ReentrantLock guard = new ReentrantLock();
    private final Condition released = guard.newCondition();

    /** How many times each is held. */
    private final Map<Key, Map<Lock, Integer>> held = new HashMap<>();

    /** By session, in order of arrival. */
    private final Map<Long, Lock> wanted = new LinkedHashMap<>();

    public AdvisoryLocks(Supplier<List<Activity>> transactions) {
        this.transactions = transactions;
    }

    /** Every lock, and whether it has been granted. */
    public Map<Lock, Boolean> list() {
        return guarded(() -> {
            Map<Lock, Boolean> all = new LinkedHashMap<>();
            held.values().forEach(holders -> holders.keySet().forEach(lock -> all.put(lock, true)));
            wanted.values().forEach(lock -> all.putIfAbsent(lock, false));
            return all;
        });
    }

    private <T> T guarded(Supplier<T> work) {
        guard.lock();
        try {
            return work.get();
        } finally {
            guard.unlock();
        }
    }

    private boolean tryGrant(Lock lock) {
        if (isBlocked(lock)) {
            return false;
        }
        held.computeIfAbsent(lock.key, _ -> new HashMap<>()).merge(lock, 1, Integer::sum);
        return true;
    }

    /** Whoever holds the key already does not queue, since the queue may be waiting for them. */
    private boolean isBlocked(Lock lock) {
        Set<Lock> holders = held.getOrDefault(lock.key, Map.of()).keySet();
        boolean queues = holders.stream().noneMatch(holder -> holder.sessionId == lock.sessionId);
        Stream<Lock> ahead = wanted.values().stream().takeWhile(other -> queues && !other.equals(lock));
        return holders.stream().anyMatch(lock::conflictsWith) || ahead.anyMatch(lock::conflictsWith);
    }

    /** One who waits at all waits for every other holder, if only by way of those ahead in the queue. */
    private Stream<Long> blockersOf(Lock lock) {
        return held.getOrDefault(lock.key, Map.of()).keySet().stream()
                .map(Lock::sessionId)
                .filter(holder -> holder != lock.sessionId);
    }

    /** The sessions that hold a lock which another is waiting for. */
    public List<Long> waitedFor() {
        return guarded(() -> wanted.values().stream().flatMap(this::blockersOf).toList());
    }

    private void await(Lock lock, Duration timeout, Runnable poll) {
        long start = System.nanoTime();
        boolean suspected = false;
        try {
            long searched = start;
            while (!guarded(() -> tryGrantOrPause(lock))) {
                poll.run();
                if (Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
                    throw new SqlException(SqlState.LOCK_NOT_AVAILABLE, "canceling statement due to lock timeout");
                }
                if (System.nanoTime() - searched > SEARCH_PERIOD.toNanos()) {
                    searched = System.nanoTime();
                    boolean again = suspected;
                    List<Activity> others = transactions.get();
                    suspected = guarded(() -> isInCycle(lock.sessionId, others, again));
                }
            }
        } finally {
            var _ = guarded(() -> wanted.remove(lock.sessionId, lock));
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's, which polls without the guard.
    private boolean tryGrantOrPause(Lock lock) {
        wanted.putIfAbsent(lock.sessionId, lock);
        if (tryGrant(lock)) {
            return true;
        }
        try {
            var _ = released.await(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException _) {
            // The poll ends the wait.
            Thread.currentThread().interrupt();
        }
        return false;
    }

    private boolean isInCycle(long sessionId, List<Activity> others, boolean givesUp) {
        Set<Long> reached = new HashSet<>();
        Deque<Long> unvisited = new ArrayDeque<>(List.of(sessionId));
        while (!unvisited.isEmpty()) {
            long waiter = unvisited.pop();
            Stream.concat(
                            Stream.ofNullable(wanted.get(waiter)).flatMap(this::blockersOf),
                            others.stream()
                                    .filter(each -> each.owner() == waiter)
                                    .flatMap(each -> each.blockers().stream()))
                    .filter(reached::add)
                    .forEach(unvisited::push);
        }
        if (givesUp && reached.contains(sessionId)) {
            // At once, so that no other waiter in the cycle gives up too.
            wanted.remove(sessionId);
            throw new SqlException(SqlState.DEADLOCK, "deadlock detected")
                    .withDetail("The session waits for an advisory lock whose holder waits for it.");
        }
        return reached.contains(sessionId);
    }

    private void release(Lock lock, int times) {
        guard.lock();
        try {
            Map<Lock, Integer> holders = requireNonNull(held.get(lock.key));
            holders.computeIfPresent(lock, (_, count) -> count == times ? null : count - times);
            if (holders.isEmpty()) {
                held.remove(lock.key);
            }
            released.signalAll();
        } finally {
            guard.unlock();
        }
    }

    /** What one session holds. One thread at a time. */
    public final class Holder {
        private final long sessionId;
        private final Map<Lock, Integer> lasting = new HashMap<>();
        private final List<Lock> ofTransaction = new ArrayList<>();

        public Holder(long sessionId) {
            this.sessionId = sessionId;
        }

        /** Without a timeout it does not wait, and may return false. What {@code poll} throws ends a wait. */
        public boolean lock(Key key, boolean shared, boolean untilCommit, @Nullable Duration timeout, Runnable poll) {
            if (lasting.size() + ofTransaction.size() >= MAX_PER_SESSION) {
                throw new SqlException(
                        SqlState.LIMIT_EXCEEDED, "a session may hold at most " + MAX_PER_SESSION + " advisory locks");
            }
            Lock lock = new Lock(sessionId, key, shared);
            if (timeout != null) {
                await(lock, timeout, poll);
            } else if (!guarded(() -> tryGrant(lock))) {
                return false;
            }
            if (untilCommit) {
                ofTransaction.add(lock);
            } else {
                lasting.merge(lock, 1, Integer::sum);
            }
            return true;
        }

        /** Returns false if the session does not hold it. */
        public boolean unlock(Key key, boolean shared) {
            Lock lock = new Lock(sessionId, key, shared);
            if (!lasting.containsKey(lock)) {
                return false;
            }
            lasting.computeIfPresent(lock, (_, count) -> count == 1 ? null : count - 1);
            release(lock, 1);
            return true;
        }

        /** All but those of the transaction. */
        public void unlockAll() {
            lasting.forEach(AdvisoryLocks.this::release);
            lasting.clear();
        }

        public int countOfTransaction() {
            return ofTransaction.size();
        }

        /** Releases all of the transaction's but the first {@code count}. */
        public void releaseTo(int count) {
            while (ofTransaction.size() > count) {
                release(ofTransaction.removeLast(), 1);
            }
        }
    }
}
