/**
 * The {@code paging} suite: skewed point operations on more rows than fit in memory.
 *
 * <p>{@link io.thermocline.perf.paging.PagingSuite} plans one {@link io.thermocline.perf.paging.Trial} for each engine
 * and memory size. A child JVM loads the rows and runs the trial's phases one after another on the same store, and
 * reports a {@link io.thermocline.perf.paging.Measurement} for each. The targets are computed from these alone.
 */
@NullMarked
package io.thermocline.perf.paging;

import org.jspecify.annotations.NullMarked;
