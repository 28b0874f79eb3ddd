package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.cold.LmdbSnapshot.Entry;
import io.thermocline.io.DiskException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.io.Tally;
import io.thermocline.io.Uninterruptibly;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.ByteArrayProxy;
import org.lmdbjava.Dbi;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.LmdbException;
import org.lmdbjava.LmdbNativeException;
import org.lmdbjava.Meta;
import org.lmdbjava.Txn;

/**
 * One write transaction of LMDB's. The file is mapped only while that lasts, so none of it stays resident, and no failure
 * leaves a state behind.
 */
final class LmdbWriter implements ControlStore.Changes {
    private static final int OWNER_ONLY = 0b110_000_000;

    private static final long SPARE_MAP_BYTES = 16 * Sizes.MIB;
    private static final int ENOSPC = 28;
    private static final AtomicBoolean LOADING = new AtomicBoolean();

    private final Txn<byte[]> txn;
    private final Dbi<byte[]> values;
    private final @Nullable LmdbSnapshot before;

    /** The new checksums, or none for a key that is deleted. */
    private final Map<Long, OptionalInt> changed = new HashMap<>();

    private LmdbWriter(Txn<byte[]> txn, Dbi<byte[]> values, @Nullable LmdbSnapshot before) {
        this.txn = txn;
        this.values = values;
        this.before = before;
    }

    /** Loading the library takes 0.4 s, for which no reader need wait. A failure shows at the first write. */
    static void loadInBackground() {
        if (!LOADING.getAndSet(true)) {
            start(new FutureTask<>(() -> Meta.version().major));
        }
    }

    /**
     * Commits the changes of {@code work}, or with null repeats the last transaction.
     *
     * @param before what the file holds, just verified; null if there is no file yet
     */
    static void commit(Path file, @Nullable LmdbSnapshot before, @Nullable Consumer<ControlStore.Changes> work) {
        // On a thread that nobody interrupts, and that has the stack which native code expects.
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            long used = before == null ? 0 : (before.meta.lastPage() + 1) * before.meta.pageBytes();
            long spare = SPARE_MAP_BYTES;
            while (!tryCommit(file, used + spare, before, work)) {
                spare *= 4;
            }
            return true;
        });
        start(task);
        try {
            Uninterruptibly.get(task);
        } catch (ExecutionException e) {
            switch (requireNonNull(e.getCause())) {
                case LmdbException failure -> throw translate(file, failure);
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                default -> throw new IllegalStateException(e);
            }
        }
    }

    private static void start(Runnable task) {
        Thread.ofPlatform().daemon().name("thermocline-control-store").start(task);
    }

    /** Returns false if the map is too small. */
    private static boolean tryCommit(
            Path file, long mapBytes, @Nullable LmdbSnapshot before, @Nullable Consumer<ControlStore.Changes> work) {
        // No lock file: the database's own keeps other processes out, and LMDB has no readers to look after.
        try (Env<byte[]> env = Env.create(ByteArrayProxy.PROXY_BA)
                .setMapSize(mapBytes)
                .open(file.toFile(), OWNER_ONLY, EnvFlags.MDB_NOSUBDIR, EnvFlags.MDB_NOLOCK, EnvFlags.MDB_NORDAHEAD)) {
            Dbi<byte[]> values = env.openDbi((byte[]) null);
            try (Txn<byte[]> txn = env.txnWrite()) {
                LmdbWriter writer = new LmdbWriter(txn, values, before);
                if (work != null) {
                    work.accept(writer);
                }
                values.put(txn, LmdbSeal.ownKey(), new LmdbSeal(txn.getId(), writer.sum(), work == null).encode());
                txn.commit();
                return true;
            }
        } catch (Env.MapFullException e) {
            return false;
        }
    }

    @Override
    public void put(long key, byte[] value) {
        delete(key);
        byte[] stored = ControlValue.seal(key, value);
        values.put(txn, LmdbSeal.keyOf(key, ControlValue.checksumOf(stored)), stored);
        changed.put(key, OptionalInt.of(ControlValue.checksumOf(stored)));
    }

    @Override
    public void delete(long key) {
        OptionalInt earlier = changed.put(key, OptionalInt.empty());
        Entry entry = before == null ? null : before.find(key);
        if (earlier != null) {
            earlier.ifPresent(checksum -> values.delete(txn, LmdbSeal.keyOf(key, checksum)));
        } else if (before != null && entry != null) {
            before.checkHeader(entry);
            values.delete(txn, LmdbSeal.keyOf(key, entry.checksum()));
        }
    }

    private long sum() {
        Tally tally = new Tally();
        if (before != null) {
            before.entries.stream()
                    .filter(entry -> !changed.containsKey(entry.key()))
                    .forEach(entry -> LmdbSeal.add(tally, entry.key(), entry.checksum()));
        }
        changed.forEach((key, now) -> now.ifPresent(checksum -> LmdbSeal.add(tally, key, checksum)));
        return tally.sum();
    }

    private static DiskException translate(Path file, LmdbException failure) {
        boolean full = failure instanceof LmdbNativeException cause && cause.getResultCode() == ENOSPC;
        return new DiskException(
                full ? SqlState.DISK_FULL : SqlState.IO_ERROR,
                "cannot write " + file + ": " + failure.getMessage(),
                failure);
    }
}
