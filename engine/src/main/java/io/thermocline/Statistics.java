package io.thermocline;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.cold.ColdStore;
import io.thermocline.log.Counters;
import io.thermocline.recovery.Storage;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.TransactionManager;

/** A database's figures at one moment. Counts start at 0 when it opens. */
public final class Statistics {
    private final TransactionManager.Counters rows;
    private final ColdStore.Counters pageTraffic;
    private final Counters logTraffic;
    private final long pageFileBytes;
    private final long memoryBytes;
    private final long hotBytes;
    private final long coldBytes;
    private final long checkpoints;
    private final boolean directIo;

    Statistics(Storage storage, Catalog catalog, long checkpointAtOpening) {
        this.rows = storage.transactions().counters();
        this.pageTraffic = storage.pages().counters();
        this.logTraffic = storage.log().counters();
        this.pageFileBytes = storage.pages().space().fileBytes();
        this.memoryBytes = storage.budget().totalBytes();
        this.hotBytes = catalog.tablespaces().stream()
                .mapToLong(OpenTablespace::hotBytes)
                .sum();
        this.coldBytes = Math.max(
                0,
                catalog.tablespaces().stream()
                                .mapToLong(OpenTablespace::usedBytes)
                                .sum()
                        - hotBytes);
        this.checkpoints = storage.pages().checkpointNumber() - checkpointAtOpening;
        this.directIo = storage.usesDirectIo();
    }

    /** The memory budget. */
    public long memoryBytes() {
        return memoryBytes;
    }

    /** Calls of {@code get}. */
    public long lookups() {
        return rows.lookups();
    }

    /** Those lookups that had to read from disk to find their row. */
    public long lookupsFromDisk() {
        return rows.lookupsFromDisk();
    }

    /** Reads of single pages, and of the page directory, for any purpose. */
    public long diskReads() {
        return pageTraffic.pageReads() + pageTraffic.directoryReads();
    }

    /** The large reads with which the cleaner goes through segments. */
    public long cleanerReads() {
        return pageTraffic.cleanerReads();
    }

    /** The bytes of both kinds of read. */
    public long diskBytesRead() {
        return pageTraffic.bytesRead();
    }

    /** The bytes written to page files and log together. */
    public long diskBytesWritten() {
        return pageTraffic.bytesWritten() + logTraffic.bytesWritten();
    }

    public long logBytesWritten() {
        return logTraffic.bytesWritten();
    }

    public long logSyncs() {
        return logTraffic.syncs();
    }

    /** The pages of the hot tier, and of memory and volatile tablespaces. */
    public long hotBytes() {
        return hotBytes;
    }

    /** All other pages of tables, whether or not they are cached. */
    public long coldBytes() {
        return coldBytes;
    }

    /** The pages of old row versions that transactions or snapshots still need. */
    public long undoBytes() {
        return rows.undoPages() * Frames.PAGE_BYTES;
    }

    /** The size of the files that hold pages, garbage included. */
    public long pageFileBytes() {
        return pageFileBytes;
    }

    public long logFileBytes() {
        return logTraffic.fileBytes();
    }

    /** Rows copied into the hot tier because they were read. */
    public long promotions() {
        return rows.promotions();
    }

    /** Rows taken out of the hot tier to make room. */
    public long demotions() {
        return rows.demotions();
    }

    public long checkpoints() {
        return checkpoints;
    }

    /** How many transactions are waiting for a row lock. */
    public int lockWaiters() {
        return rows.lockWaiters();
    }

    /** False if the file system refused direct I/O, so that the operating system caches pages beyond the budget. */
    public boolean usesDirectIo() {
        return directIo;
    }
}
