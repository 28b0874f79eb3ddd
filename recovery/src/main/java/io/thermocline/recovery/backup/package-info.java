/**
 * Backups of a running database, and restores to a moment. {@code docs/format-backup.md} gives the layouts.
 *
 * <p>A backup is what a crash would have left: the last checkpoint, and the log from where that needs it. {@link
 * io.thermocline.recovery.backup.Backups} makes one with a {@code BackupRun}, which copies into a {@code Target} the
 * {@code Piece}s of segments and log that the backup before it lacks, and lists old and new ones in a {@code
 * BackupIndex}. Between backups, {@code KeptLog} holds the log for each target. {@link
 * io.thermocline.recovery.backup.Restore} finds the backup for a time in the target's {@code History}, lays its pieces
 * out as a database whose log ends at that time, and lets an ordinary restart do the rest.
 *
 * <p>Invariants:
 *
 * <ul>
 *   <li>A file in a target is written once. A backup exists from the renaming of the manifest that lists it, and all its
 *       files are synced before that. Nothing is deleted that the manifest on disk may need.
 *   <li>A backup shares pieces only with the one before it.
 *   <li>A space and a segment number name the same bytes in all backups of one timeline, because a space that a backup
 *       has seen is not used again.
 *   <li>A target holds no path. File names follow from numbers.
 * </ul>
 *
 * <p>Order: the target's claim, the lock of {@code KeptLog}, then those of the log and the control store.
 */
@NullMarked
package io.thermocline.recovery.backup;

import org.jspecify.annotations.NullMarked;
