/**
 * Runs the statements that create, alter and drop things, as edits to a session's definitions. {@link
 * io.thermocline.sql.ddl.DdlRunner} is the way in. Nothing here undoes anything: a failed statement's edits, stores and
 * locks go with the session's savepoint.
 *
 * <p>Whoever changes a definition holds a lock on its id that conflicts with itself, and whoever comes to depend on one
 * holds any lock on it. A definition is read only after its lock is taken, since it may have changed during the wait;
 * {@code Lookup} sees to that. {@code Names} locks a new name in the same way, so that two transactions cannot both take
 * it.
 *
 * <p>A statement first changes a table's definition, step by step, and tells a {@code TableEdit} what that asks of the
 * rows. The edit then reads them once, to check them and, only if it must, to copy them into new trees.
 *
 * <p>{@code PartitionAlterer} takes the statements on partitions. Those that copy no rows run here, in the session's
 * transaction. For the online ones, {@code Reshapings} checks the statement and works out the new partitions, and the
 * package {@code reshape} does the rest. Whatever puts rows in another tablespace asks {@code Durability} first.
 */
@NullMarked
package io.thermocline.sql.ddl;

import org.jspecify.annotations.NullMarked;
