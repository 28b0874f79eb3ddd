package io.thermocline.io;

import java.util.Random;

/** What a name on a {@link SimulatedDisk} stands for. */
sealed interface SimulatedNode permits SimulatedFile, SimulatedDirectory {
    /** A copy of what reads see now, all of it durable. */
    SimulatedNode copy();

    /** A copy of what might be left if the power failed now. */
    SimulatedNode afterPowerLoss(Random random);
}
