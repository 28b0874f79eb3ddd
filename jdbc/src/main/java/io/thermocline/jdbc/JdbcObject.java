package io.thermocline.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** Something that wraps nothing but itself. */
abstract class JdbcObject implements Wrapper {
    static <T> T unwrap(Object self, Class<T> type) throws SQLException {
        if (!type.isInstance(self)) {
            throw Errors.invalid("this is not a wrapper for " + type.getName());
        }
        return type.cast(self);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return unwrap(this, type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
