package io.thermocline.io;

import org.jspecify.annotations.Nullable;

/** A failure that the engine foresees and can explain. */
public abstract sealed class StoreException extends RuntimeException
        permits RefusedException, DamageException, DiskException {
    private static final long serialVersionUID = 1;

    private final SqlState state;

    StoreException(SqlState state, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.state = state;
    }

    public final SqlState state() {
        return state;
    }
}
