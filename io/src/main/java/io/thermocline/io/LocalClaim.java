package io.thermocline.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * An operating-system lock on a file.
 *
 * <p>On POSIX, closing any descriptor of a file drops the process's lock on it. So a second claim from this process
 * must be turned away before it opens the file. The claims are listed in the system properties, because those are
 * shared even between class loaders.
 */
final class LocalClaim implements Disk.Claim {
    private final Path file;
    private final String property;
    private final AsynchronousFileChannel channel;

    private LocalClaim(Path file, String property, AsynchronousFileChannel channel) {
        this.file = file;
        this.property = property;
        this.channel = channel;
    }

    static LocalClaim take(Path file) {
        Path directory = requireNonNull(file.toAbsolutePath().getParent());
        try {
            String property = "io.thermocline.claim:" + directory.toRealPath().resolve(file.getFileName());
            if (System.getProperties().putIfAbsent(property, "held") != null) {
                throw inUse(directory, "is already open in this process; share that instance or close it first");
            }
            try {
                return new LocalClaim(file, property, lock(file, directory));
            } catch (IOException | RuntimeException e) {
                System.clearProperty(property);
                throw e;
            }
        } catch (IOException e) {
            throw DiskException.of("lock", file, e);
        }
    }

    private static AsynchronousFileChannel lock(Path file, Path directory) throws IOException {
        AsynchronousFileChannel channel = LocalFile.channel(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() == null) {
                throw inUse(directory, "is in use by another process; stop that one first");
            }
            return channel;
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    private static RefusedException inUse(Path directory, String how) {
        return new RefusedException(SqlState.OBJECT_IN_USE, "the database in " + directory + " " + how);
    }

    @Override
    public void close() {
        if (!channel.isOpen()) {
            return;
        }
        try {
            channel.close();
        } catch (IOException e) {
            throw DiskException.of("unlock", file, e);
        } finally {
            System.clearProperty(property);
        }
    }
}
