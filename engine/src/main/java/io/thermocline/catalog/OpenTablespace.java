package io.thermocline.catalog;

import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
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

/** A tablespace in use, and the limits on its growth. They apply as a write begins, never to a rollback or replay. */
public final class OpenTablespace {
    /** Space that was just given up should be usable, without holding a writer for the purge of a mass delete. */
    private static final int PURGE_STEPS_BEFORE_REFUSAL = 16;

    /** Volatile pages cannot be evicted, so even deletes and locks must stop short of filling the pool with them. */
    private static final double MAX_VOLATILE_SHARE_OF_POOL = 0.95;

    private final TablespaceDefinition definition;
    private final Storage storage;
    private final Stores stores;
    private final LongSupplier pages;

    OpenTablespace(TablespaceDefinition definition, Storage storage) {
        this.definition = definition;
        this.storage = storage;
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
        return definition.space();
    }

    public TablespaceState state() {
        return TablespaceState.ONLINE;
    }

    /** Why it did not come online at the start, if that is why it is offline. */
    public @Nullable String problem() {
        return null;
    }

    /** The directories of its files, in the order in which they were added. A volatile tablespace has none. */
    public List<Path> locations() {
        return List.of();
    }

    /** Whether its pages are stored compressed with LZ4. */
    public boolean isCompressed() {
        return false;
    }

    /** The size of its files, garbage included. */
    public long fileBytes() {
        return 0;
    }

    /** To be called before a transaction reads or writes anything here. Holds off OFFLINE, READ ONLY and DROP. */
    public void enter(Txn transaction, boolean write) {
        if (write || space() != TablespaceDefinition.MAIN.space()) {
            transaction.lockTable(Long.MIN_VALUE + space(), write ? TableLock.ROW_EXCLUSIVE : TableLock.ACCESS_SHARE, WhenLocked.WAIT);
        }
    }

    /** As {@link #enter} for a write, but a discarded tablespace allows it. */
    public void enterToDrop(Txn transaction) {
        enter(transaction, true);
    }

    public long usedBytes() {
        return pages.getAsLong() * Frames.PAGE_BYTES;
    }

    public long hotBytes() {
        return stores.hotPages(definition.space()) * Frames.PAGE_BYTES;
    }

    /** Refuses a put of this size if there is no room for it. */
    public void admitPut(long bytes) {
        storage.throttle();
        boolean mayPurgeMore = true;
        for (int step = 0; exceedsMaximum(bytes) || exceedsMemory(bytes); step++) {
            if (!mayPurgeMore || step == PURGE_STEPS_BEFORE_REFUSAL) {
                throw exceedsMaximum(bytes) ? full() : outOfMemory();
            }
            mayPurgeMore = storage.transactions().purge();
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
                        + Sizes.format(definition.maxBytes()) + "; delete rows, or use another tablespace");
    }

    private RefusedException outOfMemory() {
        return new RefusedException(
                SqlState.OUT_OF_MEMORY,
                "tablespace \"" + definition.name()
                        + "\" is full: memory and volatile tablespaces may take three quarters of the "
                        + Sizes.format(storage.budget().totalBytes())
                        + " memory budget; delete rows, raise the budget, or use a tiered tablespace");
    }
}
