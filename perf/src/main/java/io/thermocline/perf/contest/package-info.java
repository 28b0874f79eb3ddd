/**
 * How stores are compared. Each {@link io.thermocline.perf.contest.Entrant} is loaded in a JVM of its own, and all stay
 * loaded while a {@link io.thermocline.perf.contest.Contest} gives them turns at the same work. Between its turns a
 * process is frozen, so that its background work is paid for in its own time and nobody else's.
 */
@NullMarked
package io.thermocline.perf.contest;

import org.jspecify.annotations.NullMarked;
