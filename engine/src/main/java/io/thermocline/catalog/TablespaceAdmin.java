package io.thermocline.catalog;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Txn;
import org.jspecify.annotations.Nullable;

/**
 * The tablespace statements. All but {@link #drop} commit by themselves, and may wait for transactions that have entered
 * the tablespace, so the caller must have no such transaction open. {@code poll} is run during waits and long work, and
 * throws to cancel. Directories are absolute paths.
 */
public final class TablespaceAdmin {
    private final Catalog catalog;

    TablespaceAdmin(Catalog catalog) {
        this.catalog = catalog;
    }

    /** {@code maxBytes} may be {@link TablespaceDefinition#UNLIMITED}; {@code compressed} is COMPRESSION LZ4. */
    public OpenTablespace create(String name, StoreKind kind, long maxBytes, @Nullable String location, boolean compressed) {
        if (location != null || compressed) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }
        return catalog.createTablespace(name, kind, maxBytes);
    }

    public void setMaxBytes(OpenTablespace tablespace, long maxBytes, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void rename(OpenTablespace tablespace, String name, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void setReadOnly(OpenTablespace tablespace, boolean readOnly, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void takeOffline(OpenTablespace tablespace, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void bringOnline(OpenTablespace tablespace, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void discard(OpenTablespace tablespace, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void addLocation(OpenTablespace tablespace, String directory, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void dropLocation(OpenTablespace tablespace, String directory, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    public void renameLocation(OpenTablespace tablespace, String from, String to, Runnable poll) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    /** The first step of DROP: waits for the tablespace's users, and keeps new ones out until the transaction ends. */
    public void lockToDrop(Txn transaction, OpenTablespace tablespace) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }

    /**
     * Drops the tablespace if the transaction commits; that commit then deletes the files. The transaction must have
     * dropped SQL's stores in it already, or this refuses (2BP01). {@code includingContents} drops the Java API's tables.
     */
    public void drop(Txn transaction, OpenTablespace tablespace, boolean includingContents) {
        throw new RefusedException(SqlState.FEATURE_NOT_SUPPORTED, "this tablespace statement is not supported");
    }
}
