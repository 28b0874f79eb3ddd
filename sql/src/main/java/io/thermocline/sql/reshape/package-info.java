/**
 * What changes a table while it is in use: splits, merges and moves, the building of an index, and lifecycles.
 *
 * <p>An operation is a few changes of the table's definition, each committed by itself. The first records its new
 * stores, and has writers keep them up; the last puts them to use. Until then {@code Leftovers} can remove them, after a
 * failure or at the next opening, so the operation is done or never happened. The work on rows is in {@code table}.
 *
 * <p>The statement's transaction holds {@code SHARE UPDATE EXCLUSIVE} throughout, which no reader or writer minds. Any
 * lock that they do mind is taken through {@code Patience}, one at a time, and never while a row is locked.
 */
@NullMarked
package io.thermocline.sql.reshape;

import org.jspecify.annotations.NullMarked;
