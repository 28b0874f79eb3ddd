/**
 * The raw parts of the buffer pool: {@linkplain io.thermocline.swizzling.Swip references between pages},
 * {@linkplain io.thermocline.swizzling.Frames the memory that holds them}, their
 * {@linkplain io.thermocline.swizzling.Latches latches}, and the {@linkplain io.thermocline.swizzling.Gate gate} that
 * lets a checkpoint find an instant at which none is being changed.
 *
 * <p>Order: the gate, then latches. A thread that holds a latch only ever <i>tries</i> for another, so latches need no
 * order among themselves. Neither is held across I/O or a lock wait.
 */
@NullMarked
package io.thermocline.swizzling;

import org.jspecify.annotations.NullMarked;
