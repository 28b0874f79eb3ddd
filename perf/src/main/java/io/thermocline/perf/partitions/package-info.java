/**
 * The {@code partitions} suite: what many partitions cost, and what reshaping costs the writers. All of it goes through
 * JDBC. {@code PartitionsSuite} plans the experiments and judges their figures; each runs in a JVM of its own, from
 * {@code ExperimentProcess}.
 */
@NullMarked
package io.thermocline.perf.partitions;

import org.jspecify.annotations.NullMarked;
