package io.thermocline.perf.faults;

import io.thermocline.catalog.Engine;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.SimulatedDisk.Step;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.backup.Restore;
import io.thermocline.recovery.backup.TimeRange;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One database's life of faults. The same seed gives the same life. */
final class Simulation {
    static final int ROUNDS = 20;

    /** A fault that has not struck by then is given up, and not counted. */
    private static final int MAX_STEPS_TO_FAULT = 150;

    /** Errors of I/O, and those that follow: an aborted transaction, a lock or a tablespace that is not released. */
    private static final Set<String> AFTER_FAILED_IO = Set.of("58", "25", "55");

    /** What a simulation has done. The fingerprint is of every step that its disks have taken. */
    record Outcome(Map<Fault, Integer> faults, int damageReported, int restores, long fingerprint) {}

    private final long seed;
    private final Random random;
    private final Consumer<String> trace;
    private final Host host;
    private final Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
    private final History history;
    private SqlDatabase database;
    private Driver driver;
    private int damageReported;
    private int restores;
    private long fingerprint;

    Simulation(long seed, Consumer<String> trace) {
        this.seed = seed;
        this.random = new Random(new SplittableRandom(seed).nextLong());
        this.trace = trace;
        this.host = new Host(random);
        this.database = host.open();
        Session session = Host.connect(database);
        Administration.SET_UP.forEach(statement -> session.execute(statement).close());
        this.history = new History(host.now, Model.of(session));
        this.driver = new Driver(host, database, history, random, trace);
    }

    Outcome run(int rounds) {
        try {
            for (int round = 0; round < rounds; round++) {
                round(Fault.draw(random));
            }
            Host.requireSound(database);
            tryRestore();
            return new Outcome(faults, damageReported, restores, fingerprint);
        } catch (RuntimeException | AssertionError e) {
            throw new Violation(
                    "seed " + seed + " fails; replay it with bin/bench faults --seed " + seed + ": " + e.getMessage(),
                    e);
        } finally {
            Host.tryClose(database);
        }
    }

    private void round(Fault fault) {
        trace.accept("-- " + fault);
        work(random.nextInt(20), () -> false);
        switch (fault) {
            case POWER_LOSS, KILL -> cut(fault);
            case FAILED_READ -> failOnce(fault, Step.READ, 100);
            case FAILED_WRITE -> failOnce(fault, Step.WRITE, 40);
            case FAILED_SYNC -> failOnce(fault, Step.SYNC, 15);
            case FAILED_DIRECTORY_CHANGE -> failOnce(fault, Step.DIRECTORY, 40);
            case FULL_DISK -> fill();
            case FLIPPED_BIT, ZEROED_BLOCK, MISPLACED_WRITE, TRUNCATED_FILE, MISSING_FILE -> damage(fault);
            case POWER_LOSS_IN_RECOVERY -> throw new IllegalArgumentException("it only follows another fault");
        }
        if (random.nextInt(8) == 0) {
            tryRestore();
        }
    }

    private void work(int maxSteps, BooleanSupplier done) {
        for (int step = 0; step < maxSteps && !done.getAsBoolean() && !driver.isLost(); step++) {
            driver.step();
        }
    }

    private void cut(Fault fault) {
        // Reads far outnumber the steps that matter most.
        host.disk.failForeverAfter(random.nextInt(40), Step.values()[random.nextInt(Step.values().length)]);
        workUntilFailure();
        count(fault);
        stop(fault == Fault.KILL ? host.disk.afterKill() : host.disk.afterPowerLoss(random));
        recover();
    }

    private void failOnce(Fault fault, Step kind, int maxCount) {
        host.disk.failOnceAfter(random.nextInt(maxCount), kind);
        workUntilFailure();
        if (host.disk.hasFailed()) {
            count(fault);
            work(random.nextInt(20), () -> false);
        } else {
            host.disk.heal();
        }
        stopInAnyWay();
        recover();
    }

    private void workUntilFailure() {
        SimulatedDisk disk = host.disk;
        driver.excuse(() -> disk.hasFailed() ? AFTER_FAILED_IO : Set.of());
        work(MAX_STEPS_TO_FAULT, disk::hasFailed);
    }

    private void fill() {
        host.disk.setCapacity(host.disk.usedBytes() + random.nextInt(40) * 4L * Sizes.KIB);
        driver.excuse(() -> Set.of("53"));
        int errors = driver.errors();
        work(MAX_STEPS_TO_FAULT, () -> driver.errors() > errors);
        if (driver.errors() > errors) {
            count(Fault.FULL_DISK);
        }
        work(random.nextInt(20), () -> false);
        if (driver.isLost() || random.nextBoolean()) {
            stopInAnyWay();
            reopen();
        }
        driver.requireReadable();

        trace.accept("-- space comes back");
        host.disk.setCapacity(Long.MAX_VALUE);
        driver.excuse(Set::of);
        work(random.nextInt(20), () -> false);
        driver.endTransactions();
        driver.requireReadable();
        Host.requireSound(database);
    }

    private void damage(Fault fault) {
        boolean wasIdle = random.nextBoolean();
        if (wasIdle) {
            host.scheduler.step("log-marker");
        }
        long lastSyncedWrite = host.disk.lastSyncedWrite(DamageTrial.newestLog(host.disk)) & -Disk.BLOCK_BYTES;
        stopInAnyWay();
        damageReported += new DamageTrial(host, history, random, trace).run(fault, lastSyncedWrite, wasIdle) ? 1 : 0;
        count(fault);
        recover();
    }

    private void stopInAnyWay() {
        switch (random.nextInt(3)) {
            case 0 -> stop(host.disk.afterPowerLoss(random));
            case 1 -> stop(host.disk.afterKill());
            default -> {
                trace.accept("-- close");
                if (Host.tryClose(database)) {
                    history.allIsDurable();
                }
                stop(host.disk.afterPowerLoss(random));
            }
        }
    }

    private void stop(SimulatedDisk survivor) {
        Host.tryClose(database);
        int open = host.disk.openFiles();
        Violation.unless(open == 0, () -> open + " files are left open");
        fingerprint = 31 * fingerprint + host.disk.fingerprint();
        host.disk = survivor;
    }

    private void recover() {
        while (random.nextInt(5) == 0) {
            trace.accept("-- " + Fault.POWER_LOSS_IN_RECOVERY);
            host.disk.failForeverAfter(random.nextInt(12), Step.values()[random.nextInt(Step.values().length)]);
            try {
                database = host.open();
            } catch (SqlException e) {
                if (!host.disk.hasFailed()) {
                    throw e;
                }
            }
            if (host.disk.hasFailed()) {
                count(Fault.POWER_LOSS_IN_RECOVERY);
            }
            stop(host.disk.afterPowerLoss(random));
        }
        reopen();
        // Not always, since it makes a checkpoint, and the next crash should sometimes come before any.
        if (random.nextBoolean()) {
            Host.requireSound(database);
        }
    }

    private void reopen() {
        trace.accept("-- open");
        host.now = host.now.plusSeconds(1);
        database = host.open();
        history.restarted(host.now, Host.observe(Host.connect(database)));
        driver = new Driver(host, database, history, random, trace);
    }

    /** Restores a random moment of the backups that the work has made, whatever has struck them. */
    private void tryRestore() {
        SimulatedDisk copy = host.disk.copy();
        List<TimeRange> ranges;
        try {
            ranges = Restore.ranges(copy, Host.BACKUPS);
        } catch (RefusedException noneYet) {
            return;
        }
        TimeRange range = ranges.get(random.nextInt(ranges.size()));
        Instant time = range.first()
                .plusSeconds(random.nextLong(
                        Duration.between(range.first(), range.last()).toSeconds() + 1));
        trace.accept("-- restore to " + time);
        Path directory = Path.of("/restored");
        Engine.restore(
                new Restore.Request(Host.BACKUPS, directory, time, Map.of()),
                host.platform(copy),
                host.budget,
                trace::accept);
        try (SqlDatabase restored = SqlDatabase.open(directory, host.budget, host.platform(copy))) {
            Model found = Model.of(Host.connect(restored));
            history.at(time)
                    .ifPresent(expected -> Violation.unless(
                            found.equals(expected),
                            () -> "restored to " + time + ", " + expected.firstDifference(found)));
            Host.requireSound(restored);
        }
        restores++;
    }

    private void count(Fault fault) {
        faults.merge(fault, 1, Integer::sum);
    }
}
