/**
 * Thermocline's public Java API: ordered key-value tables with transactions. Start at {@link io.thermocline.Database}.
 *
 * <p>Keys and values are byte arrays, which are copied in and out; keys sort as unsigned bytes. Every object here is
 * safe for many threads, virtual ones included. An interrupt ends only a wait for a row lock: any other call finishes,
 * and leaves the interrupt pending. Failures are {@link io.thermocline.ThermoclineException}s; a null where none is
 * allowed is a {@link java.lang.NullPointerException}.
 *
 * <p>Sub-packages are internal, and may change in any release.
 */
@NullMarked
package io.thermocline;

import org.jspecify.annotations.NullMarked;
