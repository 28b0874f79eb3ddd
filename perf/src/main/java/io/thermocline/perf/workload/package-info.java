/** Which rows a benchmark touches, and what they hold. All of it is immutable, and allocates nothing per draw. */
@NullMarked
package io.thermocline.perf.workload;

import org.jspecify.annotations.NullMarked;
