package io.thermocline.io;

import java.nio.file.Path;

/** Stored bytes are not what was written. */
public final class DamageException extends StoreException {
    private static final long serialVersionUID = 1;

    public DamageException(Path file, long position, String problem) {
        this(file + " is damaged at byte " + position + ": " + problem);
    }

    /** For damage that has no single place, such as a missing file. */
    public DamageException(String message) {
        super(SqlState.DATA_CORRUPTED, message, null);
    }
}
