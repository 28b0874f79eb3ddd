package io.thermocline.recovery.backup;

import io.thermocline.io.DamageException;
import io.thermocline.io.Sizes;
import io.thermocline.log.Holder;
import io.thermocline.log.LogExport;
import io.thermocline.log.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Copies to a target the log since the backup before, or else as much as the checkpoint needs. */
final class LogCopy {
    /** A restore must read a piece to its end to verify it, wherever it stops. */
    private static final long PIECE_BYTES = 16 * Sizes.MIB;

    /**
     * The log of a backup.
     *
     * @param lastCommitMillis empty if no commit was found
     */
    record Copied(List<Piece> pieces, boolean continues, OptionalLong lastCommitMillis) {}

    private final Target target;
    private final int backup;
    private final Holder holder;
    private final Monitor monitor;
    private final LogExport log;
    private final List<Piece> pieces = new ArrayList<>();

    /** The backup before, if the log still reaches back to its end. */
    private final @Nullable BackupIndex previous;

    private @Nullable FileOutput out;
    private long pieceStart;
    private OptionalLong lastCommitMillis = OptionalLong.empty();

    /** The holder keeps all the log that there is. */
    LogCopy(Source source, Target target, int backup, @Nullable BackupIndex previous, Holder holder, Monitor monitor) {
        this.target = target;
        this.backup = backup;
        this.holder = holder;
        this.monitor = monitor;
        this.log = new LogExport(source.log(), target.readBuffer());
        this.previous = previous != null && source.log().reachesBackTo(previous.logEnd()) ? previous : null;
    }

    /** Lets go of what a backup of this checkpoint will not read. */
    void holdFor(long replayFrom) {
        long needed = Math.max(0, replayFrom - 1);
        holder.advance(previous == null ? needed : Math.min(needed, previous.logEnd()));
    }

    Copied run(long replayFrom, long end) {
        if (previous != null) {
            try {
                continueFrom(previous, replayFrom, end);
                return new Copied(List.copyOf(pieces), true, lastCommitMillis);
            } catch (DamageException e) {
                if (replayFrom <= previous.logEnd()) {
                    throw e;
                }
                // The database does without that part, so it would otherwise fail every backup from now on.
                monitor.notice(String.valueOf(e.getMessage()));
                pieces.clear();
                lastCommitMillis = OptionalLong.empty();
            }
        }
        copy(replayFrom, end);
        if (lastCommitMillis.isEmpty()) {
            findCommitBefore(replayFrom);
        }
        return new Copied(List.copyOf(pieces), false, lastCommitMillis);
    }

    private void continueFrom(BackupIndex earlier, long replayFrom, long end) {
        List<Piece> shared =
                earlier.log().stream().filter(piece -> piece.to() > replayFrom).toList();
        if (shared.stream().allMatch(piece -> target.holds(target.logFile(piece.backup(), piece.from()), piece))) {
            pieces.addAll(shared);
            copy(earlier.logEnd(), end);
        } else {
            copy(replayFrom, end);
        }
    }

    private void copy(long from, long to) {
        monitor.phase("log", to - from);
        pieceStart = from;
        try {
            log.read(from, to, this::append);
            endPiece();
        } finally {
            closePiece();
        }
    }

    private void append(LogRecord record) {
        if (out == null) {
            out = target.write(target.logFile(backup, pieceStart), monitor::advance);
        }
        out.write(record.bytes());
        if (out.bytes() >= PIECE_BYTES) {
            endPiece();
        }
        note(record);
    }

    private void endPiece() {
        if (out != null) {
            pieces.add(out.finish(backup, pieceStart));
            pieceStart = pieces.getLast().to();
            closePiece();
        }
    }

    private void closePiece() {
        FileOutput open = out;
        out = null;
        if (open != null) {
            open.close();
        }
    }

    private void note(LogRecord record) {
        if (record.isCommit()) {
            lastCommitMillis = OptionalLong.of(record.timeMillis());
        }
    }

    /** Tells since when an idle database has been as it is, if the log still has that. */
    private void findCommitBefore(long position) {
        long start = log.startOfFileWith(position - 1);
        try {
            if (start >= 0) {
                log.read(start, position, this::note);
            }
        } catch (DamageException _) {
            lastCommitMillis = OptionalLong.empty(); // Nothing needs that file any more.
        }
    }
}
