package io.thermocline;

import io.thermocline.io.SqlState;

/** The transaction could not be serialized (40001) or lost a deadlock (40P01), and has been rolled back. Run it again. */
public final class ConflictException extends ThermoclineException {
    private static final long serialVersionUID = 1;

    ConflictException(SqlState state, String message, Throwable cause) {
        super(state, message, cause);
    }
}
