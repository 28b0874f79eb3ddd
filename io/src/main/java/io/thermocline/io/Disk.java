package io.thermocline.io;

import java.nio.file.Path;
import java.util.List;

/**
 * A file system. Creating, renaming or deleting an entry survives power loss only after {@link #syncDirectory} on its
 * parent. Failures are {@link DiskException}s.
 */
public interface Disk {
    /** The alignment of every read and write: of its position, its length and its buffer's address. */
    int BLOCK_BYTES = 4096;

    /** Creates an empty file where none exists. */
    DiskFile create(Path file);

    DiskFile open(Path file);

    /** Opens a file that will not be written, and so may lie on a read-only medium. */
    default DiskFile openToRead(Path file) {
        return open(file);
    }

    boolean exists(Path path);

    /** The names in a directory, sorted. */
    List<String> list(Path directory);

    /** Creates a directory and its missing parents, durably. */
    void createDirectories(Path directory);

    /** Replaces {@code target} in one step. Both lie in one directory. */
    void rename(Path source, Path target);

    /** The absolute path without symbolic links. What it names need not exist. */
    Path realPath(Path path);

    /** Deletes a file or an empty directory, if it exists. */
    void delete(Path file);

    void syncDirectory(Path directory);

    /**
     * Cuts or lengthens a file whose contents do not matter to a whole number of blocks, all of which take room on the
     * disk. After a failure it may have any size between the old and the new.
     */
    void resize(Path file, long bytes);

    /**
     * Claims {@code file}, creating it if need be, against every other process and every other caller in this one.
     *
     * @throws RefusedException if it is taken
     */
    Claim claim(Path file);

    /** Whether every file opened so far bypasses the operating system's cache. */
    boolean isDirect();

    /** An exclusive hold on a file, which ends with the process at the latest. */
    interface Claim extends AutoCloseable {
        @Override
        void close();
    }
}
