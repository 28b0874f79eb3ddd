/**
 * What every suite needs: a directory that is always removed, child JVMs that never outlive it, the operating system's
 * counters, and tables and JSON for the results. A figure that cannot be had is NaN, printed as "n/a" or null.
 */
@NullMarked
package io.thermocline.perf.harness;

import org.jspecify.annotations.NullMarked;
