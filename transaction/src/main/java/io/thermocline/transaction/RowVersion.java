package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.ValueBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One version of a row, as trees and undo records hold it.
 *
 * <pre>
 * byte     flags
 * 6 bytes  id of the writer                      } only if VERSIONED; without them,
 * long     undo pointer to the version before    } every snapshot sees this version
 * rest     the value; if LARGE, long id and int length; if DELETED, nothing
 * </pre>
 *
 * Numbers are little-endian.
 */
final class RowVersion {
    static final long NO_WRITER = 0;

    private static final int VERSIONED = 1;
    private static final int DELETED = 2;
    private static final int LARGE = 4;
    /** The writer only locked the row: the rest is the same as in the version before. */
    private static final int LOCK_ONLY = 8;
    /** The deleted row lives on under another key. */
    private static final int MOVED = 16;

    private static final int WRITER = 1;
    private static final int UNDO_POINTER = 7;
    private static final int VERSIONED_BODY = 15;
    private static final long WRITER_MASK = (1L << 48) - 1;
    private static final int REF_BYTES = Long.BYTES + Integer.BYTES;

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private RowVersion() {}

    static boolean fitsInline(byte[] key, byte[] value) {
        return value.length <= BTree.maxValueBytes(BTree.MAX_KEY_BYTES, key.length) - VERSIONED_BODY;
    }

    /** Whether bytes that may be anything are as long as their flags call for. */
    static boolean isWellFormed(ValueBuffer row) {
        int bodyLength = row.length() == 0 ? -1 : row.length() - body(row);
        return bodyLength >= 0
                && (!isDeleted(row) || bodyLength == 0)
                && (!isLarge(row) || (bodyLength == REF_BYTES && largeValue(row).length() >= 0));
    }

    static long writer(ValueBuffer row) {
        return writer(row.bytes());
    }

    static long writer(byte[] row) {
        return (row[0] & VERSIONED) == 0 ? NO_WRITER : (long) LONG.get(row, WRITER) & WRITER_MASK;
    }

    static long undoPointer(ValueBuffer row) {
        return (long) LONG.get(row.bytes(), UNDO_POINTER);
    }

    static boolean isDeleted(ValueBuffer row) {
        return (row.bytes()[0] & DELETED) != 0;
    }

    static boolean isLarge(ValueBuffer row) {
        return (row.bytes()[0] & LARGE) != 0;
    }

    static boolean isLockOnly(ValueBuffer row) {
        return (row.bytes()[0] & LOCK_ONLY) != 0;
    }

    static boolean isMoved(ValueBuffer row) {
        return (row.bytes()[0] & MOVED) != 0;
    }

    static void readInline(ValueBuffer row, ValueBuffer value) {
        value.set(row.bytes(), body(row), row.length() - body(row));
    }

    static byte[] inlineValue(ValueBuffer row) {
        return Arrays.copyOfRange(row.bytes(), body(row), row.length());
    }

    static LargeValues.Ref largeValue(ValueBuffer row) {
        return new LargeValues.Ref(
                (long) LONG.get(row.bytes(), body(row)), (int) INT.get(row.bytes(), body(row) + Long.BYTES));
    }

    private static int body(ValueBuffer row) {
        return (row.bytes()[0] & VERSIONED) == 0 ? 1 : VERSIONED_BODY;
    }

    static void setInline(ValueBuffer row, long writer, byte[] value) {
        int body = start(row, 0, writer, value.length);
        System.arraycopy(value, 0, row.bytes(), body, value.length);
    }

    static void setLarge(ValueBuffer row, long writer, LargeValues.Ref ref) {
        int body = start(row, LARGE, writer, REF_BYTES);
        LONG.set(row.bytes(), body, ref.id());
        INT.set(row.bytes(), body + Long.BYTES, ref.length());
    }

    static void setDeleted(ValueBuffer row, long writer, boolean moved) {
        start(row, moved ? DELETED | MOVED : DELETED, writer, 0);
    }

    /** Makes {@code row} a locked copy of {@code current}, or a lock on an absent row. */
    static void setLocked(ValueBuffer row, long writer, @Nullable ValueBuffer current) {
        if (current == null) {
            start(row, DELETED | LOCK_ONLY, writer, 0);
            return;
        }
        int length = current.length() - body(current);
        int body = start(row, (current.bytes()[0] & (DELETED | LARGE)) | LOCK_ONLY, writer, length);
        System.arraycopy(current.bytes(), body(current), row.bytes(), body, length);
    }

    static void setUndoPointer(ValueBuffer row, long pointer) {
        LONG.set(row.bytes(), UNDO_POINTER, pointer);
    }

    /** Writes the header, and returns the offset of the body. */
    private static int start(ValueBuffer row, int flags, long writer, int bodyLength) {
        if (writer == NO_WRITER) {
            row.reset(1 + bodyLength)[0] = (byte) flags;
            return 1;
        }
        byte[] bytes = row.reset(VERSIONED_BODY + bodyLength);
        bytes[0] = (byte) (flags | VERSIONED);
        LONG.set(bytes, WRITER, writer);
        return VERSIONED_BODY;
    }

    /** Whether the row has a header that it could do without one day. A deleted row goes as a whole. */
    static boolean hasRemovableHeader(byte flags) {
        return (flags & (VERSIONED | DELETED)) == VERSIONED;
    }

    static int removableBytes(byte flags) {
        return hasRemovableHeader(flags) ? VERSIONED_BODY - 1 : 0;
    }

    /** Rewrites the row to start further on, without writer and pointer, and returns that offset. */
    static int removeHeader(byte[] row) {
        row[VERSIONED_BODY - 1] = (byte) (row[0] & ~(VERSIONED | LOCK_ONLY));
        return VERSIONED_BODY - 1;
    }
}
