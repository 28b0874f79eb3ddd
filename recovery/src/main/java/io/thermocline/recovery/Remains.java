package io.thermocline.recovery;

import io.thermocline.btree.NodeFormat;
import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.Availability;
import io.thermocline.cold.ColdStore;
import io.thermocline.cold.ControlStore;
import io.thermocline.cold.StoreImport;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.Sizes;
import io.thermocline.log.LogImport;
import io.thermocline.log.LogRecord;
import io.thermocline.log.LogSalvage;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Gaps;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.PageCheck;
import io.thermocline.recovery.check.Subject;
import io.thermocline.recovery.check.TreeRescue;
import io.thermocline.transaction.TransactionState;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * A temporary database made of what is readable in a damaged one: its last checkpoint with every tree built anew from the
 * sound leaves, and its log up to the first damage. It opens, but its indexes and constraints may not hold.
 */
public final class Remains implements AutoCloseable {
    private final ClosedDatabase source;
    private final Platform platform;
    private final Findings findings;
    private final UnfinishedHome home;
    private final Path directory;
    private final List<Gaps.Gap> gaps;

    /** Fills a directory that does not exist yet, and that closing deletes. */
    public Remains(
            ClosedDatabase source, Path directory, Platform platform, Budget budget, Findings findings, Meter meter) {
        this.source = source;
        this.platform = platform;
        this.findings = findings;
        this.directory = directory;
        PageCheck check = source.checkPages(findings, meter);
        this.home = new UnfinishedHome(platform.disk(), directory, source.pages.databaseId());
        try {
            this.gaps = copyPages(check, copyLog(), budget);
            home.finish();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The keys of which it may lack rows. */
    public List<Gaps.Gap> gaps() {
        return gaps;
    }

    /** Returns where replay is to start. */
    private long copyLog() {
        long from = source.checkpoint.replayFrom();
        long checkpointed = source.checkpoint.logPoint().position();
        try (Arena arena = Arena.ofShared()) {
            LogSalvage log = new LogSalvage(
                    source.disk,
                    source.directory.resolve(Home.LOG),
                    source.pages.databaseId(),
                    arena.allocate(Sizes.MIB, Disk.BLOCK_BYTES));

            read(log, from, _ -> {});
            boolean isUsable = log.position() >= checkpointed;
            long start = isUsable ? from : checkpointed;
            try (LogImport copy = new LogImport(
                    platform.disk(),
                    home.log(),
                    source.pages.databaseId(),
                    home.timeline(),
                    start,
                    arena.allocate(Sizes.MIB, Disk.BLOCK_BYTES))) {
                if (isUsable) {
                    read(log, from, copy::append);
                } else {
                    findings.damage(
                            Subject.LOG, "it does not reach the last checkpoint; all commits since that are lost");
                }
                copy.finish();
            }
            return start;
        }
    }

    private void read(LogSalvage log, long from, Consumer<LogRecord> visitor) {
        try {
            log.read(from, visitor);
        } catch (DamageException e) {
            findings.damage(Subject.LOG, e.getMessage() + "; any commits after that are lost");
        }
    }

    private List<Gaps.Gap> copyPages(PageCheck check, long replayFrom, Budget budget) {
        Disk disk = platform.disk();
        UUID id = source.pages.databaseId();
        try (ControlStore control = platform.controlStores().open(home.control())) {
            StoreImport layout = new StoreImport(disk, home.pages(), control, id);
            source.pages
                    .compression()
                    .forEach((space, compressed) ->
                            layout.place(space, layout.standardDirectory(space), compressed, Availability.ONLINE));
            try (ColdStore pages =
                            ColdStore.open(disk, home.pages(), control, id, budget.coldStore(), platform.scheduler());
                    BufferPool pool =
                            new BufferPool(budget.poolFrames(), new NodeFormat(), pages, 1, platform.scheduler())) {
                TreeRescue rescue = new TreeRescue(check, pool);
                TransactionState state = rescue.run();
                pool.gate().shut();
                long epoch = pool.endEpoch();
                pool.gate().open();
                pool.stageEndedEpoch();
                pages.publish(epoch, new Checkpoint(source.checkpoint.logPoint(), replayFrom, state).encode());
                return rescue.gaps();
            }
        }
    }

    @Override
    public void close() {
        home.delete();
        platform.disk().delete(directory);
    }
}
