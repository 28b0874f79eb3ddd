/**
 * A B+-tree of byte strings on the buffer pool's swips.
 *
 * <p>{@link io.thermocline.btree.BTree} descends with optimistic lock coupling and leaves a
 * {@link io.thermocline.btree.Leaf} at the key, through which the caller reads, or latches and changes it. {@code Node}
 * owns the page layout; {@code Splitter} and {@code Merger} change the tree's shape, and {@code Demolisher} frees it.
 *
 * <p>A node holds the keys from its lower fence up to, but not including, its upper fence. There are no sibling links:
 * a scan goes on by descending to a fence. Each change of shape is one pass through the gate, made of a parent and
 * some of its children, so the tree is whole at every checkpoint. Latches are only ever tried, all or none.
 */
@NullMarked
package io.thermocline.btree;

import org.jspecify.annotations.NullMarked;
