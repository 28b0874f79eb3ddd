package io.thermocline.perf.tpc;

import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** An embedded SQL database, and how its own documentation says to set it up for many short transactions. */
enum Vendor {
    THERMOCLINE,
    H2,
    SQLITE;

    /** Only SQLite has a cache for each connection. */
    Connection connect(Path directory, long memoryBytes, boolean sync, int connections) throws SQLException {
        return DriverManager.getConnection(
                switch (this) {
                    case THERMOCLINE ->
                        "jdbc:thermocline:" + directory + "?memory=" + memoryBytes + "&durability="
                                + (sync ? "sync" : "async");
                    case H2 ->
                        "jdbc:h2:" + directory.resolve("db") + ";CACHE_SIZE=" + memoryBytes / Sizes.KIB
                                + ";LOCK_TIMEOUT=60000;QUERY_CACHE_SIZE=64";
                    case SQLITE ->
                        "jdbc:sqlite:" + directory.resolve("db")
                                + "?journal_mode=WAL&busy_timeout=600000&jdbc.get_generated_keys=false&mmap_size="
                                + memoryBytes + "&cache_size=-" + memoryBytes / Sizes.KIB / connections
                                + "&synchronous=" + (sync ? "FULL" : "OFF");
                });
    }

    String settings(boolean sync) {
        return switch (this) {
            case THERMOCLINE -> "a TIERED table, durability " + (sync ? "sync" : "async");
            case H2 ->
                "its cache on a larger heap, and the page cache besides; commits are written within half a second, unsynced";
            case SQLITE ->
                "WAL, synchronous " + (sync ? "FULL" : "OFF")
                        + ", mmap, clustered keys, BEGIN IMMEDIATE; the page cache besides its own";
        };
    }

    /** What makes the rows live in the tree of their key. One {@code INTEGER} is that in all three. */
    String tableSuffix(boolean compositeKey) {
        return this == SQLITE && compositeKey ? " WITHOUT ROWID" : "";
    }
}
