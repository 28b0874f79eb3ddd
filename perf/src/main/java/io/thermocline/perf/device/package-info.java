/** The SSD by itself, through the same direct I/O as the engine's: the limits that the other suites are held against. */
@NullMarked
package io.thermocline.perf.device;

import org.jspecify.annotations.NullMarked;
