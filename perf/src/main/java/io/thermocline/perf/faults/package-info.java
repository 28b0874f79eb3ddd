/**
 * The {@code faults} suite: evidence that nothing is lost.
 *
 * <p>A {@code Simulation} runs one database on a simulated {@code Host}, on one thread, and takes every choice from its
 * seed. Its {@code Driver} does mixed work through SQL, and keeps a {@code History} of what the database should hold after
 * each commit, as a {@code Model}. Each round injects one {@code Fault}, and then the database must show a state that the
 * history allows. {@code KillTrial} asks the same of real processes on real files.
 */
@NullMarked
package io.thermocline.perf.faults;

import org.jspecify.annotations.NullMarked;
