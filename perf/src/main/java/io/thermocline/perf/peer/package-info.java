/**
 * The stores under test, behind one interface. All get the same memory and the same durability: every write is logged,
 * and none waits for a sync. A new peer is one class and one case of {@link io.thermocline.perf.peer.Engine}.
 */
@NullMarked
package io.thermocline.perf.peer;

import org.jspecify.annotations.NullMarked;
