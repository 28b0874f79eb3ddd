package io.thermocline.perf.contest;

import java.io.Serializable;
import java.nio.file.Path;

/** A store with its data and settings, as it is sent to the JVM that will run it. */
public interface Entrant extends Serializable {
    String name();

    /** The settings that matter for a fair comparison. */
    String settings();

    /** For a store that keeps its cache on the heap. */
    default long extraHeapBytes() {
        return 0;
    }

    /** Creates the store in a directory that does not exist, and loads it. */
    Subject load(Path directory) throws Exception;
}
