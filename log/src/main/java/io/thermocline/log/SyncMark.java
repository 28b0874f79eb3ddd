package io.thermocline.log;

import io.thermocline.io.Checksums;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.UUID;

/**
 * A file that trails the synced end of the log. A log that has been cut short, or has lost its newest file, would otherwise
 * pass for one that ends there. It is never ahead, so a mark that is stale, damaged or missing only proves less.
 *
 * <pre>
 *  0  int      CRC32C of the next 24 bytes
 *  4  2 longs  database id
 * 20  long     a position that was synced
 * </pre>
 *
 * Numbers are big-endian.
 */
final class SyncMark {
    private static final String NAME = "synced";
    private static final int FIELDS = 4;
    private static final int FIELD_BYTES = 24;

    private final Disk disk;
    private final Path directory;
    private final UUID databaseId;
    private final MemorySegment block = Arena.ofAuto().allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
    private long position;
    private boolean hasDurableName;

    SyncMark(Disk disk, Path directory, UUID databaseId) {
        this.disk = disk;
        this.directory = directory;
        this.databaseId = databaseId;
        if (disk.exists(path())) {
            try (DiskFile file = disk.open(path())) {
                file.read(0, block);
            }
            ByteBuffer in = block.asByteBuffer();
            if (in.getInt() == Checksums.of(block, FIELDS, FIELD_BYTES)
                    && new UUID(in.getLong(), in.getLong()).equals(databaseId)) {
                position = in.getLong();
            }
        }
    }

    private Path path() {
        return directory.resolve(NAME);
    }

    long position() {
        return position;
    }

    /** For one thread at a time. */
    void advance(long synced) {
        if (synced <= position) {
            return;
        }
        block.asByteBuffer()
                .putInt(0)
                .putLong(databaseId.getMostSignificantBits())
                .putLong(databaseId.getLeastSignificantBits())
                .putLong(synced)
                .putInt(0, Checksums.of(block, FIELDS, FIELD_BYTES));
        try (DiskFile file = disk.exists(path()) ? disk.open(path()) : disk.create(path())) {
            file.write(0, block);
            file.sync();
            if (!hasDurableName) {
                disk.syncDirectory(directory);
                hasDurableName = true;
            }
        }
        position = synced;
    }
}
