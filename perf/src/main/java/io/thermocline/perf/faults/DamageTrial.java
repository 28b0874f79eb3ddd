package io.thermocline.perf.faults;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.check.Finding;
import io.thermocline.recovery.check.Meter;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.check.Examination;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Damages a copy of a closed or crashed database. Reading it must give the right rows, or an error that names a file. */
final class DamageTrial {
    private static final Path LOG = Host.DATABASE.resolve("log");
    private static final Path SALVAGED = Path.of("/salvaged");
    private static final Pattern FILE_NAME = Pattern.compile("/(db|mnt)/");

    private final Host host;
    private final History history;
    private final Random random;
    private final Consumer<String> trace;
    private final SimulatedDisk disk;

    DamageTrial(Host host, History history, Random random, Consumer<String> trace) {
        this.host = host;
        this.history = history;
        this.random = random;
        this.trace = trace;
        this.disk = host.disk.copy();
    }

    /** Returns whether the damage was reported. If not, it has hit nothing that is needed. */
    boolean run(Fault fault, long lastSyncedWrite, boolean wasIdle) {
        Path file = anyFile();
        long position = random.nextLong(disk.bytesUnder(file));
        trace.accept(fault + " in " + file + " at " + position);
        boolean cutsEnd = fault == Fault.TRUNCATED_FILE || fault == Fault.MISSING_FILE;
        // The one exception: just after a sync, a log without that write looks as if it had been torn.
        boolean lacksEndOfLog = !wasIdle && file.equals(newestLog(disk)) && (cutsEnd || position >= lastSyncedWrite);
        damage(fault, file, position);

        boolean isFound = examination().check().stream().anyMatch(Finding::isDamage);
        if (isFound && random.nextInt(3) == 0) {
            salvage();
        }
        try {
            history.requirePossible(read(), lacksEndOfLog);
        } catch (SqlException e) {
            if (e.state() == SqlState.INTERNAL_ERROR
                    || !(FILE_NAME.matcher(String.valueOf(e.getMessage())).find()
                            || file.endsWith("thermocline.manifest"))) {
                throw new Violation("the error names no file: " + e.getMessage(), e);
            }
            Violation.unless(isFound, () -> "the check has missed that " + e.getMessage());
        }
        return isFound;
    }

    static Path newestLog(SimulatedDisk disk) {
        return disk.filesUnder(LOG).stream()
                .filter(file -> file.toString().endsWith(".log"))
                .toList()
                .getLast();
    }

    private Path anyFile() {
        List<Path> files = Stream.of(Host.DATABASE, Path.of("/mnt"))
                .flatMap(directory -> disk.filesUnder(directory).stream())
                .filter(file -> disk.bytesUnder(file) > 0 && !file.endsWith("thermocline.reserve"))
                .toList();
        return files.get(random.nextInt(files.size()));
    }

    private void damage(Fault fault, Path file, long position) {
        switch (fault) {
            case FLIPPED_BIT -> disk.flipBit(file, position, random.nextInt(8));
            case ZEROED_BLOCK -> disk.zeroBlock(file, position);
            case MISPLACED_WRITE -> {
                Path source = random.nextBoolean() ? file : anyFile();
                disk.copyBlock(source, random.nextLong(disk.bytesUnder(source)), file, position);
            }
            case TRUNCATED_FILE -> disk.truncate(file, position & -Disk.BLOCK_BYTES);
            case MISSING_FILE -> disk.lose(file);
            default -> throw new IllegalArgumentException(fault + " is no damage");
        }
    }

    private Examination examination() {
        return new Examination(Host.DATABASE, Path.of("/scratch"), host.platform(disk), host.roomyBudget(), Meter.NONE);
    }

    private void salvage() {
        try {
            var _ = examination().salvage(SALVAGED);
        } catch (DamageException e) {
            Violation.unless(
                    String.valueOf(e.getMessage()).contains("/db/control"),
                    () -> "the salvage has failed: " + e.getMessage());
            return;
        }
        try (SqlDatabase salvaged = SqlDatabase.open(SALVAGED, host.roomyBudget(), host.platform(disk))) {
            Host.requireSound(salvaged);
        }
    }

    private Model read() {
        SqlDatabase database = SqlDatabase.open(Host.DATABASE, host.budget, host.platform(disk));
        try {
            return Host.observe(Host.connect(database));
        } finally {
            Host.tryClose(database);
        }
    }
}
