/** The Java API on rows that all fit in memory, beside stores that are made for that. */
@NullMarked
package io.thermocline.perf.memory;

import org.jspecify.annotations.NullMarked;
