package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How to take back one change, and a reusable copy of such a record.
 *
 * <pre>
 *  0  short  length of the record
 *  2  short  flags
 *  4  int    store
 *  8  long   offset of the transaction's previous record
 * 16  long   offset of the log's previous record that leaves garbage
 * 24  short  length of the key
 * 26  key, then the row as it was; nothing if there was none
 * </pre>
 *
 * Numbers are little-endian.
 */
final class UndoRecord {
    /** The change left a deleted row, to be removed once every snapshot sees that. */
    static final int LEAVES_TOMBSTONE = 1;
    /** The change replaced a large value, to be removed likewise. */
    static final int ORPHANS_VALUE = 2;
    /** No row changed. The large value that the record's row refers to is about to be written. */
    static final int CREATES_VALUE = 4;
    /** No row changed. The store was created, and a rollback drops it. */
    static final int CREATES_STORE = 8;
    /** No row changed. The store is garbage, to be dropped once every snapshot sees that. */
    static final int DROPS_STORE = 16;

    private static final int FLAGS = 2;
    private static final int STORE = 4;
    private static final int PREVIOUS = 8;
    private static final int PREVIOUS_GARBAGE = 16;
    private static final int KEY_LENGTH = 24;
    private static final int KEY = 26;

    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final ValueBuffer buffer = new ValueBuffer();

    void set(int flags, int store, byte[] key, @Nullable ValueBuffer before) {
        int beforeLength = before == null ? 0 : before.length();
        byte[] bytes = buffer.reset(KEY + key.length + beforeLength);
        SHORT.set(bytes, 0, (short) buffer.length());
        SHORT.set(bytes, FLAGS, (short) flags);
        INT.set(bytes, STORE, store);
        SHORT.set(bytes, KEY_LENGTH, (short) key.length);
        System.arraycopy(key, 0, bytes, KEY, key.length);
        if (before != null) {
            System.arraycopy(before.bytes(), 0, bytes, KEY + key.length, beforeLength);
        }
    }

    int length() {
        return buffer.length();
    }

    void writeTo(byte[] block, int offset, long previous, long previousGarbage) {
        System.arraycopy(buffer.bytes(), 0, block, offset, length());
        LONG.set(block, offset + PREVIOUS, previous);
        LONG.set(block, offset + PREVIOUS_GARBAGE, previousGarbage);
    }

    /** Copies a record out of a block, which may be changing meanwhile: then the copy is garbage, but no error. */
    void readFrom(byte[] block, int offset) {
        int available = block.length - offset;
        if (available >= KEY) {
            buffer.set(block, offset, Math.clamp((short) SHORT.get(block, offset), KEY, available));
        }
    }

    /** Space for a whole block, from which {@link #readFrom} may then be called. */
    ValueBuffer scratch() {
        return buffer;
    }

    boolean has(int flags) {
        return ((short) SHORT.get(buffer.bytes(), FLAGS) & flags) != 0;
    }

    boolean leavesGarbage() {
        return has(LEAVES_TOMBSTONE | ORPHANS_VALUE | DROPS_STORE);
    }

    int store() {
        return (int) INT.get(buffer.bytes(), STORE);
    }

    long previous() {
        return (long) LONG.get(buffer.bytes(), PREVIOUS);
    }

    long previousGarbage() {
        return (long) LONG.get(buffer.bytes(), PREVIOUS_GARBAGE);
    }

    byte[] key() {
        return Arrays.copyOfRange(buffer.bytes(), KEY, keyEnd());
    }

    /** Copies the row as it was, if there was one. */
    boolean readBefore(ValueBuffer row) {
        row.set(buffer.bytes(), keyEnd(), length() - keyEnd());
        return row.length() > 0;
    }

    private int keyEnd() {
        return KEY + (short) SHORT.get(buffer.bytes(), KEY_LENGTH);
    }
}
