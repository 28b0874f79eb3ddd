package io.thermocline.perf.contest;

import java.io.Serializable;

/** What the threads of a turn do. Its text names it in tables. */
public interface Work extends Serializable {
    /** Threads that run beside the measured ones, and are not counted. */
    default int sideThreads() {
        return 0;
    }
}
