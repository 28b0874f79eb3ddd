package io.thermocline.perf.faults;

import io.thermocline.cold.ColdStoreOptions;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.log.LogOptions;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.check.Finding;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.check.DatabaseCheck;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.spill.Spill;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A simulated machine, whose pool and files are so small that everything happens all the time. */
final class Host {
    static final Path DATABASE = Path.of("/db");
    static final Path BACKUPS = Path.of("/backups");

    final Budget budget;
    SimulatedDisk disk = new SimulatedDisk();
    ManualScheduler scheduler = new ManualScheduler();
    Instant now = Instant.parse("2026-01-01T00:00:00Z");

    Host(Random random) {
        int frames = random.nextInt(96, 192);
        long work = 128 * Sizes.KIB;
        this.budget = new Budget(
                frames * 4L * Sizes.KIB + work,
                frames,
                frames * 96L,
                new ColdStoreOptions(256 * Sizes.KIB, 64 * Sizes.KIB),
                new LogOptions(256 << 10, 64 * Sizes.KIB),
                (128 * Sizes.KIB) << random.nextInt(4),
                work,
                0);
    }

    /** Enough for a salvage, which loads memory tablespaces as a user would. */
    Budget roomyBudget() {
        return Spill.withWorkMemory(Budget.of(Budget.MIN_BYTES));
    }

    SqlDatabase open() {
        scheduler = new ManualScheduler();
        return SqlDatabase.open(DATABASE, budget, platform(disk, scheduler));
    }

    /** For trials beside the simulation, in which no job runs. */
    Platform platform(SimulatedDisk other) {
        return platform(other, new ManualScheduler());
    }

    private Platform platform(SimulatedDisk files, ManualScheduler jobs) {
        return new Platform(files, path -> SimulatedControlStore.open(files, path), jobs, () -> now, 1);
    }

    static Session connect(SqlDatabase database) {
        Session session = database.connect();
        // There is one thread, so a wait would never end. Only a rollback that the disk has held up can cause one.
        session.set("lock_timeout", "1ms");
        return session;
    }

    /** Reads everything, once any tablespace that the work has left offline is back. */
    static Model observe(Session session) {
        List<String> offline = new ArrayList<>();
        try (var rows = session.execute("SELECT name FROM sys.tablespaces WHERE state = 'OFFLINE'")) {
            while (rows.next()) {
                offline.add(String.valueOf(rows.get(0)));
            }
        }
        offline.forEach(
                name -> session.execute("ALTER TABLESPACE " + name + " ONLINE").close());
        return Model.of(session);
    }

    static void requireSound(SqlDatabase database) {
        List<Finding> damage = DatabaseCheck.damageIn(database);
        Violation.unless(damage.isEmpty(), () -> "the check finds " + damage);
    }

    /** Returns whether it went well. Everything is released in any case. */
    static boolean tryClose(SqlDatabase database) {
        try {
            database.close();
            return true;
        } catch (SqlException e) {
            return false;
        }
    }
}
