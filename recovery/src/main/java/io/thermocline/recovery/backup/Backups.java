package io.thermocline.recovery.backup;

import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.backup.Ledger.Known;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The backups of an open database, and the log that it keeps for them. Safe for many threads. */
public final class Backups {
    /** What users call the limit. */
    public static final String LOG_LIMIT = "backup_log_limit";

    public static final long DEFAULT_LOG_LIMIT_BYTES = Ledger.DEFAULT_LOG_LIMIT_BYTES;
    public static final int KEEP_ALL = Integer.MAX_VALUE;

    /** The outcome of a backup: its number in the target, and the times that can now be restored from there. */
    public record Made(int number, long copiedBytes, List<TimeRange> ranges) {}

    /** Whether the next backup to a target will have all the log since the last. */
    public enum LogState {
        KEPT,
        OVER_LIMIT,
        NOT_KEPT
    }

    /**
     * A target as the database remembers it.
     *
     * @param logBytes written since the last backup; null unless they are kept
     */
    public record Status(
            String target,
            @Nullable Instant lastBackup,
            LogState log,
            @Nullable Long logBytes) {}

    private final Source source;
    private final KeptLog keptLog;

    /** To be called before the log is first truncated. */
    public Backups(Source source) {
        this.source = source;
        this.keptLog = new KeptLog(source.control(), source.log());
    }

    /**
     * Adds a backup to a target, which is created if need be. It holds every commit that was made before this call.
     *
     * @param keep how many backups the target is to have at most, this one included
     * @param names gives those of the tablespaces that have files, by space
     */
    public Made make(Path directory, int keep, Supplier<Map<Integer, String>> names, Monitor monitor) {
        if (keep < 1) {
            throw new RefusedException(SqlState.INVALID_PARAMETER, "a target must keep at least 1 backup");
        }
        try (Target target = new Target(source.disk(), directory);
                Disk.Claim _ = target.claim()) {
            return new BackupRun(source, keptLog, target, monitor).run(keep, names);
        }
    }

    /** How much the log's files may take beyond what a restart needs; 0 if none are kept. */
    public long logLimitBytes() {
        return keptLog.ledger().logLimitBytes();
    }

    /** Durable. The next checkpoint removes what is over the limit. */
    public void setLogLimit(long bytes) {
        keptLog.change(ledger -> ledger.withLimit(bytes));
    }

    /** The spaces that must not be given to a new tablespace, because a restore would take it for the old one. */
    public List<Integer> spacesSeen() {
        return keptLog.ledger().spaces();
    }

    public List<Status> targets() {
        return keptLog.ledger().targets().stream().map(this::statusOf).toList();
    }

    private Status statusOf(Known target) {
        Instant time = target.timeMillis() == Known.NEVER ? null : Instant.ofEpochMilli(target.timeMillis());
        if (keptLog.isKept(target)) {
            return new Status(target.path(), time, LogState.KEPT, source.log().endPosition() - target.keepFrom());
        }
        LogState state = target.keepFrom() == Known.NOT_KEPT ? LogState.NOT_KEPT : LogState.OVER_LIMIT;
        return new Status(target.path(), time, state, null);
    }
}
