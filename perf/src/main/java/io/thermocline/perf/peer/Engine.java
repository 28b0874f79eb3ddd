package io.thermocline.perf.peer;

import io.thermocline.TablespaceKind;
import java.nio.file.Path;

/** The stores and settings that a suite can run. */
public enum Engine {
    TIERED,
    DISK,
    MEMORY,
    JDBC,
    ROCKSDB,
    ROCKSDB_ROW;

    public Peer open(Path directory, long memoryBytes) {
        return switch (this) {
            case TIERED -> new ThermoclinePeer(directory, memoryBytes, TablespaceKind.TIERED);
            case DISK -> new ThermoclinePeer(directory, memoryBytes, TablespaceKind.DISK);
            case MEMORY -> new ThermoclinePeer(directory, memoryBytes, TablespaceKind.MEMORY);
            case JDBC -> new JdbcPeer(directory, memoryBytes);
            case ROCKSDB -> new RocksDbPeer(directory, memoryBytes, 0);
            case ROCKSDB_ROW -> new RocksDbPeer(directory, memoryBytes / 2, memoryBytes / 2);
        };
    }

    public String settings() {
        return switch (this) {
            case TIERED, DISK, MEMORY -> "Thermocline, a tablespace of this kind, ASYNC commits";
            case JDBC -> "as TIERED, through prepared SQL statements";
            case ROCKSDB ->
                "direct I/O, WAL without sync, 4 KiB blocks, 10-bit bloom filters, no compression;"
                        + " memtables, indexes and filters are charged to the block cache";
            case ROCKSDB_ROW -> "as ROCKSDB, with half of the memory as a row cache";
        };
    }

    public boolean isThermocline() {
        return switch (this) {
            case TIERED, DISK, MEMORY, JDBC -> true;
            case ROCKSDB, ROCKSDB_ROW -> false;
        };
    }
}
