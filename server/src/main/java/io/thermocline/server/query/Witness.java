package io.thermocline.server.query;

import io.thermocline.sql.SqlException;
import org.jspecify.annotations.Nullable;

/** Is told what a session does, for the audit log. */
public interface Witness {
    /** A statement that defines something, changes the system or the role, or names a file. Its text has no password. */
    void changed(String statement, @Nullable SqlException failure);

    /** Any other that was denied for want of a privilege. */
    void denied(SqlException refusal);
}
