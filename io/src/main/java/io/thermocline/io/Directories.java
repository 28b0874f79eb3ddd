package io.thermocline.io;

import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The steps of {@link Disk#createDirectories}, which the real disk and the simulated one share. */
final class Directories {
    private Directories() {}

    static void createDurably(Disk disk, Path directory, Predicate<Path> isDirectory, Consumer<Path> create) {
        Path parent = directory.toAbsolutePath().getParent();
        if (parent == null) {
            return;
        }
        if (isDirectory.test(directory)) {
            adopt(disk, directory, parent);
        } else {
            createDurably(disk, parent, isDirectory, create);
            create.accept(directory);
            disk.syncDirectory(parent);
        }
    }

    /**
     * An empty directory may be left from an attempt that ended before its sync, or be fresh from a user's {@code mkdir}.
     * Power loss would then take it away with all that we put in it.
     */
    private static void adopt(Disk disk, Path directory, Path parent) {
        try {
            if (disk.list(directory).isEmpty()) {
                disk.syncDirectory(parent);
            }
        } catch (DiskException e) {
            // The parent may be closed to us, or lie on a read-only file system that knows no sync.
            if (!(e.getCause() instanceof AccessDeniedException
                    || String.valueOf(e.getMessage()).endsWith("Invalid argument"))) {
                throw e;
            }
        }
    }
}
