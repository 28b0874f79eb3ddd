package io.thermocline.server.wire;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.IOException;

/** An error that ends the connection. The client is told of it, if it still listens. */
public final class Fatal extends IOException {
    private static final long serialVersionUID = 1;

    private final SqlException error;

    public Fatal(SqlException error) {
        super(error.getMessage());
        this.error = error;
    }

    public Fatal(SqlState state, String message) {
        this(new SqlException(state, message));
    }

    public SqlException error() {
        return error;
    }
}
