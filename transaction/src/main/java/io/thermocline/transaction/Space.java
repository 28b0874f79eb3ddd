package io.thermocline.transaction;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the stores of one page space have in common. */
final class Space {
    enum Presence {
        HERE,
        /** Its pages cannot be read for now. What is to be done to them waits in the {@link Backlog}. */
        AWAY,
        /** They never will be. */
        LOST
    }

    final int id;
    final Set<Store> stores = ConcurrentHashMap.newKeySet();
    final AtomicLong pages = new AtomicLong();
    final AtomicLong hotPages = new AtomicLong();
    final AtomicLong memoryPages = new AtomicLong();

    /** Shared by those who read its stores without a transaction, and so without a lock that would keep it here. */
    final ReadWriteLock visits = new ReentrantReadWriteLock();

    /** Changes only while the purger and visitors are kept out. */
    volatile Presence presence = Presence.HERE;

    Space(int id) {
        this.id = id;
    }

    boolean isHere() {
        return presence == Presence.HERE;
    }

    /** Runs {@code ifHere} while the space stays, or else {@code ifAway}. */
    <T extends @Nullable Object> T visit(Supplier<T> ifHere, Supplier<T> ifAway) {
        visits.readLock().lock();
        try {
            return isHere() ? ifHere.get() : ifAway.get();
        } finally {
            visits.readLock().unlock();
        }
    }

    static RefusedException unavailable() {
        return new RefusedException(
                SqlState.NOT_IN_PREREQUISITE_STATE, "the table or index lies in a tablespace that is not online");
    }
}
