package io.thermocline.recovery;

import io.thermocline.cold.ControlStore;
import io.thermocline.cold.OverlayControlStore;
import io.thermocline.cold.StoredPages;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.OverlayDisk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.PageCheck;
import io.thermocline.recovery.check.Subject;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;

/** The files of a database that nobody has open, for tools that must not change them. It keeps others out meanwhile. */
public final class ClosedDatabase implements AutoCloseable {
    final Path directory;
    final OverlayDisk disk;
    final StoredPages pages;
    final Checkpoint checkpoint;

    private final Platform platform;
    private final ControlStore control;
    private final Deque<Runnable> closings = new ArrayDeque<>();

    /**
     * Reads the last checkpoint's record. Damage that it can go on past becomes a finding.
     *
     * @param scratchFile is created for what a recovery writes, and deleted again
     * @throws DamageException if there is no checkpoint to read
     */
    public ClosedDatabase(Path path, Path scratchFile, Platform platform, Findings findings) {
        this.platform = platform;
        this.directory = platform.disk().realPath(path.toAbsolutePath());
        requireDatabase();
        try {
            claim();
            this.disk = new OverlayDisk(platform.disk(), scratchFile);
            closings.push(disk::close);
            checkManifest(findings);
            this.control = platform.controlStores()
                    .openToRead(directory.resolve(Home.CONTROL), flaw -> findings.damage(Subject.CONTROL, flaw));
            closings.push(control::close);
            this.pages = new StoredPages(disk, directory.resolve(Home.PAGES), control);
            closings.push(pages::close);
            this.checkpoint = Checkpoint.decode(pages.checkpointRecord());
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void requireDatabase() {
        Disk real = platform.disk();
        Home.requireNoUnfinishedRestore(real, directory);
        if (real.exists(directory.resolve(Home.CREATING))
                || Stream.of(Home.MANIFEST, Home.CONTROL)
                        .map(directory::resolve)
                        .noneMatch(real::exists)) {
            throw new RefusedException(SqlState.NOT_A_DATABASE, "there is no database in " + directory);
        }
    }

    private void claim() {
        try {
            if (platform.disk().exists(directory.resolve(Home.LOCK))) {
                closings.push(platform.disk().claim(directory.resolve(Home.LOCK))::close);
            }
        } catch (DiskException readOnly) {
            System.getLogger("io.thermocline").log(System.Logger.Level.DEBUG, readOnly.getMessage());
        }
    }

    private void checkManifest(Findings findings) {
        try {
            Home.readManifest(disk, directory);
        } catch (DamageException | DiskException e) {
            findings.damage(Subject.DATABASE, e);
        }
    }

    public Path directory() {
        return directory;
    }

    /** Checks the pages of the last checkpoint. */
    public PageCheck checkPages(Findings findings, Meter meter) {
        PageCheck check = new PageCheck(pages, checkpoint.state(), findings, meter);
        check.run(false);
        return check;
    }

    /** A platform on which the database can be opened once, recovery included, and stays as it is. */
    public Platform overlay() {
        ControlStore overlaid = new OverlayControlStore(control);
        return new Platform(disk, _ -> overlaid, platform.scheduler(), platform.clock(), platform.replayThreads())
                .idle();
    }

    @Override
    public void close() {
        while (!closings.isEmpty()) {
            closings.pop().run();
        }
    }
}
