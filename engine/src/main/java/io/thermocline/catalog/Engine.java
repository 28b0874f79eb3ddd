package io.thermocline.catalog;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.swizzling.Gate;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;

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
