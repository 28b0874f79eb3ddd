package io.thermocline.recovery.backup;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The kinds of file that describe a target, and what surrounds their contents. Numbers are big-endian. Every version of
 * the format keeps this header, so that damage can be told from a newer version.
 *
 * <pre>
 *  0  8 bytes  magic
 *  8  int      CRC32C from here to the end of the contents
 * 12  int      format version
 * 16  int      length of the contents
 * 20           the contents
 * </pre>
 */
enum Envelope {
    MANIFEST("THRMBKUP"),
    INDEX("THRMBIDX");

    static final int VERSION = 1;

    private static final int CHECKSUM = 8;
    private static final int COVERED = 12;
    private static final int CONTENTS = 20;

    private final long magic;

    Envelope(String magic) {
        this.magic = ByteBuffer.wrap(magic.getBytes(US_ASCII)).getLong();
    }

    byte[] seal(byte[] contents) {
        ByteBuffer out = ByteBuffer.allocate(CONTENTS + contents.length);
        out.putLong(magic).putInt(0).putInt(VERSION).putInt(contents.length).put(contents);
        return out.putInt(CHECKSUM, checksum(out.array(), contents.length)).array();
    }

    /** Returns the contents of a file, and ignores what follows them. */
    byte[] open(byte[] bytes, Path file) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < CONTENTS || in.getLong() != magic) {
            throw new DamageException(file, 0, "it does not start as it should");
        }
        int checksum = in.getInt();
        int version = in.getInt();
        int length = in.getInt();
        if (length < 0 || length > in.remaining()) {
            throw new DamageException(file, bytes.length, "the file is cut short");
        }
        if (checksum != checksum(bytes, length)) {
            throw new DamageException(file, 0, "the checksum is wrong");
        }
        if (version != VERSION) {
            throw new RefusedException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    file + " has backup format " + version + ", and this release reads format " + VERSION
                            + "; use a newer Thermocline");
        }
        return Arrays.copyOfRange(bytes, CONTENTS, CONTENTS + length);
    }

    private static int checksum(byte[] bytes, int contentBytes) {
        return Checksums.of(bytes, COVERED, CONTENTS - COVERED + contentBytes);
    }
}
