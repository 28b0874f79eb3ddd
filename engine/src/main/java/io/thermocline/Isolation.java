package io.thermocline;

/** What a transaction sees of others. At every level, readers take no locks and see only committed rows. */
public enum Isolation {
    /** Each get and each scan sees what was committed when it started. */
    READ_COMMITTED,
    /** All reads see what was committed when the transaction began. Writing a row that has changed since is a conflict. */
    SNAPSHOT
}
