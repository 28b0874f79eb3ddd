package io.thermocline;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.Disk;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.ThreadScheduler;
import io.thermocline.log.LogOptions;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Random;
import java.util.function.UnaryOperator;

/** A simulated machine with one database, whose pool and files are so small that everything happens all the time. */
final class Machine {
    static final Path DIRECTORY = Path.of("/db");

    Path directory = DIRECTORY;
    SimulatedDisk disk = new SimulatedDisk();
    ManualScheduler scheduler = new ManualScheduler();
    Options options = Options.defaults().withLockTimeout(Duration.ofMinutes(1));
    int frames = 96;
    long checkpointLogBytes = 512 << 10;
    boolean backgroundThreads;
    UnaryOperator<Disk> wrapping = UnaryOperator.identity();

    Database open() {
        SimulatedDisk current = disk;
        scheduler = new ManualScheduler();
        Platform platform = new Platform(
                wrapping.apply(current),
                path -> SimulatedControlStore.open(current, path),
                backgroundThreads ? new ThreadScheduler() : scheduler,
                InstantSource.fixed(Instant.EPOCH),
                backgroundThreads ? 3 : 1);
        Budget budget = new Budget(
                frames * 4096L,
                frames,
                frames * 96L,
                new ColdStoreOptions(256 << 10, 64 << 10),
                new LogOptions(256 << 10, 64 << 10),
                checkpointLogBytes);
        return new Database(directory, options, platform, budget);
    }

    /** Cuts the power, and frees what the database held. */
    void crash(Database database, Random random) {
        disk = disk.afterPowerLoss(random);
        if (database != null) {
            assertThatThrownBy(database::close).isInstanceOf(ThermoclineException.class);
        }
    }
}
