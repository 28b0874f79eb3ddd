/**
 * The benchmarks behind {@code bin/bench}. Each suite is a sub-package with one picocli command, listed in {@link
 * io.thermocline.perf.Bench}. Suites share {@code harness} (processes, counters, output), {@code workload} (keys and
 * rows) and {@code peer} (the stores under test), and know nothing of each other.
 */
@NullMarked
package io.thermocline.perf;

import org.jspecify.annotations.NullMarked;
