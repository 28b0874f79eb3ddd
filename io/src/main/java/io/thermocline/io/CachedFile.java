package io.thermocline.io;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** For a real file that a library writes through the operating system's cache, and that we read. */
public final class CachedFile {
    private CachedFile() {}

    /** Its reads need no alignment, and may fill arrays. */
    public static DiskFile openToRead(Path file) {
        try {
            return LocalFile.open(file, StandardOpenOption.READ);
        } catch (IOException e) {
            throw DiskException.of("open", file, e);
        }
    }
}
