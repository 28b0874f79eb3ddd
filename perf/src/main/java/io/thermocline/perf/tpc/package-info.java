/**
 * Workloads after TPC-B and TPC-C, through embedded JDBC. They follow those benchmarks' tables and transactions, but have
 * no terminals and no think time, and count money in cents; so their figures are not comparable with published ones.
 * Every store runs the same statements.
 */
@NullMarked
package io.thermocline.perf.tpc;

import org.jspecify.annotations.NullMarked;
