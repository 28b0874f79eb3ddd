package io.thermocline.perf.harness;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Predicate;

/** The sizes of a store's files, with its log apart. */
public record DiskSpace(long dataBytes, long logBytes) implements Serializable {
    public static final DiskSpace NONE = new DiskSpace(0, 0);

    /** Measures a directory that may be in use, or missing. */
    public static DiskSpace of(Path directory, Predicate<Path> isLog) throws IOException {
        var visitor = new SimpleFileVisitor<Path>() {
            long dataBytes;
            long logBytes;

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (isLog.test(file)) {
                    logBytes += attributes.size();
                } else {
                    dataBytes += attributes.size();
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                if (failure instanceof NoSuchFileException) {
                    return FileVisitResult.CONTINUE;
                }
                throw failure;
            }
        };
        Files.walkFileTree(directory, visitor);
        return new DiskSpace(visitor.dataBytes, visitor.logBytes);
    }

    public DiskSpace max(DiskSpace other) {
        return new DiskSpace(Math.max(dataBytes, other.dataBytes), Math.max(logBytes, other.logBytes));
    }
}
