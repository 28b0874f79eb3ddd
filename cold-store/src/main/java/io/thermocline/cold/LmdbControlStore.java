package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.io.Uninterruptibly;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.ByteArrayProxy;
import org.lmdbjava.Dbi;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.LmdbException;
import org.lmdbjava.LmdbNativeException;
import org.lmdbjava.Txn;

/**
 * The control store in LMDB.
 *
 * <p>LMDB ties a write transaction to an operating-system thread, so one thread of this store's own runs them all. That
 * thread also remaps the file, which no transaction may overlap: to grow the map, and to shed the pages that have
 * become resident, which would otherwise add the whole page directory to the process's memory a second time.
 */
public final class LmdbControlStore implements ControlStore {
    private static final long FIRST_MAP_BYTES = 16 * Sizes.MIB;
    private static final long REMAP_AFTER_BYTES = 4 * Sizes.MIB;
    private static final int MAX_READERS = 64;
    private static final int ENOSPC = 28;

    /** MDB_PAGE_NOTFOUND, MDB_CORRUPTED, MDB_VERSION_MISMATCH and MDB_INVALID. */
    private static final Set<Integer> DAMAGE_CODES = Set.of(-30797, -30796, -30794, -30793);

    private final Path file;
    private final Env<byte[]> env;
    private final Dbi<byte[]> values;
    private final ExecutorService writerThread;

    /** A read takes one permit. Remapping and closing take all. */
    private final Semaphore readers = new Semaphore(MAX_READERS, true);

    private final AtomicLong touchedBytes = new AtomicLong();

    private LmdbControlStore(Path file, Env<byte[]> env, Dbi<byte[]> values, ExecutorService writerThread) {
        this.file = file;
        this.env = env;
        this.values = values;
        this.writerThread = writerThread;
    }

    /** Opens the store in {@code directory}, creating what is missing. The caller ensures that it is not open already. */
    public static LmdbControlStore open(Path directory) {
        Disk disk = new LocalDisk();
        disk.createDirectories(directory);
        Path file = directory.resolve("data.mdb");
        ExecutorService writerThread = Executors.newSingleThreadExecutor(
                Thread.ofPlatform().daemon().name("thermocline-control-store").factory());
        try {
            return call(writerThread, "open", file, () -> {
                Env<byte[]> env = Env.create(ByteArrayProxy.PROXY_BA)
                        .setMapSize(FIRST_MAP_BYTES)
                        .setMaxReaders(MAX_READERS)
                        .open(directory.toFile(), EnvFlags.MDB_NOTLS, EnvFlags.MDB_NORDAHEAD);
                try {
                    disk.syncDirectory(directory);
                    Dbi<byte[]> values = env.openDbi((byte[]) null);
                    return new LmdbControlStore(file, env, values, writerThread);
                } catch (RuntimeException e) {
                    env.close();
                    throw e;
                }
            });
        } catch (RuntimeException e) {
            writerThread.shutdown();
            throw e;
        }
    }

    @Override
    public Path path() {
        return file;
    }

    @Override
    public byte @Nullable [] get(long key) {
        byte[] stored;
        readers.acquireUninterruptibly();
        try {
            checkOpen();
            try (Txn<byte[]> txn = env.txnRead()) {
                stored = values.get(txn, ControlKey.toBytes(key));
            }
            if (stored != null && touch(stored)) {
                writerThread.execute(this::shedResidentPages);
            }
        } catch (LmdbException e) {
            throw translate("read", file, e);
        } finally {
            readers.release();
        }
        return stored == null ? null : ControlValue.unseal(key, stored, file);
    }

    /** Returns true for the one value that makes a remapping due. */
    private boolean touch(byte[] stored) {
        long before = touchedBytes.getAndAdd(stored.length);
        return before < REMAP_AFTER_BYTES && before + stored.length >= REMAP_AFTER_BYTES;
    }

    @Override
    public void commit(Consumer<Changes> work) {
        call(writerThread, "write", file, () -> {
            checkOpen();
            while (!tryCommit(work)) {
                remap(2 * env.info().mapSize);
            }
            return true;
        });
    }

    /** Returns false if the map is too small. */
    private boolean tryCommit(Consumer<Changes> work) {
        try (Txn<byte[]> txn = env.txnWrite()) {
            work.accept(new Changes() {
                @Override
                public void put(long key, byte[] value) {
                    values.put(txn, ControlKey.toBytes(key), ControlValue.seal(key, value));
                }

                @Override
                public void delete(long key) {
                    values.delete(txn, ControlKey.toBytes(key));
                }
            });
            txn.commit();
            return true;
        } catch (Env.MapFullException e) {
            return false;
        }
    }

    private void shedResidentPages() {
        if (!env.isClosed()) {
            remap(env.info().mapSize);
        }
    }

    private void remap(long mapBytes) {
        readers.acquireUninterruptibly(MAX_READERS);
        try {
            env.setMapSize(mapBytes);
            touchedBytes.set(0);
        } catch (LmdbException e) {
            env.close(); // It has lost its old map, and any further use would crash the process.
            throw e;
        } finally {
            readers.release(MAX_READERS);
        }
    }

    @Override
    public synchronized void close() {
        if (writerThread.isShutdown()) {
            return;
        }
        call(writerThread, "close", file, () -> {
            readers.acquireUninterruptibly(MAX_READERS);
            try {
                env.close();
                return true;
            } finally {
                writerThread.shutdown();
                readers.release(MAX_READERS);
            }
        });
    }

    private void checkOpen() {
        if (env.isClosed()) {
            throw closed(file);
        }
    }

    private static <T> T call(ExecutorService thread, String action, Path file, Callable<T> work) {
        try {
            return Uninterruptibly.get(thread.submit(work));
        } catch (RejectedExecutionException e) {
            throw closed(file);
        } catch (ExecutionException e) {
            switch (requireNonNull(e.getCause())) {
                case LmdbException failure -> throw translate(action, file, failure);
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                default -> throw new IllegalStateException(e);
            }
        }
    }

    private static StoreException translate(String action, Path file, LmdbException failure) {
        int code = failure instanceof LmdbNativeException nativeFailure ? nativeFailure.getResultCode() : 0;
        if (DAMAGE_CODES.contains(code)) {
            return new DamageException(file + " is damaged: " + failure.getMessage());
        }
        return new DiskException(
                code == ENOSPC ? SqlState.DISK_FULL : SqlState.IO_ERROR,
                "cannot " + action + " " + file + ": " + failure.getMessage(),
                failure);
    }

    private static RefusedException closed(Path file) {
        return new RefusedException(SqlState.CLOSED, "the control store " + file + " is closed");
    }
}
