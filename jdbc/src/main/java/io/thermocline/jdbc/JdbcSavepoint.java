package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/** A savepoint, which shows either its name or its id. */
record JdbcSavepoint(
        JdbcConnection connection, int id, @Nullable String name) implements Savepoint {
    String sqlName() {
        return name != null ? name : "JDBC savepoint " + id;
    }

    @Override
    public int getSavepointId() throws SQLException {
        if (name != null) {
            throw Errors.of(SqlState.WRONG_OBJECT_TYPE, "a named savepoint has no id");
        }
        return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
        if (name == null) {
            throw Errors.of(SqlState.WRONG_OBJECT_TYPE, "the savepoint has no name");
        }
        return name;
    }
}
