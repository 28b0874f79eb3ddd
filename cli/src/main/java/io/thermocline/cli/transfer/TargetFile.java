package io.thermocline.cli.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.cli.CommandException;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/**
 * A file that appears whole or not at all: it is written under another name, and renamed. A pipe or a device is written
 * directly.
 */
public final class TargetFile implements Closeable {
    private final Path target;
    private final Path written;
    private final FileOutputStream bytes;
    private final Writer writer;

    private TargetFile(Path target, Path written) throws IOException {
        this.target = target;
        this.written = written;
        this.bytes = new FileOutputStream(written.toFile(), true);
        this.writer = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), 1 << 16);
    }

    public static TargetFile create(Path file) throws IOException {
        boolean exists = Files.exists(file);
        if (Files.isDirectory(file)) {
            throw new CommandException(file + " is a directory");
        } else if (exists && isStream(file)) {
            return new TargetFile(file, file);
        }
        Path target = exists ? file.toRealPath() : file.toAbsolutePath();
        Path directory = requireNonNull(target.getParent());
        if (!Files.isDirectory(directory)) {
            throw new NoSuchFileException(directory.toString());
        } else if (!Files.isWritable(directory) || (exists && !Files.isWritable(target))) {
            throw new AccessDeniedException(file.toString());
        }
        Path partial = Files.createFile(directory.resolve(".thermocline-partial-" + UUID.randomUUID()));
        partial.toFile().deleteOnExit();
        if (exists && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
        }
        return new TargetFile(target, partial);
    }

    /** Standard output may be redirected to a regular file, which must not be replaced under it. */
    static boolean isStream(Path file) {
        return !Files.isRegularFile(file) || file.startsWith("/dev/stdout") || file.startsWith("/dev/fd");
    }

    public Writer writer() {
        return writer;
    }

    public void complete() throws IOException {
        writer.flush();
        if (!written.equals(target)) {
            bytes.getFD().sync();
            Files.move(written, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        try (bytes) {
            if (!written.equals(target)) {
                Files.deleteIfExists(written);
            }
        }
    }
}
