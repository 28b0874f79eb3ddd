package io.thermocline.transaction;

/** What to do about a lock that cannot be had at once. */
public enum WhenLocked {
    WAIT,
    /** Refuse with SQLSTATE 55P03. */
    FAIL,
    SKIP
}
