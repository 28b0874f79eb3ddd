/**
 * Multi-version transactions over row stores.
 *
 * <p>Rows change in place. A row's {@code RowVersion} header names its writer, which is its write lock too, and points
 * to the version before it in that writer's {@code UndoLog}. A {@code Snapshot} says which writers had finished at some
 * instant; a reader follows undo until it meets one of them. So a commit touches no row: it reserves its log record and
 * publishes the next snapshot. The {@code Purger} later removes what no snapshot can reach.
 *
 * <p>{@link io.thermocline.transaction.Txn} is the way in. It reads through a {@link io.thermocline.transaction.View},
 * writes through {@code RowWriter} and {@code RowClaim}, and takes shared locks through {@code RowSharer} and
 * {@code TableLocks}. All waits meet in {@code LockWaits}. A serializable transaction leaves a {@code Trail}, which the
 * {@code Certifier} checks as it commits.
 *
 * <p>Whatever a checkpoint records changes only inside the gate, and a row changes in the same pass as its undo.
 *
 * <p>Order: the certifier's lock or the purger's, the gate, then either leaf latches or the commit lock. The lock of
 * {@code LockWaits} is taken with none of them held.
 *
 * <p>Rollback, replay and purging all come down to {@code Repair}s. Those of a space that {@link
 * io.thermocline.transaction.Absences} has taken away wait in the {@code Backlog}.
 */
@NullMarked
package io.thermocline.transaction;

import org.jspecify.annotations.NullMarked;
