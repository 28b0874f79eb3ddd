package io.thermocline.sql.schema;

import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A sequence. How far it has counted is no part of its definition, since that does not roll back.
 *
 * @param ownerTableId the table whose column it is dropped with, or 0
 * @param identity whether it is that column's identity, and so cannot be dropped or moved on its own
 */
public record SequenceDef(
        long id,
        long schemaId,
        String name,
        SqlType type,
        long start,
        long increment,
        long minimum,
        long maximum,
        long cache,
        boolean cycle,
        long ownerTableId,
        int ownerColumn,
        boolean identity,
        Origin origin,
        @Nullable String comment)
        implements Relation {
    /** The counter that gives the values, and the first of them. A restart takes a new one, so it can be undone. */
    public record Origin(long counterId, long first) {}
}
