package io.thermocline.transaction;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;

/** What to do about a lock that cannot be had at once. */
public enum WhenLocked {
    WAIT,
    /** Refuse with SQLSTATE 55P03. */
    FAIL,
    SKIP;

    /** Whether to wait for an object that is locked, rather than skip it. */
    boolean allowsWait(String object) {
        if (this == FAIL) {
            throw new RefusedException(
                    SqlState.LOCK_NOT_AVAILABLE,
                    "could not obtain lock on " + object + " that another transaction holds");
        }
        return this == WAIT;
    }
}
