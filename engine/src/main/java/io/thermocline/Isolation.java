package io.thermocline;

/** What a transaction sees of others. At every level, readers take no locks and see only committed rows. */
public enum Isolation {
    /** Each get and each scan sees what was committed when it started. */
    READ_COMMITTED,
    /** All reads see what was committed when the transaction began. Writing a row that has changed since is a conflict. */
    SNAPSHOT,
    /**
     * The same, and the serializable transactions that commit have the effect of running one at a time. A commit that
     * would break this is a conflict, even that of a transaction which only read.
     */
    SERIALIZABLE
}
