package io.thermocline.sql.schema;

/** What the dictionary holds. Schemas, relations and roles draw their ids from one counter, and built-in ones have negative ids. */
public sealed interface Definition permits SchemaDef, Relation, RoleDef, Grants {
    long id();

    String name();

    default boolean isBuiltIn() {
        return id() < 0;
    }
}
