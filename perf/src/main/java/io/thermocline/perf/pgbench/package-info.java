/** Unmodified {@code pgbench} against our server and against PostgreSQL, in turns. */
@NullMarked
package io.thermocline.perf.pgbench;

import org.jspecify.annotations.NullMarked;
