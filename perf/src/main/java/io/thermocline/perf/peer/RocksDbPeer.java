package io.thermocline.perf.peer;

import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.FlushOptions;
import org.rocksdb.HyperClockCache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteBufferManager;
import org.rocksdb.WriteOptions;

/** RocksDB, tuned for point reads, with all of its memory inside its two caches. Its statistics would slow it down, and are off. */
final class RocksDbPeer implements Peer {
    private static final int MAX_ROWS_TO_CACHE = 1000;

    /** Native objects, which must stay reachable. */
    private final Deque<AbstractNativeReference> owned = new ArrayDeque<>();

    private final RocksDB database;
    private final WriteOptions unsynced;

    RocksDbPeer(Path directory, long blockCacheBytes, long rowCacheBytes) {
        RocksDB.loadLibrary();
        Cache blockCache = own(new HyperClockCache(blockCacheBytes, 0, -1, false));
        // Two memtables take at most a quarter of the memory, and give it back to the cache when they are flushed.
        long memtableBytes = Math.min(64 * Sizes.MIB, (blockCacheBytes + rowCacheBytes) / 8);
        Options options = own(new Options())
                .setCreateIfMissing(true)
                .setUseDirectReads(true)
                .setUseDirectIoForFlushAndCompaction(true)
                .setCompressionType(CompressionType.NO_COMPRESSION)
                .setWriteBufferSize(memtableBytes)
                .setMaxWriteBufferNumber(2)
                .setWriteBufferManager(own(new WriteBufferManager(2 * memtableBytes, blockCache)))
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true)
                .setTargetFileSizeBase(memtableBytes)
                .setMaxBytesForLevelBase(4 * memtableBytes)
                .setLevelCompactionDynamicLevelBytes(true)
                .setMaxBackgroundJobs(6)
                .setBytesPerSync(Sizes.MIB)
                .setTableFormatConfig(tableFormat(blockCache));
        if (rowCacheBytes > 0) {
            options.setRowCache(own(new LRUCache(rowCacheBytes)));
        }
        this.unsynced = own(new WriteOptions());
        try {
            this.database = own(RocksDB.open(options, directory.toString()));
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private BlockBasedTableConfig tableFormat(Cache blockCache) {
        return new BlockBasedTableConfig()
                .setBlockCache(blockCache)
                .setBlockSize(4096)
                // Otherwise nearly every block straddles two of the device's pages, and a direct read fetches both.
                .setBlockAlign(true)
                .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash)
                .setFilterPolicy(own(new BloomFilter(10)))
                .setOptimizeFiltersForMemory(true)
                .setCacheIndexAndFilterBlocks(true)
                .setCacheIndexAndFilterBlocksWithHighPriority(true)
                .setPinL0FilterAndIndexBlocksInCache(true);
    }

    private <T extends AbstractNativeReference> T own(T object) {
        owned.push(object);
        return object;
    }

    @Override
    public void load(List<Row> rows) {
        try (var batch = new WriteBatch()) {
            for (Row row : rows) {
                batch.put(row.key(), row.value());
            }
            database.write(unsynced, batch);
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public void settle() {
        try (var flush = new FlushOptions()) {
            database.flush(flush.setWaitForFlush(true));
            database.compactRange();
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        try {
            return database.get(key);
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public void put(byte[] key, byte[] value) {
        try {
            database.put(unsynced, key, value);
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    @Override
    public void scan(byte[] from, int count, Consumer<byte[]> values) {
        // As its manual advises for a bulk read.
        try (ReadOptions reading = new ReadOptions().setFillCache(count <= MAX_ROWS_TO_CACHE);
                RocksIterator rows = database.newIterator(reading)) {
            rows.seek(from);
            for (int i = 0; i < count && rows.isValid(); i++, rows.next()) {
                values.accept(rows.value());
            }
        }
    }

    @Override
    public boolean isLog(Path file) {
        return file.toString().endsWith(".log");
    }

    private static IllegalStateException failure(RocksDBException cause) {
        return new IllegalStateException("RocksDB: " + cause.getMessage(), cause);
    }
}
