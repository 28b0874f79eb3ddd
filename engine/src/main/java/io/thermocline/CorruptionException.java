package io.thermocline;

import io.thermocline.io.SqlState;

/** Stored data is damaged or missing (XX001). The message names the place. */
public final class CorruptionException extends ThermoclineException {
    private static final long serialVersionUID = 1;

    CorruptionException(String message, Throwable cause) {
        super(SqlState.DATA_CORRUPTED, message, cause);
    }
}
