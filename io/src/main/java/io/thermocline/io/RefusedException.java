package io.thermocline.io;

/** The request cannot be served as it stands. The database is unharmed. */
public final class RefusedException extends StoreException {
    private static final long serialVersionUID = 1;

    public RefusedException(SqlState state, String message) {
        super(state, message, null);
    }
}
