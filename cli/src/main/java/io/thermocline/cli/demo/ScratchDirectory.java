package io.thermocline.cli.demo;

import io.thermocline.cli.CommandException;
import io.thermocline.io.Sizes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A temporary directory that is removed at close, and also when the JVM is told to end. */
final class ScratchDirectory implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 10;

    private final Path path;
    private final Thread owner = Thread.currentThread();
    private final CountDownLatch closed = new CountDownLatch(1);

    private ScratchDirectory(Path path) {
        this.path = path;
    }

    static ScratchDirectory create(Path parent, long neededBytes) throws IOException {
        String advice = "; name another directory with the JVM option -Djava.io.tmpdir=DIR";
        if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
            throw new CommandException(parent + " is not a writable directory" + advice);
        }
        long freeBytes = Files.getFileStore(parent).getUsableSpace();
        if (freeBytes < neededBytes) {
            throw new CommandException(String.format(
                    Locale.ROOT,
                    "the demo needs %,d MiB in %s, which has %,d MiB free; lower --memory, or free some space",
                    neededBytes / Sizes.MIB,
                    parent,
                    freeBytes / Sizes.MIB));
        }
        var directory = new ScratchDirectory(Files.createTempDirectory(parent, "thermocline-demo-"));
        Runtime.getRuntime().addShutdownHook(new Thread(directory::closeAtExit));
        return directory;
    }

    Path path() {
        return path;
    }

    /** Lets the owner close its database first, whose threads would otherwise go on making files. */
    private void closeAtExit() {
        if (closed.getCount() == 0) {
            return;
        }
        owner.interrupt();
        try {
            if (!closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                close();
            }
        } catch (IOException | UncheckedIOException | InterruptedException e) {
            System.err.println("thermocline: could not remove " + path + ": " + e);
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        } finally {
            closed.countDown();
        }
    }
}
