/**
 * The {@code endurance} suite: uses that make other databases grow or slow down without end. {@code EnduranceSuite} judges
 * the figures of each {@code Trial}, which runs in a JVM of its own.
 */
@NullMarked
package io.thermocline.perf.endurance;

import org.jspecify.annotations.NullMarked;
