/**
 * What every other module needs from the outside world: files, background threads, and the errors they report.
 *
 * <p>{@link io.thermocline.io.Disk} is the one door to database files. {@link io.thermocline.io.LocalDisk} is the real
 * one; the test jar holds a simulated one that loses, tears and fails writes. Background work is a
 * {@link io.thermocline.io.Job} whose steps a test can call itself. No call in this package reacts to an interrupt, and
 * none clears one.
 *
 * <p>A {@link io.thermocline.io.StoreException} is a refusal, damaged data or a failed device. Any other exception is a
 * bug.
 */
@NullMarked
package io.thermocline.io;

import org.jspecify.annotations.NullMarked;
