package io.thermocline.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The block that marks a directory as a database. It is written once.
 *
 * <pre>
 *  0  12 bytes  "THERMOCLINE\n"
 * 12  int       format version
 * 16  16 bytes  database id
 * 32  long      timeline id
 * 40  int       CRC32C of all before it
 * </pre>
 *
 * Numbers are big-endian. Every later version keeps the first two fields.
 */
record Manifest(UUID databaseId, long timeline) {
    static final int FORMAT_VERSION = 1;

    private static final byte[] MAGIC = "THERMOCLINE\n".getBytes(UTF_8);
    private static final int CHECKSUM = 40;

    static Manifest fresh() {
        return new Manifest(UUID.randomUUID(), 1);
    }

    /** Writes a durable file, in place of any that is there. */
    void write(Disk disk, Path path) {
        try (Arena arena = Arena.ofShared()) {
            MemorySegment block = arena.allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
            block.asByteBuffer()
                    .put(MAGIC)
                    .putInt(FORMAT_VERSION)
                    .putLong(databaseId.getMostSignificantBits())
                    .putLong(databaseId.getLeastSignificantBits())
                    .putLong(timeline)
                    .putInt(Checksums.of(block, 0, CHECKSUM));
            try (DiskFile file = disk.exists(path) ? disk.open(path) : disk.create(path)) {
                file.write(0, block);
                file.sync();
            }
        }
        disk.syncDirectory(requireNonNull(path.getParent()));
    }

    /** Reads a file, or returns null if it does not start like a manifest. */
    static @Nullable Manifest read(Disk disk, Path path) {
        try (Arena arena = Arena.ofShared();
                DiskFile file = disk.open(path)) {
            MemorySegment block = arena.allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
            file.read(0, block);
            if (block.asSlice(0, MAGIC.length).mismatch(MemorySegment.ofArray(MAGIC)) >= 0) {
                return null;
            }
            ByteBuffer fields = block.asByteBuffer().position(MAGIC.length);
            int version = fields.getInt();
            if (version > FORMAT_VERSION) {
                throw new RefusedException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        path + " has format version " + version + ", and this release reads up to " + FORMAT_VERSION
                                + "; open it with a newer Thermocline");
            }
            Manifest manifest = new Manifest(new UUID(fields.getLong(), fields.getLong()), fields.getLong());
            if (fields.getInt() != Checksums.of(block, 0, CHECKSUM)) {
                throw new DamageException(path, 0, "the checksum is wrong");
            }
            return manifest;
        }
    }
}
