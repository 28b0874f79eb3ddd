package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.operator.Context;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The short transactions in which a statement writes beside traffic. They wait for neither the disk nor a lock, so they
 * are never part of a deadlock. The statement's own transaction does the waiting, between two of them: that is the one
 * that others may be waiting for, so a true deadlock is found.
 */
final class Batches implements AutoCloseable {

    static final int MAX_ROWS = 256;

    /** A writer may have to wait for a whole batch. */
    private static final long MAX_NANOS = TimeUnit.MILLISECONDS.toNanos(4);

    /** While others write, it rests this many times as long as it works. */
    private static final double REST_PER_WORK = 1.25;

    private static final long MIN_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final TransactionManager transactions;
    private final Context context;
    private final Room room;
    private final Txn.Savepoint unlocked;
    private final ValueBuffer unused = new ValueBuffer();
    private @Nullable Txn batch;
    private int rows;
    private Instant started = Instant.EPOCH;
    private long lastId;
    private long owedNanos;

    /** Row locks that the statement takes from now on last until the end of a batch. */
    Batches(Tables tables, Context context, Room room) {
        this.transactions = tables.transactions();
        this.context = context;
        this.room = room;
        this.unlocked = context.transaction().savepoint();
    }

    static boolean isBusy(RefusedException refusal) {
        return refusal.state() == SqlState.LOCK_NOT_AVAILABLE;
    }

    /** Does one row's writes. If one of them meets a lock, the batch ends and this returns false. */
    boolean tryWrite(Consumer<Txn> writes) {
        if (batch == null) {
            batch = transactions.begin(TransactionSettings.IMPATIENT);
            started = context.clockTime();
        }
        try {
            writes.accept(batch);
        } catch (RefusedException e) {
            if (!isBusy(e)) {
                throw e;
            }
            commit();
            return false;
        }
        if (++rows == MAX_ROWS || workedNanos() > MAX_NANOS) {
            commit();
        }
        return true;
    }

    /** Writes one key, once nobody else holds it. */
    void write(Store store, byte[] key, Consumer<Txn> write) {
        Txn own = context.transaction();
        while (!tryWrite(write)) {
            try (View latest = own.latest()) {
                own.lock(latest, store, key, RowLock.UPDATE, WhenLocked.WAIT, unused);
            }
            own.rollbackTo(unlocked);
        }
    }

    /** Ends the batch and its locks. Only then does it test for room, as that may mean helping with a checkpoint. */
    void commit() {
        Txn ending = batch;
        if (ending != null) {
            long id = ending.id();
            batch = null;
            rows = 0;
            ending.commit();
            context.transaction().rollbackTo(unlocked);
            // Ids are given in order, so a gap shows that others write.
            if (id > lastId + 1) {
                rest(workedNanos());
            }
            lastId = id;
        } else {
            context.transaction().rollbackTo(unlocked);
        }
        context.checkCancelled();
        room.require();
    }

    /** By the database's clock, so that a simulation repeats itself. A jump of that ends one batch early. */
    private long workedNanos() {
        return TimeUnit.NANOSECONDS.convert(
                Duration.between(started, context.clockTime()).abs());
    }

    private void rest(long workedNanos) {
        owedNanos += (long) (Math.min(workedNanos, MAX_NANOS) * REST_PER_WORK);
        if (owedNanos >= MIN_REST_NANOS) {
            LockSupport.parkNanos(owedNanos);
            owedNanos = 0;
        }
    }

    /** Takes back what has not been committed. */
    @Override
    public void close() {
        if (batch != null) {
            batch.rollback();
            context.transaction().rollbackTo(unlocked);
        }
    }
}
