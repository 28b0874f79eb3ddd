package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.file.Path;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The control store in LMDB.
 *
 * <p>LMDB trusts its mapped pages, and damage to them would end the process. So it only ever sees a file whose trees have
 * just been {@linkplain LmdbSurvey verified}, and only to write. Reads use the positions that the verification found.
 *
 * <p>LMDB also falls back silently on its older meta page if the newer one looks older. So every commit is made twice,
 * and returns only when both pages lead to it. Until then the caller deletes nothing that the commit before needs.
 */
public final class LmdbControlStore implements ControlStore {
    public static final Opener OPENER = new Opener() {
        @Override
        public ControlStore open(Path directory) {
            return LmdbControlStore.open(directory);
        }

        @Override
        public ControlStore openToRead(Path directory, Consumer<DamageException> flaws) {
            return LmdbControlStore.openToRead(directory, flaws);
        }
    };

    private static final String NAME = "data.mdb";

    /** The file until its first commit, because LMDB does not create it in one step. */
    private static final String DRAFT_NAME = "data.new";

    private final Disk disk = new LocalDisk();
    private final Path file;
    private final boolean writable;
    private final ReentrantLock commitLock = new ReentrantLock();

    /** Keeps a snapshot from being replaced while it is read. Replacing it takes both locks. */
    private final ReadWriteLock snapshotLock = new ReentrantReadWriteLock();

    /** Null while there is no file. */
    private @Nullable LmdbSnapshot snapshot;

    private volatile boolean closed;

    private LmdbControlStore(Path directory, boolean writable, Consumer<DamageException> flaws) {
        this.file = directory.resolve(NAME);
        this.writable = writable;
        this.snapshot = disk.exists(file) ? LmdbSnapshot.read(file, flaws) : null;
    }

    /** Opens the store in {@code directory}, creating what is missing. The caller ensures that it is not open already. */
    public static LmdbControlStore open(Path directory) {
        LmdbWriter.loadInBackground();
        new LocalDisk().createDirectories(directory);
        LmdbControlStore store = new LmdbControlStore(directory, true, LmdbControlStore::refuse);
        try {
            store.finishLastCommit(directory);
        } catch (RuntimeException e) {
            store.close();
            throw e;
        }
        return store;
    }

    /** Changes nothing on disk. Unless {@code flaws} throws, it goes on past damage, and has the values that are left. */
    public static LmdbControlStore openToRead(Path directory, Consumer<DamageException> flaws) {
        return new LmdbControlStore(directory, false, flaws);
    }

    private static void refuse(DamageException damage) {
        throw damage;
    }

    private void finishLastCommit(Path directory) {
        if (snapshot != null && !snapshot.isRepeat()) {
            disk.syncDirectory(directory);
            try {
                LmdbWriter.commit(file, snapshot, null);
            } catch (DiskException e) {
                // A database must open on a full disk. It is then only without a spare meta page until the next commit.
                System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, e.getMessage());
            }
        }
    }

    @Override
    public Path path() {
        return file;
    }

    @Override
    public byte @Nullable [] get(long key) {
        snapshotLock.readLock().lock();
        try {
            checkOpen();
            return snapshot == null ? null : snapshot.get(key);
        } finally {
            snapshotLock.readLock().unlock();
        }
    }

    @Override
    public void commit(Consumer<Changes> work) {
        if (!writable) {
            throw new IllegalStateException(file + " was opened only to be read");
        }
        commitLock.lock();
        try {
            checkOpen();
            if (snapshot == null) {
                create(work);
            } else {
                LmdbWriter.commit(file, refresh(), work);
            }
            LmdbWriter.commit(file, refresh(), null);
        } finally {
            commitLock.unlock();
        }
    }

    private void create(Consumer<Changes> work) {
        Path draft = file.resolveSibling(DRAFT_NAME);
        disk.delete(draft);
        LmdbWriter.commit(draft, null, work);
        disk.rename(draft, file);
        disk.syncDirectory(requireNonNull(file.getParent()));
    }

    /** Verifies the file as it is now, and has reads go there. */
    private LmdbSnapshot refresh() {
        if (!disk.exists(file)) {
            throw new DamageException(file + " is missing");
        }
        LmdbSnapshot fresh = LmdbSnapshot.read(file, LmdbControlStore::refuse);
        if (snapshot != null && fresh.meta.transactionId() < snapshot.meta.transactionId()) {
            fresh.close();
            throw new DamageException(file, 0, "it has gone back to an earlier transaction");
        }
        replace(fresh);
        return fresh;
    }

    private void replace(@Nullable LmdbSnapshot next) {
        snapshotLock.writeLock().lock();
        try (LmdbSnapshot _ = snapshot) {
            snapshot = next;
        } finally {
            snapshotLock.writeLock().unlock();
        }
    }

    @Override
    public void close() {
        commitLock.lock();
        try {
            closed = true;
            replace(null);
        } finally {
            commitLock.unlock();
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new RefusedException(SqlState.CLOSED, "the control store " + file + " is closed");
        }
    }
}
