/**
 * Rows by key, in one tree or in a hot tree over a cold one, and the policy that decides which rows are hot.
 *
 * <p>A {@link io.thermocline.hot.RowStore} knows nothing of transactions. To it a row is a byte string whose first
 * byte lends it one bit. {@link io.thermocline.hot.TieredStore} explains how rows move between the trees without a
 * reader noticing; {@link io.thermocline.hot.HotTier} explains which rows move.
 *
 * <p>Order: the demoter's lock, the gate, leaf latches.
 */
@NullMarked
package io.thermocline.hot;

import org.jspecify.annotations.NullMarked;
