package io.thermocline.sql.reshape;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.WhenLocked;
import java.time.Duration;
import java.util.EnumSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Takes a lock that stops traffic, without making traffic queue for long behind the wait for it. After a try has failed,
 * it waits outside the queue until those who were in the way have ended. So a long transaction costs traffic one try.
 */
final class Patience {
    private static final Duration FIRST_WAIT = Duration.ofMillis(10);

    /** Transactions that always overlap must be waited for in the queue, so each try may last twice the one before. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);

    /** Traffic has at least this many times as long to itself as it was held up. */
    private static final int PAUSE_PER_WAIT = 4;

    private static final Duration POLL = Duration.ofMillis(5);

    private Patience() {}

    /** Does some work under the lock, and releases that. */
    static <T> T holding(DdlContext context, long object, TableLock mode, Supplier<T> work) {
        Txn.Savepoint unlocked = context.transaction().savepoint();
        lock(context, object, mode);
        try {
            return work.get();
        } finally {
            context.transaction().rollbackTo(unlocked);
        }
    }

    /** Tries again and again, until the session's {@code lock_timeout} if it has one. */
    static void lock(DdlContext context, long object, TableLock mode) {
        Txn transaction = context.transaction();
        long start = System.nanoTime();
        Supplier<Duration> left = () -> context.lockTimeout().minus(since(start));
        Duration wait = FIRST_WAIT;
        while (!within(context, min(wait, left.get()), () -> transaction.lockTable(object, mode, WhenLocked.WAIT))) {
            long failed = System.nanoTime();
            within(context, left.get(), () -> transaction.awaitHolders(object, mode, EnumSet.allOf(TableLock.class)));
            boolean hopeless = since(failed).compareTo(LONGEST_WAIT) > 0;
            pause(context, min(wait.multipliedBy(PAUSE_PER_WAIT).minus(since(failed)), left.get()));
            if (!left.get().isPositive()) {
                throw new SqlException(
                                SqlState.LOCK_NOT_AVAILABLE,
                                "other transactions kept using the table for longer than the lock timeout of "
                                        + context.lockTimeout().toMillis() + " ms")
                        .withHint("End them, or raise lock_timeout. The view sys.locks shows them.");
            }
            wait = hopeless ? FIRST_WAIT : min(wait.multipliedBy(2), LONGEST_WAIT);
        }
    }

    /** Returns whether the wait ended in time. */
    private static boolean within(DdlContext context, Duration limit, Runnable wait) {
        context.checkCancelled();
        context.transaction().setLockTimeout(limit.isNegative() ? Duration.ZERO : limit);
        try {
            wait.run();
            return true;
        } catch (RefusedException e) {
            if (e.state() != SqlState.LOCK_NOT_AVAILABLE) {
                throw e;
            }
            return false;
        } finally {
            context.transaction().setLockTimeout(context.lockTimeout());
        }
    }

    private static void pause(DdlContext context, Duration length) {
        for (long start = System.nanoTime(); since(start).compareTo(length) < 0; ) {
            LockSupport.parkNanos(POLL.toNanos());
            context.checkCancelled();
        }
    }

    private static Duration since(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime);
    }

    private static Duration min(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
