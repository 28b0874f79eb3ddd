package io.thermocline.perf.contest;

import java.io.Serializable;

/**
 * One stretch of load. It ends when both its time and its operations have passed.
 *
 * @param paceNanos if above 0, latencies are measured, for requests that reach each thread so far apart
 */
record Turn(Work work, int threads, double seconds, long operations, long paceNanos) implements Serializable {}
