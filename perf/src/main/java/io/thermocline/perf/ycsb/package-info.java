/**
 * The {@code ycsb} suite: YCSB's own client and core workloads on a tiered table ten times the memory budget.
 *
 * <p>The client ends by exiting its JVM, so each run has a child of its own, which reopens the database. The client
 * makes the binding and the exporter by reflection; they find the open database through {@code YcsbProcess}. The
 * client's exit status says nothing, so a run passes only if it reports all of its operations, and all of them as OK.
 */
@NullMarked
package io.thermocline.perf.ycsb;

import org.jspecify.annotations.NullMarked;
