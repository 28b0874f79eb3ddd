package io.thermocline.sql.schema;

import org.jspecify.annotations.Nullable;

/** A namespace of relations. */
public record SchemaDef(long id, String name, @Nullable String comment) implements Definition {
    /** The one that a new database has. */
    public static final SchemaDef PUBLIC = new SchemaDef(1, "public", null);
}
