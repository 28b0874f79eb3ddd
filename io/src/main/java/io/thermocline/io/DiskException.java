package io.thermocline.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operating system failed a file operation. */
public final class DiskException extends StoreException {
    private static final long serialVersionUID = 1;
    private static final long LARGEST_WRITE_BYTES = Sizes.MIB;

    public DiskException(SqlState state, String message, @Nullable Throwable cause) {
        super(state, message, cause);
    }

    /** Describes a failed {@code action}, such as "write", on {@code file}. */
    public static DiskException of(String action, Path file, IOException cause) {
        String reason = String.valueOf(cause.getMessage());
        boolean full = meansFull(cause, file);
        if (cause instanceof NoSuchFileException) {
            reason = "it does not exist";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (cause instanceof FileAlreadyExistsException) {
            reason = "a file is in the way";
        }
        return new DiskException(
                full ? SqlState.DISK_FULL : SqlState.IO_ERROR, "cannot " + action + " " + file + ": " + reason, cause);
    }

    public boolean isDiskFull() {
        return state() == SqlState.DISK_FULL;
    }

    /** Java has no type for ENOSPC or EDQUOT, and the system may word them in the user's language. */
    private static boolean meansFull(IOException cause, Path file) {
        String reason = String.valueOf(cause.getMessage());
        if (Stream.of("No space left", "quota exceeded", "not enough space").anyMatch(reason::contains)) {
            return true;
        }
        try {
            // A subclass would name another cause.
            return cause.getClass() == IOException.class
                    && Files.getFileStore(file).getUsableSpace() < LARGEST_WRITE_BYTES;
        } catch (IOException unknown) {
            return false;
        }
    }
}
