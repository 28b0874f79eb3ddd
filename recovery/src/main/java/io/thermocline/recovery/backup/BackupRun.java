package io.thermocline.recovery.backup;

import io.thermocline.cold.Availability;
import io.thermocline.cold.PinnedCheckpoint.PlacedSpace;
import io.thermocline.cold.SpaceAdmin;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.log.Holder;
import io.thermocline.recovery.backup.BackupIndex.Tablespace;
import io.thermocline.recovery.backup.BackupManifest.Entry;
import io.thermocline.recovery.backup.Ledger.Known;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes one backup, to a target that the caller has claimed. */
final class BackupRun {
    /** One a minute for two months. Each backup rewrites the manifest, which then has 3 MB. */
    static final int MAX_BACKUPS = 100_000;

    private final Source source;
    private final KeptLog keptLog;
    private final Target target;
    private final Monitor monitor;
    private final BackupManifest manifest;
    private final @Nullable Entry last;
    private final int number;
    private final long id = randomId();
    private long copiedBytes;

    BackupRun(Source source, KeptLog keptLog, Target target, Monitor monitor) {
        this.source = source;
        this.keptLog = keptLog;
        this.target = target;
        this.monitor = monitor;
        this.manifest = target.hasManifest() ? requireOurs(target.readManifest()) : adoptTarget();
        this.last = manifest.backups().isEmpty() ? null : manifest.backups().getLast();
        this.number = manifest.nextNumber();
    }

    private static long randomId() {
        UUID random = UUID.randomUUID();
        return random.getMostSignificantBits() ^ random.getLeastSignificantBits();
    }

    private BackupManifest adoptTarget() {
        BackupManifest empty = new BackupManifest(source.databaseId(), source.timeline(), randomId(), List.of());
        target.writeManifest(empty);
        return empty;
    }

    private BackupManifest requireOurs(BackupManifest found) {
        if (!found.databaseId().equals(source.databaseId())) {
            throw foreign("another database");
        }
        if (found.timeline() != source.timeline()) {
            throw foreign("another timeline of this database, which a restore has forked");
        }
        if (!found.backups().isEmpty()
                && !keptLog.ledger().knows(found.backups().getLast().id())) {
            throw foreign("a copy of this database: this one has no record of the latest backup there");
        }
        return found;
    }

    private RefusedException foreign(String owner) {
        return new RefusedException(
                SqlState.NOT_IN_PREREQUISITE_STATE,
                target.directory() + " holds the backups of " + owner + "; choose an empty directory or a new one");
    }

    Backups.Made run(int keep, Supplier<Map<Integer, String>> names) {
        if (Math.min(keep, manifest.backups().size() + 1) > MAX_BACKUPS) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED, "a target holds at most " + MAX_BACKUPS + " backups; keep fewer");
        }
        BackupIndex previous = previousIndex();
        // From the start, since it is not yet known where the checkpoint will need it from.
        try (Holder holder = source.log().hold("the backup to " + target.directory(), 0)) {
            target.begin(number);
            Monitor counting = new Counting();
            LogCopy log = new LogCopy(source, target, number, previous, holder, counting);
            PageCopy.Copied pages = new PageCopy(source, target, number, previous, names, counting).run(log::holdFor);

            // In this order, so that no commit with an earlier time is left out.
            long time = source.clock().millis();
            long logEnd = source.log().endPosition();
            source.log().awaitConfirmed(logEnd);
            LogCopy.Copied records = log.run(pages.replayFrom(), logEnd);
            long since = records.lastCommitMillis().orElse(last != null && records.continues() ? last.since() : time);

            BackupIndex index = new BackupIndex(
                    id,
                    keptLog.ledger().logLimitBytes(),
                    pages.replayFrom(),
                    logEnd,
                    pages.control(),
                    tablespaces(pages.placed(), names.get()),
                    pages.segments(),
                    records.pieces());
            target.complete(number, index);
            return commit(new Entry(number, id, Math.min(since, time), time, records.continues()), index, keep);
        }
    }

    private @Nullable BackupIndex previousIndex() {
        try {
            return last == null ? null : target.readIndex(last);
        } catch (DamageException e) {
            monitor.notice(e.getMessage() + "; that backup cannot be restored, and this one copies everything");
            return null;
        }
    }

    /** Those of the checkpoint, and those that the log has created since. */
    private List<Tablespace> tablespaces(Map<Integer, PlacedSpace> placed, Map<Integer, String> names) {
        SpaceAdmin files = source.pages().admin();
        Map<Integer, Tablespace> all = new TreeMap<>();
        names.forEach((space, name) -> {
            boolean hasLocation = !files.directories(space).equals(List.of(files.standardDirectory(space)));
            all.put(space, new Tablespace(space, name, files.isCompressed(space), false, hasLocation));
        });
        placed.forEach((space, found) -> all.put(
                space,
                new Tablespace(
                        space,
                        names.getOrDefault(space, ""),
                        found.compressed(),
                        found.availability() == Availability.DISCARDED,
                        found.hasOwnLocation())));
        return List.copyOf(all.values());
    }

    private Backups.Made commit(Entry backup, BackupIndex index, int keep) {
        String path = target.directory().toString();
        Known before = keptLog.ledger().targets().stream()
                .filter(known -> known.id() == manifest.targetId())
                .findAny()
                .orElse(new Known(manifest.targetId(), path, 0, Known.NEVER, Known.NOT_KEPT));
        // Until the manifest is known to be replaced, the ledger must serve whichever a crash leaves.
        Known meanwhile = keptLog.isKept(before) ? before : before.keepingFrom(index.logEnd());
        List<Integer> spaces =
                index.tablespaces().stream().map(Tablespace::space).toList();
        keptLog.change(ledger -> ledger.withBackup(id, spaces).with(meanwhile));

        BackupManifest updated = manifest.with(backup, keep);
        target.writeManifest(updated);

        Known now = new Known(manifest.targetId(), path, id, backup.time(), index.logEnd());
        attempt(
                "the database still keeps the log that it has copied",
                () -> keptLog.change(ledger -> ledger.with(now)));
        Entry oldest = updated.backups().getFirst();
        if (oldest.number() > 1) {
            attempt("files of older backups are left", () -> target.deleteBefore(oldest));
        }
        if (last != null && !backup.continues() && keep > 1) {
            monitor.notice("no time between the backup of " + Instant.ofEpochMilli(last.time())
                    + " and this one can be restored: the log in between " + whyLogIsLacking(before));
        }
        return new Backups.Made(number, copiedBytes, new History(updated.backups()).ranges());
    }

    /** For what the next backup makes good. */
    private void attempt(String consequence, Runnable work) {
        try {
            work.run();
        } catch (StoreException e) {
            monitor.notice("the backup is complete, but " + consequence + ": " + e.getMessage());
        }
    }

    private String whyLogIsLacking(Known known) {
        if (known.keepFrom() == Known.NOT_KEPT) {
            return "was not kept";
        }
        return keptLog.isKept(known) ? "could not be joined" : "has passed " + Backups.LOG_LIMIT;
    }

    /** Adds up the bytes on their way to the monitor. */
    private final class Counting implements Monitor {
        @Override
        public void phase(String name, long totalBytes) {
            monitor.phase(name, totalBytes);
        }

        @Override
        public void advance(long bytes) {
            copiedBytes += bytes;
            monitor.advance(bytes);
        }

        @Override
        public void notice(String message) {
            monitor.notice(message);
        }
    }
}
