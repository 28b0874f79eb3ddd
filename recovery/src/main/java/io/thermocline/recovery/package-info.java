/**
 * Opening, checkpointing and closing the files of a database. {@link io.thermocline.recovery.Storage} puts the lower
 * modules together.
 *
 * <p>A checkpoint is one instant of all trees, the changes and undo of open transactions included. Restart opens the
 * last one, rolls those transactions back, and replays every commit that the log holds after that instant. It changes
 * nothing that the checkpoint needs, so a crash during restart only starts it again.
 *
 * <p>Order: the checkpointer's lock, then the gate.
 */
@NullMarked
package io.thermocline.recovery;

import org.jspecify.annotations.NullMarked;
