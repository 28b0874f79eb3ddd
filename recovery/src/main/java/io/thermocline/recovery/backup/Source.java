package io.thermocline.recovery.backup;

import io.thermocline.cold.ColdStore;
import io.thermocline.cold.ControlStore;
import io.thermocline.io.Disk;
import io.thermocline.log.RedoLog;
import java.time.InstantSource;
import java.util.UUID;
import java.util.function.ToLongFunction;

/**
 * The parts of an open database that a backup reads.
 *
 * @param replayFrom finds in a checkpoint's record where it needs the log from
 */
public record Source(
        Disk disk,
        InstantSource clock,
        UUID databaseId,
        long timeline,
        ControlStore control,
        ColdStore pages,
        RedoLog log,
        ToLongFunction<byte[]> replayFrom) {}
