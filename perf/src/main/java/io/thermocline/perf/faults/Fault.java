package io.thermocline.perf.faults;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** What a simulation does to a database. */
enum Fault {
    POWER_LOSS(8),
    KILL(2),
    POWER_LOSS_IN_RECOVERY(0),
    FAILED_READ(2),
    FAILED_WRITE(2),
    FAILED_SYNC(2),
    FAILED_DIRECTORY_CHANGE(1),
    FULL_DISK(3),
    FLIPPED_BIT(1),
    ZEROED_BLOCK(1),
    MISPLACED_WRITE(1),
    TRUNCATED_FILE(1),
    MISSING_FILE(1);

    private static final List<Fault> LOTS = Arrays.stream(values())
            .flatMap(fault -> Collections.nCopies(fault.weight, fault).stream())
            .toList();

    /** How often a round begins with it. */
    private final int weight;

    Fault(int weight) {
        this.weight = weight;
    }

    static Fault draw(Random random) {
        return LOTS.get(random.nextInt(LOTS.size()));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
