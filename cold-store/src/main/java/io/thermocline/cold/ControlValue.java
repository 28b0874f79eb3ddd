package io.thermocline.cold;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A value as the control store holds it.
 *
 * <pre>
 * 0  int  CRC32C of the 8-byte key and the value
 * 4       the value
 * </pre>
 */
final class ControlValue {
    private ControlValue() {}

    static byte[] seal(long key, byte[] value) {
        byte[] stored = new byte[Integer.BYTES + value.length];
        Layouts.wrap(stored).putInt(checksum(key, value)).put(value);
        return stored;
    }

    /** Null if it fails its checksum. */
    static byte @Nullable [] tryUnseal(long key, byte[] stored) {
        if (stored.length < Integer.BYTES) {
            return null;
        }
        byte[] value = Arrays.copyOfRange(stored, Integer.BYTES, stored.length);
        return checksumOf(stored) == checksum(key, value) ? value : null;
    }

    static byte[] unseal(long key, byte[] stored, Path file) {
        byte[] value = tryUnseal(key, stored);
        if (value == null) {
            throw ControlKey.damage(file, key, "fails its checksum");
        }
        return value;
    }

    static int checksumOf(byte[] stored) {
        return Layouts.wrap(stored).getInt();
    }

    private static int checksum(long key, byte[] value) {
        CRC32C crc = new CRC32C();
        crc.update(ControlKey.toBytes(key));
        crc.update(value);
        return (int) crc.getValue();
    }
}
