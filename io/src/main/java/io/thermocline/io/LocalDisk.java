package io.thermocline.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The real file system, with direct I/O wherever it is granted. */
public final class LocalDisk implements Disk {
    private final Map<Path, Long> blockBytesByDirectory = new ConcurrentHashMap<>();
    private final Supplier<OpenOption> directOption;
    private volatile boolean direct = true;

    public LocalDisk() {
        this(LocalDisk::directOption);
    }

    /** A test gives an option that the file system refuses. */
    LocalDisk(Supplier<OpenOption> directOption) {
        this.directOption = directOption;
    }

    @Override
    public DiskFile create(Path file) {
        try {
            // Apart from opening: a refused direct open may or may not leave the file behind.
            Files.createFile(file, OwnerOnly.file(file));
        } catch (IOException e) {
            throw DiskException.of("create", file, e);
        }
        return open(file);
    }

    @Override
    public DiskFile open(Path file) {
        return open(file, StandardOpenOption.WRITE);
    }

    @Override
    public DiskFile openToRead(Path file) {
        return open(file, StandardOpenOption.READ);
    }

    private DiskFile open(Path file, OpenOption access) {
        try {
            return openDirect(file, access);
        } catch (IOException | UnsupportedOperationException directRefused) {
            try {
                DiskFile buffered = LocalFile.open(file, StandardOpenOption.READ, access);
                direct = false;
                return buffered;
            } catch (IOException e) {
                throw DiskException.of("open", file, e);
            }
        }
    }

    private DiskFile openDirect(Path file, OpenOption access) throws IOException {
        Path directory = requireNonNull(file.toAbsolutePath().getParent());
        Long blockBytes = blockBytesByDirectory.get(directory);
        if (blockBytes == null) {
            blockBytes = Files.getFileStore(directory).getBlockSize();
            blockBytesByDirectory.put(directory, blockBytes);
        }
        // The JDK demands alignment to the file system's block, which on ZFS or NFS is larger than ours.
        if (BLOCK_BYTES % blockBytes != 0) {
            throw new UnsupportedOperationException("blocks too large for direct I/O");
        }
        return LocalFile.open(file, StandardOpenOption.READ, access, directOption.get());
    }

    /** By name, because a trimmed runtime may lack the module {@code jdk.unsupported}. */
    private static OpenOption directOption() {
        try {
            return (OpenOption) requireNonNull(Class.forName("com.sun.nio.file.ExtendedOpenOption")
                    .getField("DIRECT")
                    .get(null));
        } catch (ReflectiveOperationException e) {
            throw new UnsupportedOperationException("this runtime has no direct I/O", e);
        }
    }

    @Override
    public boolean exists(Path path) {
        return Files.exists(path);
    }

    @Override
    public List<String> list(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
        } catch (IOException e) {
            throw DiskException.of("list", directory, e);
        }
    }

    @Override
    public void createDirectories(Path directory) {
        Directories.createDurably(this, directory, Files::isDirectory, path -> {
            try {
                Files.createDirectories(path, OwnerOnly.directory(path));
            } catch (IOException e) {
                throw DiskException.of("create the directory", path, e);
            }
        });
    }

    @Override
    public void rename(Path source, Path target) {
        try {
            Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw DiskException.of("rename", source, e);
        }
    }

    @Override
    public Path realPath(Path path) {
        Path absolute = path.toAbsolutePath();
        Path parent = absolute.getParent();
        try {
            return parent == null || Files.exists(absolute)
                    ? absolute.toRealPath()
                    : realPath(parent).resolve(absolute.getFileName()).normalize();
        } catch (IOException e) {
            throw DiskException.of("resolve", path, e);
        }
    }

    @Override
    public void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw DiskException.of("delete", file, e);
        }
    }

    @Override
    public void syncDirectory(Path directory) {
        if (System.getProperty("os.name", "").startsWith("Windows")) {
            return; // Windows cannot open a directory as a file.
        }
        try (AsynchronousFileChannel channel = LocalFile.channel(directory, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException e) {
            throw DiskException.of("sync", directory, e);
        }
    }

    @Override
    public void resize(Path file, long bytes) {
        try (AsynchronousFileChannel channel = LocalFile.channel(file, StandardOpenOption.WRITE)) {
            if (bytes <= channel.size()) {
                channel.truncate(bytes);
                return;
            }
        } catch (IOException e) {
            throw DiskException.of("resize", file, e);
        }
        try (DiskFile opened = open(file)) {
            Allocation.extend(opened, bytes);
        }
    }

    @Override
    public Claim claim(Path file) {
        return LocalClaim.take(file);
    }

    @Override
    public boolean isDirect() {
        return direct;
    }
}
