package io.thermocline.log;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;

/**
 * The sizes of a log. They may differ from one opening to the next.
 *
 * @param bufferBytes all the log's native memory, from 256 KiB to 8 MiB
 * @param fileBytes the size, from 8 KiB to 1 GiB, at which a file is full; its last record may reach beyond
 */
public record LogOptions(int bufferBytes, long fileBytes) {
    public LogOptions {
        checkRange("buffer", bufferBytes, 256 * Sizes.KIB, 8 * Sizes.MIB);
        checkRange("file size", fileBytes, 8 * Sizes.KIB, Sizes.GIB);
    }

    private static void checkRange(String what, long bytes, long least, long most) {
        if (bytes < least || bytes > most) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "the log's %s must be from %s to %s, not %s"
                            .formatted(what, Sizes.format(least), Sizes.format(most), Sizes.format(bytes)));
        }
    }
}
