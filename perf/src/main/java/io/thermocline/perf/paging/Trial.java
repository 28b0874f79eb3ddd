package io.thermocline.perf.paging;

import io.thermocline.perf.peer.Engine;
import java.io.Serializable;
import java.util.List;

/** The work of one child JVM. */
record Trial(Engine engine, Memory memory, long rows, List<Phase> phases, String directory, boolean progress)
        implements Serializable {
    /** A stretch of steady load. Measuring starts once both the warm-up's time and its operations have passed. */
    record Phase(Mix mix, int threads, double warmupSeconds, long warmupOperations, double seconds)
            implements Serializable {}
}
