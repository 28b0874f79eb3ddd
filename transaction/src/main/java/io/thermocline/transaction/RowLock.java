package io.thermocline.transaction;

/** The modes of a lock on one row. */
public enum RowLock {
    /** Stops only deletes. */
    KEY_SHARE,
    /** Stops every write, and {@link #UPDATE}. */
    SHARE,
    /** The lock that a write takes. */
    UPDATE
}
