package io.thermocline.sql.bind;

import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.type.Environment;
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

    String version();
}
