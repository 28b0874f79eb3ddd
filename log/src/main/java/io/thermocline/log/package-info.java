/**
 * The redo log: logical changes, gathered per transaction, in one order that is also the order of commits. The page
 * {@code docs/format-log.md} describes the files.
 *
 * <p>A <i>position</i> is an offset in the endless stream of records; file headers and checksums do not count. A
 * transaction gathers its changes in a {@link io.thermocline.log.RedoBuffer}. {@link io.thermocline.log.RedoLog}
 * reserves a place for them in the {@code Ring}, where they are copied without a lock. {@code GroupCommit} picks the
 * one thread that moves records from there through the {@code TailWriter} to the newest of the {@code LogFiles}.
 * {@code Recovery} reads them back, and {@code Retention} decides when they may go.
 *
 * <p>Invariants:
 *
 * <ul>
 *   <li>Confirmed &le; written &le; filled &le; reserved. The confirmed position lies between two records.
 *   <li>Every version of a sector that is ever written holds all that its earlier versions held, and has a checksum of
 *       its own. So no tear of a later write harms a synced record.
 *   <li>A file gets its name only after its header and all the log before it are synced. So the log can end only in
 *       the newest file, and whatever a file holds beyond the start of the next one is dead.
 *   <li>An opening never appends to the file of an earlier one.
 * </ul>
 *
 * <p>There are two locks, in {@code GroupCommit} and in {@code Retention}. No thread holds both, and reserving and
 * filling take neither.
 */
@NullMarked
package io.thermocline.log;

import org.jspecify.annotations.NullMarked;
