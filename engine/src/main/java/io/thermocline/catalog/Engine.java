package io.thermocline.catalog;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.backup.Backups;
import io.thermocline.recovery.backup.Monitor;
import io.thermocline.recovery.backup.Restore;
import io.thermocline.swizzling.Gate;
import io.thermocline.transaction.StoreKind;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;

/** An open database as the Java API and SQL share it: its storage, its catalog, and the gate that every call passes. */
public final class Engine implements AutoCloseable {
    public static final long DEFAULT_MEMORY_BYTES = 256 * Sizes.MIB;
    public static final long DEFAULT_UNDO_LIMIT_BYTES = 4 * Sizes.GIB;

    private final Storage storage;
    private final Catalog catalog;

    /** Lets closing wait for the calls in progress before it frees their memory. */
    private final Gate calls = new Gate();

    private final ReentrantLock closeLock = new ReentrantLock();

    /** Opens the database in a directory, recovering it after a crash; or creates one, if that is missing or empty. */
    public Engine(Path directory, Platform platform, Budget budget, long undoLimitBytes) {
        this.storage = new Storage(directory, platform, budget, undoLimitBytes);
        try {
            this.catalog = new Catalog(storage);
        } catch (RuntimeException e) {
            storage.abandon(e);
            throw e;
        }
    }

    public Storage storage() {
        return storage;
    }

    public Catalog catalog() {
        return catalog;
    }

    /** Adds a backup to a target, within a call. See {@link Backups#make}. */
    public Backups.Made backup(Path target, int keep, Monitor monitor) {
        return storage.backups().make(target, keep, this::tablespacesWithFiles, monitor);
    }

    private Map<Integer, String> tablespacesWithFiles() {
        // One that is being renamed is listed under both names.
        return catalog.tablespaces().stream()
                .filter(tablespace -> tablespace.definition().kind() != StoreKind.VOLATILE)
                .collect(Collectors.toMap(OpenTablespace::space, OpenTablespace::name, (name, _) -> name));
    }

    /** Makes a new database from a backup, and leaves it closed. */
    public static Restore.Restored restore(Restore.Request request, Platform platform, Budget budget, Monitor monitor) {
        // Opening the catalog removes the spaces of tablespaces that did not exist at that time.
        return Restore.run(request, platform, budget, monitor, Catalog::new);
    }

    /**
     * Begins a call, and returns a ticket for {@link #leave}. A caller that meets an {@link Error} in between must blow
     * the {@linkplain Storage#fuse fuse}.
     */
    public int enter() {
        int ticket = calls.tryEnter();
        if (ticket == Gate.SHUT) {
            throw new RefusedException(SqlState.CLOSED, "the database is closed; open it again to use it");
        }
        try {
            storage.fuse().requireIntact();
        } catch (RefusedException e) {
            calls.leave(ticket);
            throw e;
        }
        return ticket;
    }

    public void leave(int ticket) {
        calls.leave(ticket);
    }

    /**
     * Waits for the calls in progress, makes every commit durable, and releases memory and files. Transactions that are
     * still open count as rolled back. Closing again does nothing.
     */
    @Override
    public void close() {
        closeLock.lock();
        try {
            storage.transactions().cancelLockWaits();
            calls.shut();
            storage.close();
        } finally {
            closeLock.unlock();
        }
    }
}
