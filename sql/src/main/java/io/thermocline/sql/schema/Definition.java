package io.thermocline.sql.schema;

/** A schema or a relation. The two draw their ids from one counter, and built-in ones have negative ids. */
public sealed interface Definition permits SchemaDef, Relation {
    long id();

    String name();

    default boolean isBuiltIn() {
        return id() < 0;
    }
}
