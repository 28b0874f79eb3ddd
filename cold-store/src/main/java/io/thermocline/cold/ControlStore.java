package io.thermocline.cold;

import io.thermocline.io.DamageException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A small durable map that changes in atomic steps. Safe for many threads; reads go on during a commit. */
public interface ControlStore extends AutoCloseable {
    /** The key under which the layers above keep what they know of backups, apart from checkpoints. */
    long BACKUPS = ControlKey.BACKUPS;

    /** The file to name in errors. */
    Path path();

    /**
     * Returns the committed value of {@code key}, if any.
     *
     * @throws io.thermocline.io.DamageException if it fails its checksum
     */
    byte @Nullable [] get(long key);

    /**
     * Makes the changes of {@code work} durable, all or none. After a failure, a restart may find either.
     *
     * @param work may be run on another thread, and more than once
     */
    void commit(Consumer<Changes> work);

    @Override
    void close();

    /** The changes of one commit. */
    interface Changes {
        void put(long key, byte[] value);

        void delete(long key);
    }

    /** Opens the store in a directory. */
    @FunctionalInterface
    interface Opener {
        /** Creates what is missing. */
        ControlStore open(Path directory);

        /** For a caller who will not commit. A store that can go on past damage tells {@code flaws} of it. */
        default ControlStore openToRead(Path directory, Consumer<DamageException> flaws) {
            return open(directory);
        }
    }
}
