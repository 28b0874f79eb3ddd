package io.thermocline.cold;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;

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

    static byte[] unseal(long key, byte[] stored, Path file) {
        if (stored.length >= Integer.BYTES) {
            byte[] value = Arrays.copyOfRange(stored, Integer.BYTES, stored.length);
            if (Layouts.wrap(stored).getInt() == checksum(key, value)) {
                return value;
            }
        }
        throw ControlKey.damage(file, key, "fails its checksum");
    }

    private static int checksum(long key, byte[] value) {
        CRC32C crc = new CRC32C();
        crc.update(ControlKey.toBytes(key));
        crc.update(value);
        return (int) crc.getValue();
    }
}
