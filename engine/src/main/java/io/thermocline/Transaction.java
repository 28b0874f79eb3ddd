package io.thermocline;

import io.thermocline.catalog.TableScan;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.transaction.Txn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A unit of work over any tables of one database. Its size is limited by the disk, not by memory. Closing it without a
 * commit rolls it back, so use it in a try-with-resources statement.
 *
 * <p>A write locks its row until the transaction ends. A call that fails has changed nothing and the transaction goes
 * on, except that a {@link ConflictException} rolls it back. Threads may share a transaction; their calls take turns.
 */
public final class Transaction implements AutoCloseable {
    private final Database database;
    private final Txn inner;
    private final ReentrantLock lock = new ReentrantLock();
    private final List<Cursor> cursors = new ArrayList<>();
    /** The savepoints that were rolled back: those with numbers above a key, up to its value. */
    private final NavigableMap<Long, Long> rolledBack = new TreeMap<>();

    private long latestSavepoint;
    private long nextNumber;

    Transaction(Database database, Txn inner) {
        this.database = database;
        this.inner = inner;
    }

    /** The key's value, or null if it has none. Never waits for a writer. */
    public byte @Nullable [] get(Table table, byte[] key) {
        return call(transaction -> own(table).get(transaction, key));
    }

    /** Locks the key as a write would, whether or not it has a row, and returns its newest value or null. */
    public byte @Nullable [] getForUpdate(Table table, byte[] key) {
        return call(transaction -> own(table).getForUpdate(transaction, key));
    }

    /** Inserts or replaces a row. */
    public void put(Table table, byte[] key, byte[] value) {
        call(transaction -> own(table).put(transaction, key, value));
    }

    /** Deletes a row, and returns whether there was one. */
    public boolean delete(Table table, byte[] key) {
        return call(transaction -> own(table).delete(transaction, key));
    }

    /** The rows from {@code from} up to but not including {@code to}, in key order. Null leaves that end open. */
    public Cursor scan(Table table, byte @Nullable [] from, byte @Nullable [] to) {
        return open(table, from, to, false);
    }

    /** The same rows as {@link #scan}, last first. */
    public Cursor scanDescending(Table table, byte @Nullable [] from, byte @Nullable [] to) {
        return open(table, from, to, true);
    }

    private Cursor open(Table table, byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        return call(transaction -> {
            TableScan scan = own(table)
                    .open
                    .scan(transaction, from == null ? null : from.clone(), to == null ? null : to.clone(), descending);
            Cursor cursor = new Cursor(this, scan, nextNumber++);
            cursors.add(cursor);
            return cursor;
        });
    }

    public Savepoint savepoint() {
        return call(transaction -> {
            latestSavepoint = nextNumber++;
            return new Savepoint(transaction.savepoint(), latestSavepoint, this);
        });
    }

    /** Undoes the changes, and ends the locks, cursors and savepoints, that came after this one. It stays usable. */
    @SuppressWarnings("ReferenceEquality")
    public void rollbackTo(Savepoint savepoint) {
        call(transaction -> {
            Map.Entry<Long, Long> gone = rolledBack.lowerEntry(savepoint.number);
            if (savepoint.owner != this || (gone != null && savepoint.number <= gone.getValue())) {
                throw new RefusedException(
                        SqlState.INVALID_SAVEPOINT,
                        "the savepoint belongs to another transaction, or was itself rolled back");
            }
            if (latestSavepoint > savepoint.number) {
                rolledBack.tailMap(savepoint.number).clear();
                rolledBack.put(savepoint.number, latestSavepoint);
            }
            while (!cursors.isEmpty() && cursors.getLast().number > savepoint.number) {
                cursors.removeLast().scan.close();
            }
            transaction.rollbackTo(savepoint.point);
            return true;
        });
    }

    /**
     * Makes the changes visible and, as far as the {@link Durability} says, durable. If the disk fails the log's write,
     * only reopening the database tells whether the commit survived; it is whole or absent.
     */
    public void commit() {
        lock.lock();
        try {
            database.call(inner, transaction -> {
                transaction.commit();
                return true;
            });
        } finally {
            lock.unlock();
        }
    }

    /** Undoes all changes. Does nothing if the transaction has ended, or the database is closed. */
    public void rollback() {
        lock.lock();
        try {
            if (!inner.hasEnded()) {
                database.rollback(inner);
            }
        } finally {
            lock.unlock();
        }
    }

    /** The same as {@link #rollback}. */
    @Override
    public void close() {
        rollback();
    }

    <T extends @Nullable Object> T call(Function<Txn, T> work) {
        lock.lock();
        try {
            return database.call(inner, work);
        } catch (ConflictException e) {
            rollback();
            throw e;
        } finally {
            lock.unlock();
        }
    }

    void forget(Cursor cursor) {
        lock.lock();
        try {
            int index = cursors.lastIndexOf(cursor);
            if (index >= 0) {
                cursors.remove(index).scan.close();
            }
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private Table own(Table table) {
        inner.requireUsable();
        if (table.database != database) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "table \"" + table.name()
                            + "\" was obtained from another database, or from an earlier opening of this one");
        }
        return table;
    }
}
