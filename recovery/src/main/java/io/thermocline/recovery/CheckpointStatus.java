package io.thermocline.recovery;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints since opening, and the last of them. Its times are null while there has been none.
 *
 * @param logPosition the end of the log as the last checkpoint began, even if that was before opening
 */
public record CheckpointStatus(
        long completed, @Nullable Instant started, @Nullable Instant finished, long logPosition) {}
