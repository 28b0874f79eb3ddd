package io.thermocline.transaction;

/**
 * What became of a row since a view saw it. A lock that changed nothing does not count, whoever took it. Above read
 * committed, {@link #CHANGED}, {@link #DELETED} and {@link #MOVED} are thrown as serialization failures instead.
 */
public enum Outcome {
    /** It is unchanged, and the write or lock has been made. */
    DONE,
    /** A later commit changed it. It is not written but locked, and the caller is given its newest value. */
    CHANGED,
    /** A later commit deleted it. */
    DELETED,
    /** A later commit deleted it, and said that it lives on under another key. */
    MOVED,
    /** This transaction changed or deleted it after the view was opened. Nothing is done. */
    OWN,
    /** Another transaction has locked it, and the caller chose {@link WhenLocked#SKIP}. */
    SKIPPED
}
