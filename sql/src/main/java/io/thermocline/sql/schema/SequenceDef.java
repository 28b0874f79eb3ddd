package io.thermocline.sql.schema;

import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A sequence.
 *
 * @param owner null unless it is dropped with a column
 * @param counter how far it has counted, which is never undone. A restart takes a new counter, so that it can be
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
        @Nullable Owner owner,
        Counter counter,
        @Nullable String comment)
        implements Relation {
    /** The sequence of an {@code identity} column cannot be dropped or given away on its own. */
    public record Owner(long tableId, int column, boolean identity) {}

    /** The id of the owner's table, or 0. */
    public long ownerTableId() {
        return owner == null ? 0 : owner.tableId();
    }

    /** The number of the owner's column, or -1. */
    public int ownerColumn() {
        return owner == null ? -1 : owner.column();
    }

    public boolean isIdentity() {
        return owner != null && owner.identity();
    }

    @Override
    public SequenceDef withLabels(long schemaId, String name, @Nullable String comment) {
        return new SequenceDef(
                id, schemaId, name, type, start, increment, minimum, maximum, cache, cycle, owner, counter, comment);
    }

    public SequenceDef withOwner(@Nullable Owner owner) {
        return new SequenceDef(
                id, schemaId, name, type, start, increment, minimum, maximum, cache, cycle, owner, counter, comment);
    }
}
