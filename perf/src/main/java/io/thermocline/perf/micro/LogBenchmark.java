package io.thermocline.perf.micro;

import io.thermocline.Keys;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.Scheduler;
import io.thermocline.io.Sizes;
import io.thermocline.io.ThreadScheduler;
import io.thermocline.log.LogPoint;
import io.thermocline.log.RedoBuffer;
import io.thermocline.log.RedoLog;
import io.thermocline.log.Replay;
import io.thermocline.perf.workload.Rows;
import io.thermocline.recovery.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.InstantSource;
import java.util.UUID;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Appends the commit record of one row of 8 + 120 bytes, without waiting for a sync. The log is a real one, so a disk
 * that cannot keep up shows in the result.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods.
public class LogBenchmark {
    private RedoLog log;
    private Scheduler.Handle truncation;

    /** One thread's transactions. */
    @State(Scope.Thread)
    public static class Committer {
        private final RedoBuffer redo = new RedoBuffer();
        private final byte[] key = Keys.of(1);
        private final byte[] value = Rows.initial(1);
        private long transactionId;
    }

    @Setup
    public void open() throws IOException {
        var scheduler = new ThreadScheduler();
        log = RedoLog.open(
                new LocalDisk(),
                Files.createTempDirectory("log"),
                UUID.randomUUID(),
                1,
                Budget.of(Sizes.GIB).log(),
                scheduler,
                InstantSource.system(),
                LogPoint.START,
                0,
                new NothingToReplay());
        truncation = scheduler.start("log-truncation", Duration.ofMillis(50), () -> {
            log.truncate();
            return false;
        });
    }

    @Benchmark
    public void append(Committer committer) {
        RedoBuffer redo = committer.redo;
        long transactionId = ++committer.transactionId;
        redo.put(1, committer.key, committer.value);
        while (log.tryReserveCommit(redo, transactionId) < 0) {
            log.awaitSpace();
        }
        log.fill(redo);
        redo.reset();
    }

    @TearDown
    public void close() {
        truncation.close();
        log.close();
    }

    /** The log is new. */
    private static final class NothingToReplay implements Replay {
        @Override
        public void put(int store, byte[] key, byte[] value) {}

        @Override
        public void delete(int store, byte[] key) {}

        @Override
        public void part(int store, byte[] key, long valueId, int index, byte[] bytes) {}

        @Override
        public void putLarge(int store, byte[] key, long valueId, int length) {}
    }
}
