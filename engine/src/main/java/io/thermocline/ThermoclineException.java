package io.thermocline;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import org.jspecify.annotations.Nullable;

/** A request was refused, or the disk failed it. The message says why, and {@link #sqlState} classifies it. */
public sealed class ThermoclineException extends RuntimeException permits ConflictException, CorruptionException {
    private static final long serialVersionUID = 1;

    private final String sqlState;

    ThermoclineException(SqlState state, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.sqlState = state.code();
    }

    ThermoclineException(SqlState state, String message) {
        this(state, message, null);
    }

    static ThermoclineException of(StoreException cause) {
        String message = requireNonNull(cause.getMessage());
        return switch (cause.state()) {
            case SERIALIZATION_FAILURE, DEADLOCK -> new ConflictException(cause.state(), message, cause);
            case DATA_CORRUPTED -> new CorruptionException(message, cause);
            default -> new ThermoclineException(cause.state(), message, cause);
        };
    }

    /** The five-character code that PostgreSQL uses for this kind of failure. */
    public final String sqlState() {
        return sqlState;
    }
}
