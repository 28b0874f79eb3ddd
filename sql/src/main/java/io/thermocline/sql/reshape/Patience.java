package io.thermocline.sql.reshape;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.WhenLocked;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Takes a lock that stops traffic, without making traffic queue for long behind the wait for it. */
final class Patience {
    private static final Duration FIRST_WAIT = Duration.ofMillis(10);

    /** Those who queue behind a wait are held up this long, and then by the work that is done under the lock. */
    private static final Duration LONGEST_WAIT = Duration.ofMillis(40);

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
        Duration limit = context.lockTimeout();
        Duration left = limit;
        for (Duration wait = FIRST_WAIT; ; wait = min(wait.multipliedBy(2), LONGEST_WAIT)) {
            context.checkCancelled();
            if (tryLock(context, object, mode, min(wait, left))) {
                return;
            }
            Duration pause = wait.multipliedBy(PAUSE_PER_WAIT);
            left = left.minus(wait).minus(pause);
            if (!left.isPositive()) {
                throw new SqlException(
                                SqlState.LOCK_NOT_AVAILABLE,
                                "other transactions kept using the table for longer than the lock timeout of "
                                        + limit.toMillis() + " ms")
                        .withHint("End them, or raise lock_timeout. The view sys.locks shows them.");
            }
            for (; pause.isPositive(); pause = pause.minus(POLL)) {
                LockSupport.parkNanos(POLL.toNanos());
                context.checkCancelled();
            }
        }
    }

    private static boolean tryLock(DdlContext context, long object, TableLock mode, Duration wait) {
        Txn transaction = context.transaction();
        transaction.setLockTimeout(wait);
        try {
            return transaction.lockTable(object, mode, WhenLocked.WAIT);
        } catch (RefusedException e) {
            if (e.state() != SqlState.LOCK_NOT_AVAILABLE) {
                throw e;
            }
            return false;
        } finally {
            transaction.setLockTimeout(context.lockTimeout());
        }
    }

    private static Duration min(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
