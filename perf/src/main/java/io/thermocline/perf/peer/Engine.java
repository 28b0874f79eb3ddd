package io.thermocline.perf.peer;

import io.thermocline.TablespaceKind;
import java.nio.file.Path;

/** The key-value stores and settings that a suite can run. */
public enum Engine {
    TIERED,
    DISK,
    MEMORY,
    JDBC,
    BARE,
    ROCKSDB,
    ROCKSDB_ROW,
    ROCKSDB_ROWS,
    LMDB,
    MVSTORE;

    Peer open(Path directory, long memoryBytes) {
        return switch (this) {
            case TIERED, DISK, MEMORY -> new ThermoclinePeer(directory, memoryBytes, TablespaceKind.valueOf(name()));
            case JDBC -> new JdbcPeer(directory, memoryBytes);
            case BARE -> new BarePeer();
            case ROCKSDB -> new RocksDbPeer(directory, memoryBytes, 0);
            case ROCKSDB_ROW -> new RocksDbPeer(directory, memoryBytes / 2, memoryBytes / 2);
            case ROCKSDB_ROWS -> new RocksDbPeer(directory, memoryBytes / 4, memoryBytes / 4 * 3);
            case LMDB -> new LmdbPeer(directory, memoryBytes);
            case MVSTORE -> new MvStorePeer(directory, memoryBytes);
        };
    }

    String settings() {
        return switch (this) {
            case TIERED, DISK, MEMORY -> "Thermocline, a tablespace of this kind, ASYNC commits";
            case JDBC -> "as TIERED, through prepared SQL statements";
            case BARE -> "Thermocline's pages and search alone, read only";
            case ROCKSDB ->
                "direct I/O, WAL without sync, bloom filters, no compression; all its memory is the block cache";
            case ROCKSDB_ROW -> "as ROCKSDB, with half of the memory as a row cache";
            case ROCKSDB_ROWS -> "as ROCKSDB, with three quarters of the memory as a row cache";
            case LMDB -> "NOSYNC and WRITEMAP, read transactions renewed; the page cache is its memory";
            case MVSTORE -> "its cache is on a larger heap; no log, and changes are written once a second";
        };
    }

    public boolean isThermocline() {
        return compareTo(JDBC) <= 0;
    }
}
