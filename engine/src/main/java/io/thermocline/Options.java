package io.thermocline;

import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.Engine;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Budget;
import java.time.Duration;

/** Settings for {@link Database#open(Path, Options)}. Immutable. None is stored: each opening may choose anew. */
public final class Options {
    private static final Options DEFAULTS = new Options(
            Engine.DEFAULT_MEMORY_BYTES, Durability.SYNC, Duration.ofSeconds(30), Engine.DEFAULT_UNDO_LIMIT_BYTES);

    final long memoryBytes;
    final Durability durability;
    final Duration lockTimeout;
    final long undoLimitBytes;

    private Options(long memoryBytes, Durability durability, Duration lockTimeout, long undoLimitBytes) {
        this.memoryBytes = memoryBytes;
        this.durability = durability;
        this.lockTimeout = lockTimeout;
        this.undoLimitBytes = undoLimitBytes;
    }

    /** 256 MiB of memory, synced commits, a lock timeout of 30 s, and an undo limit of 4 GiB. */
    public static Options defaults() {
        return DEFAULTS;
    }

    /** The budget for all of the database's memory outside the heap, from 8 MiB to 4 TiB. */
    public Options withMemory(long bytes) {
        try {
            Budget.requireValid(bytes);
        } catch (StoreException e) {
            throw ThermoclineException.of(e);
        }
        return new Options(bytes, durability, lockTimeout, undoLimitBytes);
    }

    /** The same as text, such as {@code "512M"} or {@code "2G"}. */
    public Options withMemory(String size) {
        try {
            return withMemory(Sizes.parse(size));
        } catch (StoreException e) {
            throw ThermoclineException.of(e);
        }
    }

    public Options withDurability(Durability durability) {
        return new Options(memoryBytes, requireNonNull(durability), lockTimeout, undoLimitBytes);
    }

    /** How long a write waits for a row that another transaction holds, before it fails with 55P03. Zero: not at all. */
    public Options withLockTimeout(Duration timeout) {
        if (timeout.isNegative()) {
            throw new ThermoclineException(SqlState.INVALID_PARAMETER, "the lock timeout cannot be negative");
        }
        return new Options(memoryBytes, durability, timeout, undoLimitBytes);
    }

    /** How many bytes of old row versions a snapshot may keep from being purged, before its reads fail with 72000. */
    public Options withUndoLimit(long bytes) {
        if (bytes <= 0) {
            throw new ThermoclineException(SqlState.INVALID_PARAMETER, "the undo limit must be positive");
        }
        return new Options(memoryBytes, durability, lockTimeout, bytes);
    }
}
