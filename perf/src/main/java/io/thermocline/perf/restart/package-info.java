/**
 * The {@code restart} suite: how long a database takes to open, cleanly closed or killed, and what the checkpoints that
 * keep this short cost its writers. {@code RestartSuite} plans the steps and judges their figures; each runs in a JVM of
 * its own, from {@code StepProcess}.
 */
@NullMarked
package io.thermocline.perf.restart;

import org.jspecify.annotations.NullMarked;
