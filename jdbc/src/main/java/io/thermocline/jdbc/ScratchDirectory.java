package io.thermocline.jdbc;

import io.thermocline.io.ExitHook;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The private directory of a {@code mem:} database. */
final class ScratchDirectory implements AutoCloseable {
    private final Path path;
    private final ExitHook exitHook;

    /** {@code atExit} must close the database, whose threads would go on making files, and then this. */
    ScratchDirectory(Runnable atExit) {
        try {
            path = Files.createTempDirectory("thermocline-mem-");
        } catch (IOException e) {
            throw new SqlException(SqlState.CANNOT_CONNECT, "cannot make a temporary directory: " + e)
                    .withHint("Name another place for it with the JVM option -Djava.io.tmpdir=DIR.");
        }
        exitHook = new ExitHook(atExit);
    }

    Path path() {
        return path;
    }

    @Override
    public void close() {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new SqlException(SqlState.IO_ERROR, "cannot remove " + path + ": " + e);
        } finally {
            exitHook.close();
        }
    }
}
