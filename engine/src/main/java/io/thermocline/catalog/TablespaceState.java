package io.thermocline.catalog;

/** What a tablespace allows. */
public enum TablespaceState {
    ONLINE,
    READ_ONLY,
    /** By request, or because its files were missing at the start. */
    OFFLINE,
    /** Given up for good. Its objects, and then itself, can only be dropped. */
    DISCARDED
}
