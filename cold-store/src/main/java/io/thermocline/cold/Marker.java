package io.thermocline.cold;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.Checksums;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The block that marks a directory as one space's. The two paths tell a database that was moved, and still owns the
 * directory, from a copy of one, which does not.
 *
 * <pre>
 *  0  long  magic: "THRMSPCE"
 *  8  int   format version
 * 12  int   CRC32C of the rest of the block
 * 16  long  database id, high half
 * 24  long  database id, low half
 * 32  int   space
 * 36  long  token
 * 44        the real paths of the database and of this directory, each a short length and UTF-8; then zeros
 * </pre>
 */
record Marker(UUID databaseId, int space, long token, String home, String directory) {
    static final String NAME = "thermocline.tablespace";
    /** A new version, until it replaces the old. */
    static final String NEXT_NAME = NAME + ".new";

    private static final int MAX_PATH_BYTES = 2000;
    private static final long MAGIC = Layouts.wrap("THRMSPCE".getBytes(UTF_8)).getLong();
    private static final int CHECKSUM = 12;
    private static final int FIELDS = 16;

    static void requireFits(Path path) {
        if (path.toString().getBytes(UTF_8).length > MAX_PATH_BYTES) {
            throw new RefusedException(
                    SqlState.NAME_TOO_LONG, "a directory's path may have at most " + MAX_PATH_BYTES + " bytes");
        }
    }

    /** Writes a file where none exists, and syncs it. */
    void create(Disk disk, Path path) {
        try (Arena arena = Arena.ofShared();
                DiskFile file = disk.create(path)) {
            MemorySegment block = arena.allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
            ByteBuffer out = block.asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            out.putLong(MAGIC).putInt(Layouts.FORMAT_VERSION).position(FIELDS);
            out.putLong(databaseId.getMostSignificantBits()).putLong(databaseId.getLeastSignificantBits());
            out.putInt(space).putLong(token);
            putText(out, home);
            putText(out, directory);
            out.putInt(CHECKSUM, checksum(block));
            file.write(0, block);
            file.sync();
        }
    }

    /** Reads the marker in a directory, or returns null if there is none that is intact. */
    static @Nullable Marker read(Disk disk, Path directory) {
        if (!disk.exists(directory.resolve(NAME))) {
            return null;
        }
        try (Arena arena = Arena.ofShared();
                DiskFile file = disk.open(directory.resolve(NAME))) {
            MemorySegment block = arena.allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
            file.read(0, block);
            ByteBuffer in = block.asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            if (in.getLong() != MAGIC || in.getInt() != Layouts.FORMAT_VERSION || in.getInt() != checksum(block)) {
                return null;
            }
            return new Marker(
                    new UUID(in.getLong(), in.getLong()), in.getInt(), in.getLong(), getText(in), getText(in));
        }
    }

    private static int checksum(MemorySegment block) {
        return Checksums.of(block, FIELDS, Disk.BLOCK_BYTES - FIELDS);
    }

    private static void putText(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.putShort((short) bytes.length).put(bytes);
    }

    private static String getText(ByteBuffer in) {
        byte[] bytes = new byte[in.getShort()];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }
}
