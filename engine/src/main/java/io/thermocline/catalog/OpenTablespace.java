package io.thermocline.catalog;

import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.cold.Availability;
import io.thermocline.cold.PageId;
import io.thermocline.cold.SpaceAdmin;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Storage;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.WhenLocked;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A tablespace in use: who may enter it, and the limits on its growth. Those apply as a write begins, never to a rollback
 * or replay.
 */
public final class OpenTablespace {
    /** Space that was just given up should be usable, without holding a writer for the purge of a mass delete. */
    private static final int PURGE_STEPS_BEFORE_REFUSAL = 16;

    /** Volatile pages cannot be evicted, so even deletes and locks must stop short of filling the pool with them. */
    private static final double MAX_VOLATILE_SHARE_OF_POOL = 0.95;

    /** Table-lock objects from here on are tablespaces', two for each. */
    private static final long FIRST_LOCK = Long.MIN_VALUE;

    private final int space;
    private final Storage storage;
    private final Stores stores;
    private final LongSupplier pages;
    private final SpaceAdmin files;

    // Changed by whoever holds the administrator's lock.
    volatile TablespaceDefinition definition;
    volatile Availability availability;
    volatile boolean dropped;

    OpenTablespace(TablespaceDefinition definition, Storage storage) {
        this.definition = definition;
        this.storage = storage;
        this.space = definition.space();
        this.files = storage.spaces().files();
        this.availability = files.availability(space);
        this.stores = storage.transactions().stores();
        this.pages = stores.pageCounter(definition.space());
    }

    public TablespaceDefinition definition() {
        return definition;
    }

    public String name() {
        return definition.name();
    }

    public int space() {
        return space;
    }

    public TablespaceState state() {
        return switch (availability) {
            case ONLINE -> definition.readOnly() ? TablespaceState.READ_ONLY : TablespaceState.ONLINE;
            case OFFLINE -> TablespaceState.OFFLINE;
            case DISCARDED -> TablespaceState.DISCARDED;
        };
    }

    /** Why it did not come online at the start, if that is why it is offline. */
    public @Nullable String problem() {
        return files.problem(space);
    }

    /** The directories of its files, in the order in which they were added. A volatile tablespace has none. */
    public List<Path> locations() {
        return definition.kind() == StoreKind.VOLATILE ? List.of() : files.directories(space);
    }

    /** Whether its pages are stored compressed with LZ4. */
    public boolean isCompressed() {
        return files.isCompressed(space);
    }

    /** The size of its files, garbage included. */
    public long fileBytes() {
        return files.fileBytes(space);
    }

    /** The table-lock object that its users lock. */
    public long useLock() {
        return FIRST_LOCK + space;
    }

    /** What lets one statement at a time change it. Waiting for that holds up no user. */
    public long administratorLock() {
        return useLock() + PageId.MAX_SPACE + 1;
    }

    boolean isMain() {
        return space == TablespaceDefinition.MAIN.space();
    }

    /**
     * To be called before a transaction reads or writes anything here. Holds off OFFLINE and DROP until the transaction
     * ends, and after a write READ ONLY too.
     */
    public void enter(Txn transaction, boolean write) {
        if (write || !isMain()) {
            enter(transaction, write, false);
        }
    }

    /** As {@link #enter} for a write, but a discarded tablespace allows it. */
    public void enterToDrop(Txn transaction) {
        enter(transaction, true, true);
    }

    private void enter(Txn transaction, boolean write, boolean toDrop) {
        // Beforehand too, so that one who is refused is not left holding the lock.
        requireAllowed(write, toDrop);
        transaction.lockTable(useLock(), write ? TableLock.ROW_EXCLUSIVE : TableLock.ACCESS_SHARE, WhenLocked.WAIT);
        requireAllowed(write, toDrop);
    }

    private void requireAllowed(boolean write, boolean toDrop) {
        requireExisting();
        if (toDrop && availability == Availability.DISCARDED) {
            return;
        }
        requireOnline();
        if (write && definition.readOnly()) {
            throw new RefusedException(
                    SqlState.READ_ONLY_TRANSACTION,
                    this + " is read only; ALTER TABLESPACE ... READ WRITE allows changes again");
        }
    }

    void requireExisting() {
        if (dropped) {
            throw new RefusedException(SqlState.UNDEFINED_OBJECT, this + " does not exist any more");
        }
    }

    void requireOnline() {
        if (availability != Availability.ONLINE) {
            requireUndiscarded();
            String problem = problem();
            throw new RefusedException(
                    SqlState.NOT_IN_PREREQUISITE_STATE,
                    problem == null
                            ? this + " is offline; bring it back with ALTER TABLESPACE ... ONLINE"
                            : this + " is offline because " + problem
                                    + "; put its files back and use ALTER TABLESPACE ... ONLINE, or DISCARD it");
        }
    }

    void requireUndiscarded() {
        if (availability == Availability.DISCARDED) {
            throw new RefusedException(
                    SqlState.NOT_IN_PREREQUISITE_STATE,
                    this + " has been discarded; it and its objects can only be dropped");
        }
    }

    public long usedBytes() {
        return pages.getAsLong() * Frames.PAGE_BYTES;
    }

    public long hotBytes() {
        return stores.hotPages(definition.space()) * Frames.PAGE_BYTES;
    }

    /** Refuses a put of this size if there is no room for it. */
    public void admitPut(long bytes) {
        storage.space().admitGrowth(bytes);
        if (storage.pages().isOverflowing(space)) {
            requireLocation();
        }
        boolean mayPurgeMore = true;
        for (int step = 0; exceedsMaximum(bytes) || exceedsMemory(bytes); step++) {
            if (!mayPurgeMore || step == PURGE_STEPS_BEFORE_REFUSAL) {
                throw exceedsMaximum(bytes) ? full() : outOfMemory();
            }
            mayPurgeMore = storage.transactions().purge();
        }
    }

    private void requireLocation() {
        String problem = storage.space().tryRegainLocation(space);
        if (problem != null) {
            throw new RefusedException(
                    SqlState.DISK_FULL,
                    this + " cannot grow, because " + problem + "; make room there, delete rows or drop tables, or use"
                            + " ALTER TABLESPACE ... ADD LOCATION");
        }
    }

    /** Admits a delete or a lock, which work in a full tablespace too. */
    public void admitOtherWrite() {
        storage.throttle();
        BufferPool pool = storage.pool();
        if (definition.kind() == StoreKind.VOLATILE
                && pool.resident(Residency.VOLATILE) > pool.frames().capacity() * MAX_VOLATILE_SHARE_OF_POOL) {
            throw new RefusedException(
                    SqlState.OUT_OF_MEMORY,
                    "volatile tablespace \"" + definition.name()
                            + "\" has no memory left for uncommitted changes; commit in smaller batches");
        }
    }

    private boolean exceedsMaximum(long bytes) {
        return definition.maxBytes() != TablespaceDefinition.UNLIMITED && usedBytes() + bytes > definition.maxBytes();
    }

    private boolean exceedsMemory(long bytes) {
        return definition.kind().isInMemory()
                && stores.memoryPages() * Frames.PAGE_BYTES + bytes
                        > storage.budget().memoryTablespaceBytes();
    }

    private RefusedException full() {
        return new RefusedException(
                SqlState.DISK_FULL,
                "tablespace \"" + definition.name() + "\" is full: its maximum size is "
                        + Sizes.format(definition.maxBytes())
                        + "; delete rows, raise its MAXSIZE, or use another tablespace");
    }

    private RefusedException outOfMemory() {
        return new RefusedException(
                SqlState.OUT_OF_MEMORY,
                "tablespace \"" + definition.name()
                        + "\" is full: memory and volatile tablespaces may take three quarters of the "
                        + Sizes.format(storage.budget().totalBytes())
                        + " memory budget; delete rows, raise the budget, or use a tiered tablespace");
    }

    @Override
    public String toString() {
        return "tablespace \"" + name() + "\"";
    }
}
