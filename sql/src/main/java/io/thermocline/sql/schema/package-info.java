/**
 * What a database defines: immutable records, gathered in an immutable {@link io.thermocline.sql.schema.Dictionary}.
 *
 * <p>{@link io.thermocline.sql.schema.SchemaStore} has the committed dictionary. A {@link
 * io.thermocline.sql.schema.SchemaSession} lays its own edits over that, and its transaction writes them to the catalog
 * store as it commits. An edit replaces a whole definition, so whoever makes one must hold a lock on its id that
 * conflicts with itself. Edits of different transactions then never overlap, and merging them cannot fail. The one
 * exception is {@code amend}, by which rows and online operations change a committed table; so an edit of a table that
 * has an interval must also keep out its writers.
 *
 * <p>A table holds its indexes and its partitions. The dictionary lists the indexes as relations too, and so it does
 * the partitions that have a {@link io.thermocline.sql.schema.PartitionTable}.
 *
 * <p>Only the {@link io.thermocline.sql.schema.Counter} of a sequence is mutable, and outside transactions.
 */
@NullMarked
package io.thermocline.sql.schema;

import org.jspecify.annotations.NullMarked;
