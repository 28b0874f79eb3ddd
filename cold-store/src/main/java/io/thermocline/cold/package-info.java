/**
 * The log-structured page store. {@link io.thermocline.cold.ColdStore} is its door; {@code docs/format-pages.md} gives
 * the layouts.
 *
 * <p>An image waits in a {@code Batch} until the {@code PageWriter} appends it to a {@code Segment} and enters its
 * {@code Location} in the {@code Directory}, where the {@code PageReader} finds it. The {@code Cleaner} copies the live
 * pages out of the emptiest segments, when the {@code SpaceBudget} says so. The {@code Publisher} makes one version of
 * all this durable in the {@link io.thermocline.cold.ControlStore}.
 *
 * <p>A space's {@code Placement} lists its {@code Folders}. {@link io.thermocline.cold.SpaceAdmin} changes it, and takes a
 * space away and back.
 *
 * <p>Invariants:
 *
 * <ul>
 *   <li>A page's newest image is in the filling batch, else in the sealed batch, else where the directory says.
 *   <li>Bytes that a directory entry has named are never overwritten, and their segment's number is not used again.
 *   <li>A checkpoint names only synced bytes. Only a later checkpoint lets their segment be deleted.
 * </ul>
 *
 * <p>Lock order: the cleaner's lock (which a publication holds too), the writer's lock, the sync, spill or delete lock,
 * a segment's monitor, the {@code StateLock}. The last guards all bookkeeping and is never held across I/O.
 */
@NullMarked
package io.thermocline.cold;

import org.jspecify.annotations.NullMarked;
