package io.thermocline.cold;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * The control store's first value.
 *
 * <pre>
 *  0  int    format version
 *  4  long   database id, high half
 * 12  long   database id, low half
 * 20  long   checkpoint number
 * 28  short  for each space that has a record: its id
 * </pre>
 */
record RootRecord(UUID databaseId, long checkpoint, List<Integer> spaces) {
    private static final int FIXED_BYTES = 28;

    byte[] encode() {
        byte[] bytes = new byte[FIXED_BYTES + Short.BYTES * spaces.size()];
        ByteBuffer out = Layouts.wrap(bytes)
                .putInt(Layouts.FORMAT_VERSION)
                .putLong(databaseId.getMostSignificantBits())
                .putLong(databaseId.getLeastSignificantBits())
                .putLong(checkpoint);
        spaces.forEach(space -> out.putShort(space.shortValue()));
        return bytes;
    }

    static RootRecord decode(byte[] bytes, Path file) {
        try {
            ByteBuffer in = Layouts.wrap(bytes);
            Layouts.checkVersion(in.getInt(), file);
            UUID databaseId = new UUID(in.getLong(), in.getLong());
            long checkpoint = in.getLong();
            List<Integer> spaces = new ArrayList<>();
            while (in.hasRemaining()) {
                spaces.add(Short.toUnsignedInt(in.getShort()));
            }
            return new RootRecord(databaseId, checkpoint, spaces);
        } catch (BufferUnderflowException e) {
            throw ControlKey.damage(file, ControlKey.ROOT, "is cut short");
        }
    }
}
