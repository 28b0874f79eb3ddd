package io.thermocline.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The operating system failed a file operation. */
public final class DiskException extends StoreException {
    private static final long serialVersionUID = 1;

    public DiskException(SqlState state, String message, @Nullable Throwable cause) {
        super(state, message, cause);
    }

    /** Describes a failed {@code action}, such as "write", on {@code file}. */
    public static DiskException of(String action, Path file, IOException cause) {
        String reason = String.valueOf(cause.getMessage());
        // Java has no type for ENOSPC or EDQUOT.
        boolean full = reason.contains("No space left") || reason.contains("quota exceeded");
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
}
