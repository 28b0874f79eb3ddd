package io.thermocline.recovery.backup;

import io.thermocline.cold.ControlStore;
import io.thermocline.cold.StoreImport;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.log.LogImport;
import io.thermocline.log.LogRecord;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.UnfinishedHome;
import io.thermocline.recovery.backup.BackupIndex.Segment;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a new database from a target, which it only reads. */
public final class Restore {
    /**
     * What to restore, and where to.
     *
     * @param until null for the latest backup
     * @param locations directories by the name of a tablespace; the others go into the database's own
     */
    public record Request(
            Path target, Path directory, @Nullable Instant until, Map<String, Path> locations) {}

    /** The time that the database now stands at, and all that the target could have given. */
    public record Restored(Instant time, List<TimeRange> ranges) {}

    private final Request request;
    private final Platform platform;
    private final Monitor monitor;
    private final Target target;
    private final BackupManifest manifest;
    private final History history;
    private final History.Choice choice;
    private final BackupIndex base;

    /** The backup whose log leads on from the base, if the time lies beyond that. */
    private final @Nullable BackupIndex next;

    private Restore(Request request, Platform platform, Monitor monitor, Target target) {
        this.request = request;
        this.platform = platform;
        this.monitor = monitor;
        this.target = target;
        this.manifest = target.readManifest();
        this.history = historyOf(manifest, target);
        Instant until = request.until();
        this.choice = until == null ? history.latest() : choose(until);
        this.base = target.readIndex(choice.base());
        boolean goesOn = until != null && until.toEpochMilli() >= choice.base().time();
        this.next = goesOn && choice.next() != null ? target.readIndex(choice.next()) : null;
    }

    /** The times that a target can restore, in order. */
    public static List<TimeRange> ranges(Disk disk, Path directory) {
        try (Target target = new Target(disk, directory)) {
            return historyOf(target.readManifest(), target).ranges();
        }
    }

    /**
     * Leaves a closed database on a timeline of its own. A failure deletes what was written; a crash leaves a directory
     * that is refused as a database.
     *
     * @param lastStep is given the restored database before that counts as complete
     */
    public static Restored run(
            Request request, Platform platform, Budget budget, Monitor monitor, Consumer<Storage> lastStep) {
        try (Target target = new Target(platform.disk(), request.target())) {
            return new Restore(request, platform, monitor, target).run(budget, lastStep);
        }
    }

    private static History historyOf(BackupManifest manifest, Target target) {
        if (manifest.backups().isEmpty()) {
            throw new RefusedException(
                    SqlState.UNDEFINED_FILE, "there is no backup in " + target.directory() + ": none was completed");
        }
        return new History(manifest.backups());
    }

    private History.Choice choose(Instant until) {
        History.Choice found = history.at(until);
        if (found == null) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "the backups in " + target.directory() + " do not reach " + until + "; they reach the times "
                            + TimeRange.describe(history.ranges()));
        }
        return found;
    }

    private Restored run(Budget budget, Consumer<Storage> lastStep) {
        Disk disk = platform.disk();
        Target.requireFreeStanding(disk, request.directory().toAbsolutePath());
        Relocation relocation = new Relocation(disk, request, base, next);
        UnfinishedHome home = new UnfinishedHome(disk, request.directory(), manifest.databaseId());
        try {
            monitor.phase("copying", bytesToRead());
            copyPages(home, relocation);
            copyLog(home);
            monitor.phase("replaying", 0);
            try (Storage storage = home.open(platform, budget)) {
                storage.backups().setLogLimit(base.logLimitBytes());
                lastStep.accept(storage);
            }
            home.finish();
        } catch (RuntimeException e) {
            undo(home, relocation, e);
            throw e;
        }
        relocation.report(monitor);
        Instant until = request.until();
        return new Restored(
                until != null ? until : Instant.ofEpochMilli(choice.base().time()), history.ranges());
    }

    private static void undo(UnfinishedHome home, Relocation relocation, RuntimeException failure) {
        try {
            home.delete();
            relocation.delete();
        } catch (StoreException e) {
            failure.addSuppressed(e);
        }
    }

    private long bytesToRead() {
        return base.control().bytes()
                + base.segments().stream().mapToLong(Segment::bytes).sum()
                + bytesOf(piecesBeyond(base, base.replayFrom()))
                + (next == null ? 0 : bytesOf(piecesBeyond(next, base.logEnd())));
    }

    private static long bytesOf(List<Piece> pieces) {
        return pieces.stream().mapToLong(Piece::bytes).sum();
    }

    private static List<Piece> piecesBeyond(BackupIndex index, long position) {
        return index.log().stream().filter(piece -> piece.to() > position).toList();
    }

    private void copyPages(UnfinishedHome home, Relocation relocation) {
        Disk disk = platform.disk();
        try (ControlStore control = platform.controlStores().open(home.control())) {
            StoreImport store = new StoreImport(disk, home.pages(), control, manifest.databaseId());
            copyControl(store);
            relocation.place(store);
            List<Path> directories = base.segments().stream()
                    .map(segment -> store.directory(segment.space()))
                    .distinct()
                    .toList();
            directories.forEach(disk::createDirectories);
            base.segments().forEach(segment -> copy(segment, store.segmentFile(segment.space(), segment.number())));
            directories.forEach(disk::syncDirectory);
        }
    }

    private void copyControl(StoreImport store) {
        Path file = target.controlFile(base.control().backup());
        try (PieceInput in = target.read(file, base.control(), _ -> {})) {
            in.readRest(_ -> {});
        }
        try (PieceInput in = target.read(file, base.control(), monitor::advance)) {
            ControlCopy.read(in, store);
        }
        store.flush();
    }

    private void copy(Segment segment, Path file) {
        try (FileOutput out = target.write(file, _ -> {})) {
            for (Piece piece : segment.pieces()) {
                Path path = target.segmentFile(segment, piece.backup(), piece.from());
                try (PieceInput in = target.read(path, piece, monitor::advance)) {
                    in.readRest(out::write);
                }
            }
            out.finish();
        }
    }

    private void copyLog(UnfinishedHome home) {
        try (LogImport log = new LogImport(
                platform.disk(),
                home.log(),
                manifest.databaseId(),
                home.timeline(),
                base.replayFrom(),
                target.writeBuffer())) {
            copyRecords(base, base.replayFrom(), Long.MAX_VALUE, log);
            if (next != null && request.until() != null) {
                copyRecords(next, base.logEnd(), request.until().toEpochMilli(), log);
            }
            log.finish();
        }
    }

    /** Copies from a position up to the first commit that is later than {@code untilMillis}. */
    private void copyRecords(BackupIndex index, long from, long untilMillis, LogImport log) {
        List<Piece> pieces = piecesBeyond(index, from);
        if (!pieces.isEmpty() && pieces.getFirst().from() > from) {
            throw new DamageException("the backups in " + target.directory() + " lack the log from position " + from);
        }
        LogRecord record = new LogRecord();
        for (Piece piece : pieces) {
            try (PieceInput in = target.read(target.logFile(piece.backup(), piece.from()), piece, monitor::advance)) {
                while (in.remaining() > 0) {
                    boolean wanted = piece.from() + in.position() >= from;
                    record.read(in::read, in.path());
                    if (wanted && record.isCommit() && record.timeMillis() > untilMillis) {
                        in.readRest(_ -> {}); // Or the time itself might be the damage.
                        return;
                    }
                    if (wanted) {
                        log.append(record);
                    }
                }
            }
        }
    }
}
