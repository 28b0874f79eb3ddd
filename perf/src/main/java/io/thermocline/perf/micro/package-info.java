/**
 * The {@code micro} suite: JMH benchmarks of the engine's innermost steps. Unlike the other suites these use internal
 * classes. Their files go in the forked JVM's temporary directory, which is the run's workspace.
 */
@NullMarked
package io.thermocline.perf.micro;

import org.jspecify.annotations.NullMarked;
