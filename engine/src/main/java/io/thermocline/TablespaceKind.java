package io.thermocline;

/** Where a tablespace keeps its rows. */
public enum TablespaceKind {
    /** Hot rows in memory and cold rows on disk, moved one by one as they are used. */
    TIERED,
    /** On disk, with whole pages cached in memory. */
    DISK,
    /** Always in memory, and as durable as the others. */
    MEMORY,
    /** In memory only, and empty after a restart. */
    VOLATILE
}
