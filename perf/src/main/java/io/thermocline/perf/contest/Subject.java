package io.thermocline.perf.contest;

import io.thermocline.perf.peer.PeerCounters;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** A loaded store, in its own JVM. */
public interface Subject {
    /** What one thread does, again and again. It throws if a result is wrong. */
    interface Operation extends AutoCloseable {
        void run() throws Exception;

        @Override
        default void close() {}
    }

    /** Threads from {@code threads} on are the work's {@linkplain Work#sideThreads side threads}. */
    Operation operation(Work work, int thread, int threads, SplittableRandom random) throws Exception;

    default PeerCounters counters() {
        return PeerCounters.NONE;
    }

    /** Whether one of its files belongs to its log. */
    default boolean isLog(Path file) {
        return false;
    }

    /** Throws unless the data is consistent. */
    default void verify() throws Exception {}
}
