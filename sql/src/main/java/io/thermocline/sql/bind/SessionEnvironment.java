package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.system.Instance;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the functions that belong to a session ask of it. Every statement runs in such an environment. */
public interface SessionEnvironment extends Environment {
    SchemaSession schema();

    SearchPath searchPath();

    /** Refuses a command in a read-only transaction. */
    void requireWritable(String command);

    /** The value of a setting, or null if there is none of that name. */
    @Nullable
    String setting(String name);

    /** Changes a setting, and returns its new value. */
    String assign(String name, @Nullable String value, boolean local);

    /** By name. */
    Map<String, String> settings();

    String version();

    long sessionId();

    /** That of the current role. */
    Authority authority();

    /** The role that the session has without {@code SET ROLE}. */
    long sessionRoleId();

    Instance instance();

    /** One that takes no locks and checks no privileges, to learn what a stored query means. */
    Compiler readingCompiler();

    AdvisoryLocks.Holder advisoryLocks();

    Duration lockTimeout();

    void warn(SqlState state, String message);

    /** Cancels another session's statement, or ends the session. Returns false if there is no such session. */
    boolean signal(long sessionId, boolean terminates);

    /** A statement that has been prepared under a name. */
    record Listed(String name, String sql, List<SqlType> types, boolean fromSql) {}

    List<Listed> preparedStatements();
}
