package io.thermocline.recovery;

import io.thermocline.btree.NodeFormat;
import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.ColdStore;
import io.thermocline.cold.ControlStore;
import io.thermocline.cold.StoredPages;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.Scheduler;
import io.thermocline.io.StoreException;
import io.thermocline.log.LogOptions;
import io.thermocline.log.RedoLog;
import io.thermocline.recovery.backup.Backups;
import io.thermocline.recovery.backup.Source;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.TransactionState;
import io.thermocline.transaction.Txn;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An open database below its catalog: pages, pool, log and transactions, recovered and kept checkpointed. */
public final class Storage implements AutoCloseable {
    /** The one store that every database has, and from which the engine finds the others. */
    private static final int CATALOG_STORE = 1;

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Fuse fuse = new Fuse();
    private final MemoryControl memory;
    private final DrawingDisk disk;
    private final Path temporaryDirectory;
    private final ColdStore pages;
    private final Supplier<StoredPages> storedPages;
    private final BufferPool pool;
    private final TransactionManager transactions;
    private final RedoLog log;
    private final Checkpointer checkpointer;
    private final SpaceControl spaces;
    private final SpaceKeeper keeper;
    private final Backups backups;
    private final Scheduler.Handle tidyJob;
    private final Scheduler.Handle checkpointJob;

    /** Opens the database in {@code directory}, or creates one if that is missing or empty. */
    public Storage(Path directory, Platform platform, Budget budget, long undoLimitBytes) {
        this(directory, null, platform, budget, undoLimitBytes);
    }

    Storage(Path directory, @Nullable Manifest restored, Platform platform, Budget budget, long undoLimitBytes) {
        Scheduler scheduler = fuse.guard(platform.scheduler());
        try {
            Path path = withoutDots(platform.disk(), directory.toAbsolutePath());
            Home home = own(new Home(platform.disk(), path, restored));
            disk = new DrawingDisk(platform.disk(), home, new Reserve(platform.disk(), home.reserve()));
            temporaryDirectory = home.temporary();
            ControlStore control = own(disk.drawing(platform.controlStores().open(home.control())));
            pages = own(ColdStore.open(
                    disk,
                    home.pages(),
                    control,
                    home.manifest().databaseId(),
                    home::hasTwinIn,
                    budget.coldStore(),
                    scheduler));
            storedPages = () -> new StoredPages(disk, home.pages(), control);
            Checkpoint last = lastCheckpoint(home, control);
            pool = own(new BufferPool(
                    budget.poolFrames(), new NodeFormat(), pages, pages.checkpointNumber() + 1, scheduler));
            transactions = own(new TransactionManager(pool, last.state(), budget.sketchBytes(), undoLimitBytes));
            memory = new MemoryControl(pool, transactions, budget);
            fuse.onBlowing(transactions::cancelLockWaits);
            SpaceControl.restart(pages, transactions.absences());
            transactions.rollBackOpenTransactions();
            log = replayLog(home, platform, budget.log(), last);
            transactions.start(log, scheduler);
            // Not a close: the application's own hooks may still want the database.
            own(platform.scheduler().atExit(() -> log.awaitConfirmed(log.endPosition())));
            backups = new Backups(new Source(
                    platform.disk(),
                    platform.clock(),
                    home.manifest().databaseId(),
                    home.manifest().timeline(),
                    control,
                    pages,
                    log,
                    record -> Checkpoint.decode(record).replayFrom()));
            checkpointer = new Checkpointer(
                    fuse, pool, pages, log, transactions, platform.clock(), () -> budget().checkpointLogBytes(), last);
            spaces = new SpaceControl(home, pages.admin(), pool, transactions.absences(), checkpointer);
            keeper = new SpaceKeeper(path, disk, this, checkpointer);
            transactions.setRoom(keeper);
            if (home.isNew()) {
                create(home);
            }
            tidyJob = own(scheduler.start(Tidier.NAME, Tidier.PERIOD, new Tidier(this)));
            own(scheduler.start("cooler", Duration.ofSeconds(30), new Cooler(transactions.stores(), platform.clock())));
            checkpointJob = own(scheduler.start("checkpointer", Duration.ofMillis(50), checkpointer));
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
    }

    /** Tablespaces' directories are compared as text. Only the file system knows where ".." leads after a link. */
    private static Path withoutDots(Disk disk, Path path) {
        Path normal = path.normalize();
        return disk.realPath(normal).equals(disk.realPath(path)) ? normal : disk.realPath(path);
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    private Checkpoint lastCheckpoint(Home home, ControlStore control) {
        byte[] record = pages.checkpointRecord();
        if (record == null && !home.isNew()) {
            throw new DamageException(control.path() + " holds no checkpoint; restore the database from a backup");
        }
        return record == null ? Checkpoint.NONE : Checkpoint.decode(record);
    }

    private RedoLog replayLog(Home home, Platform platform, LogOptions options, Checkpoint last) {
        Manifest manifest = home.manifest();
        try (Replayer replayer =
                new Replayer(transactions, pages, 2 * budget().totalBytes(), platform.replayThreads())) {
            RedoLog opened = own(RedoLog.open(
                    disk,
                    home.log(),
                    manifest.databaseId(),
                    manifest.timeline(),
                    options,
                    platform.scheduler(),
                    platform.clock(),
                    last.logPoint(),
                    last.replayFrom(),
                    replayer));
            replayer.finish();
            return opened;
        }
    }

    private void create(Home home) {
        if (transactions.stores().isEmpty()) {
            Txn creation =
                    transactions.begin(new TransactionSettings(IsolationLevel.READ_COMMITTED, true, Duration.ZERO));
            creation.createStore(Stores.SYSTEM_SPACE, StoreKind.DISK);
            creation.commit();
        }
        checkpoint();
        home.finishCreation();
        keeper.review();
    }

    public TransactionManager transactions() {
        return transactions;
    }

    public SpaceControl spaces() {
        return spaces;
    }

    public SpaceKeeper space() {
        return keeper;
    }

    public Backups backups() {
        return backups;
    }

    public Fuse fuse() {
        return fuse;
    }

    public Store catalogStore() {
        return transactions.stores().get(CATALOG_STORE);
    }

    public Budget budget() {
        return memory.budget();
    }

    public MemoryControl memory() {
        return memory;
    }

    public CheckpointStatus checkpointStatus() {
        return checkpointer.status();
    }

    public BufferPool pool() {
        return pool;
    }

    public ColdStore pages() {
        return pages;
    }

    public RedoLog log() {
        return log;
    }

    public Disk disk() {
        return disk;
    }

    /** A folder that is emptied at each opening. Whoever first needs it creates it. */
    public Path temporaryDirectory() {
        return temporaryDirectory;
    }

    public boolean usesDirectIo() {
        return disk.isDirect();
    }

    /** Returns once a checkpoint that began after this call is published. */
    public void checkpoint() {
        checkpointer.checkpointIf(() -> true);
    }

    /** Makes a checkpoint, and lets {@code reader} see it as a restart would. No other is made meanwhile. */
    public void readCheckpoint(BiConsumer<StoredPages, TransactionState> reader) {
        checkpointer.checkpointBefore(() -> {
            try (StoredPages stored = storedPages.get()) {
                reader.accept(
                        stored, Checkpoint.decode(stored.checkpointRecord()).state());
            }
        });
    }

    /** To be called before each write that no tablespace admits: slows writers to the pace of cleaning and checkpoints. */
    public void throttle() {
        keeper.admitOtherWrite();
    }

    /** Makes a last checkpoint, and releases everything even if that fails. No call may be in progress. */
    @Override
    public void close() {
        if (parts.isEmpty()) {
            return;
        }
        try {
            checkpointJob.close();
            tidyJob.close();
            transactions.stop();
            checkpointIfThereIsRoom();
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
        IllegalStateException failures = new IllegalStateException("the database did not close cleanly");
        abandon(failures);
        if (failures.getSuppressed().length > 0) {
            throw failures.getSuppressed()[0] instanceof StoreException first ? first : failures;
        }
    }

    /** Without one, the log still has every commit, or fails to close. */
    private void checkpointIfThereIsRoom() {
        try {
            checkpoint();
            keeper.trim();
        } catch (DiskException e) {
            if (!e.isDiskFull()) {
                throw e;
            }
        }
    }

    /** Releases everything without a checkpoint, and adds further failures to {@code collector}. */
    public void abandon(Throwable collector) {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                collector.addSuppressed(e);
            }
        }
    }
}
