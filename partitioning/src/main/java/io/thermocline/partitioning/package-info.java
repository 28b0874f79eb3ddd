/**
 * Decides which partition takes a key, and which ones a search must read. It does no I/O and takes no locks.
 *
 * <p>Keys are byte strings in unsigned lexicographic order; {@link io.thermocline.partitioning.KeyEncoder} makes them
 * from typed columns. A scheme knows nothing of types, so an encoded NULL is a key like any other.
 *
 * <p>A {@link io.thermocline.partitioning.PartitionScheme} is checked when it is made and never changes, so any thread
 * may use it. At most one partition takes each key, and pruning never omits the partition of a key in the interval.
 */
@NullMarked
package io.thermocline.partitioning;

import org.jspecify.annotations.NullMarked;
