package io.thermocline.sql.schema;

import org.jspecify.annotations.Nullable;

/** Something with a name in a schema. Its id is never reused, and outlasts renaming. */
public sealed interface Relation permits TableDef, ViewDef, VirtualTable, SequenceDef, IndexDef {
    long id();

    long schemaId();

    String name();

    @Nullable
    String comment();
}
