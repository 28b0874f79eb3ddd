package io.thermocline.cold;

import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** What all stored layouts share. Numbers are little-endian. */
final class Layouts {
    static final int FORMAT_VERSION = 1;

    static final ValueLayout.OfShort SHORT = ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private Layouts() {}

    static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    static int blockFloor(int bytes) {
        return bytes & -Disk.BLOCK_BYTES;
    }

    static int blockCeiling(int bytes) {
        return blockFloor(bytes + Disk.BLOCK_BYTES - 1);
    }

    static void checkVersion(int version, Path file) {
        if (version != FORMAT_VERSION) {
            throw new RefusedException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    file + " has format version " + version + ", but this release reads version " + FORMAT_VERSION);
        }
    }
}
