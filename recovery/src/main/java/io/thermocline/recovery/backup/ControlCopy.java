package io.thermocline.recovery.backup;

import io.thermocline.cold.ControlStore;
import io.thermocline.io.DamageException;
import io.thermocline.io.Sizes;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;

/**
 * A file of changes that, made in order to an empty control store, give one checkpoint. Big-endian.
 *
 * <pre>
 *  0  long  key
 *  8  int   length of the value, or -1 to delete the key
 * 12        the value
 * </pre>
 */
record ControlCopy(FileOutput out) implements ControlStore.Changes {
    private static final int HEADER_BYTES = 12;
    private static final int DELETE = -1;

    /** The largest value is a space's record, at about 3 MB for a terabyte. */
    private static final long MAX_VALUE_BYTES = 256 * Sizes.MIB;

    @Override
    public void put(long key, byte[] value) {
        writeHeader(key, value.length);
        out.write(MemorySegment.ofArray(value));
    }

    @Override
    public void delete(long key) {
        writeHeader(key, DELETE);
    }

    private void writeHeader(long key, int length) {
        out.write(MemorySegment.ofArray(
                ByteBuffer.allocate(HEADER_BYTES).putLong(key).putInt(length).array()));
    }

    /** The piece must have been verified, since its lengths are believed. */
    static void read(PieceInput in, ControlStore.Changes changes) {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
        while (in.remaining() > 0) {
            in.read(MemorySegment.ofArray(header.array()));
            long key = header.getLong(0);
            int length = header.getInt(Long.BYTES);
            if (length == DELETE) {
                changes.delete(key);
            } else if (length < 0 || length > Math.min(in.remaining(), MAX_VALUE_BYTES)) {
                throw new DamageException(in.path(), in.position(), "a value claims to have " + length + " bytes");
            } else {
                byte[] value = new byte[length];
                in.read(MemorySegment.ofArray(value));
                changes.put(key, value);
            }
        }
    }
}
