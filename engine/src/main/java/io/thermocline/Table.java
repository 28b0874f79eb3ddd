package io.thermocline;

import io.thermocline.catalog.OpenTable;
import io.thermocline.transaction.Txn;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map from keys of up to 1,000 bytes to values of up to 256 MiB. Each method here is a transaction of its
 * own; use {@link Database#begin} for more than one step, and for scans.
 */
public final class Table {
    final Database database;
    final OpenTable open;

    Table(Database database, OpenTable open) {
        this.database = database;
        this.open = open;
    }

    public String name() {
        return open.name();
    }

    /** The key's value, or null if it has none. */
    public byte @Nullable [] get(byte[] key) {
        return database.autocommit(transaction -> get(transaction, key));
    }

    /** Inserts or replaces a row. */
    public void put(byte[] key, byte[] value) {
        database.autocommit(transaction -> put(transaction, key, value));
    }

    /** Deletes a row, and returns whether there was one. */
    public boolean delete(byte[] key) {
        return database.autocommit(transaction -> delete(transaction, key));
    }

    byte @Nullable [] get(Txn transaction, byte[] key) {
        OpenTable.Location location = open.find(key);
        if (location == null) {
            return null;
        }
        location.tablespace().enter(transaction, false);
        return transaction.get(location.store(), key);
    }

    byte @Nullable [] getForUpdate(Txn transaction, byte[] key) {
        OpenTable.Location location = open.find(key);
        if (location == null) {
            return null;
        }
        location.tablespace().enter(transaction, true);
        location.tablespace().admitOtherWrite();
        return transaction.getForUpdate(location.store(), key);
    }

    boolean put(Txn transaction, byte[] key, byte[] value) {
        OpenTable.Location location = open.require(key);
        location.tablespace().enter(transaction, true);
        location.tablespace().admitPut((long) key.length + value.length);
        transaction.put(location.store(), key, value);
        return true;
    }

    boolean delete(Txn transaction, byte[] key) {
        OpenTable.Location location = open.find(key);
        if (location == null) {
            return false;
        }
        location.tablespace().enter(transaction, true);
        location.tablespace().admitOtherWrite();
        return transaction.delete(location.store(), key);
    }

    @Override
    public String toString() {
        return name();
    }
}
