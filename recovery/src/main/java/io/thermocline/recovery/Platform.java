package io.thermocline.recovery;

import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.ControlStore;
import io.thermocline.cold.LmdbControlStore;
import io.thermocline.io.Disk;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.Scheduler;
import io.thermocline.io.ThreadScheduler;
import java.time.InstantSource;

/**
 * All that a database takes from the machine, so that a test can replace it.
 *
 * @param replayThreads with 1, the opening thread replays the log by itself
 */
public record Platform(
        Disk disk, ControlStore.Opener controlStores, Scheduler scheduler, InstantSource clock, int replayThreads) {
    private static final int MAX_REPLAY_THREADS = 16;

    public static Platform local() {
        // Replay mostly waits for reads, so it pays to have more threads than cores.
        int threads = Math.min(4 * Runtime.getRuntime().availableProcessors(), MAX_REPLAY_THREADS);
        return new Platform(
                new LocalDisk(), LmdbControlStore.OPENER, new ThreadScheduler(), InstantSource.system(), threads);
    }

    /** The same, but the only background work is to read ahead, so that nothing changes by itself. */
    public Platform idle() {
        Scheduler readers = (name, idle, job) ->
                name.startsWith(BufferPool.READ_AHEAD_JOBS) ? scheduler.start(name, idle, job) : Scheduler.Handle.NONE;
        return new Platform(disk, controlStores, readers, clock, replayThreads);
    }
}
