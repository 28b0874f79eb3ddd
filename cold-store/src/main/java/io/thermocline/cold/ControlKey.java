package io.thermocline.cold;

import io.thermocline.io.DamageException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * The keys of the control store. They are stored big-endian, so that a space's chunks sort together.
 *
 * <pre>
 * bits 56..63  kind: 0 root, 1 the caller's record, 2 space, 3 directory chunk, 4 placements, 5 backups
 * bits 40..55  space
 * bits  0..39  index of the chunk
 * </pre>
 */
final class ControlKey {
    static final long ROOT = 0;
    static final long RECORD = 1L << 56;
    static final long PLACEMENTS = 4L << 56;
    static final long BACKUPS = 5L << 56;

    private static final long SPACE = 2L << 56;
    private static final long CHUNK = 3L << 56;

    private ControlKey() {}

    static long space(int space) {
        return SPACE | PageId.of(space, 0);
    }

    static long chunk(int space, int index) {
        return CHUNK | PageId.of(space, index);
    }

    static boolean isOfCheckpoint(long key) {
        return key >= ROOT && key < PLACEMENTS;
    }

    static byte[] toBytes(long key) {
        return ByteBuffer.allocate(Long.BYTES).putLong(key).array();
    }

    /** Reads a value that a checkpoint is known to have stored. */
    static byte[] require(ControlStore control, long key) {
        byte[] value = control.get(key);
        if (value == null) {
            throw damage(control.path(), key, "is missing");
        }
        return value;
    }

    static DamageException damage(Path file, long key, String problem) {
        return new DamageException(file + " is damaged: " + describe(key) + " " + problem);
    }

    static String describe(long key) {
        return "the value of key " + HexFormat.of().toHexDigits(key);
    }
}
