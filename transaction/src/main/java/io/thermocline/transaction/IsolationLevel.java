package io.thermocline.transaction;

/** Which of other transactions' changes a transaction sees, and may overwrite. */
public enum IsolationLevel {
    /** Each view has a snapshot of its own. */
    READ_COMMITTED,
    /** All views share one snapshot, and a row that has changed since then cannot be written or locked. */
    REPEATABLE_READ,
    /** Repeatable read, and the serializable transactions that commit have the effect of running one at a time. */
    SERIALIZABLE
}
