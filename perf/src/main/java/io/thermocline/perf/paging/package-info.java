/**
 * Point operations on more rows than fit in memory. {@code Experiment} has the parts and their targets; the suite prints
 * them, and the report draws some of them.
 */
@NullMarked
package io.thermocline.perf.paging;

import org.jspecify.annotations.NullMarked;
