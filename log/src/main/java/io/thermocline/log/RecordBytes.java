package io.thermocline.log;

import java.util.Arrays;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.BytesUtil;
import net.openhft.chronicle.core.io.IORuntimeException;

/**
 * A heap array, and a cursor that writes or reads the elements of records in it. This is the only class that knows
 * chronicle-bytes. A heap store needs no JVM flag and no release.
 *
 * <pre>
 * number  seven bits in each byte, lowest first; the top bit is set in all bytes but the last
 * string  a number, then that many bytes
 * fields  any number of (nonzero number: tag, string: content), then the number 0
 * </pre>
 */
final class RecordBytes {
    static final int MAX_NUMBER_BYTES = 10;

    private byte[] array;
    private Bytes<byte[]> cursor;

    RecordBytes(int capacity) {
        array = new byte[capacity];
        cursor = cursorOver(array);
    }

    private static Bytes<byte[]> cursorOver(byte[] array) {
        Bytes<byte[]> cursor = Bytes.wrapForWrite(array);
        // Buffers pass from thread to thread, with the caller's synchronization.
        cursor.singleThreadedCheckDisabled(true);
        return cursor;
    }

    static int sizeOf(long number) {
        return BytesUtil.stopBitLength(number);
    }

    byte[] array() {
        return array;
    }

    /** Starts to write at {@code offset}, with room for at least {@code bytes}. */
    void writeAt(int offset, int bytes) {
        if (offset + bytes > array.length) {
            array = Arrays.copyOf(array, Integer.highestOneBit(offset + bytes - 1) << 1);
            cursor = cursorOver(array);
        }
        cursor.writePosition(offset);
    }

    int writeOffset() {
        return (int) cursor.writePosition();
    }

    void writeInt(int value) {
        cursor.writeInt(value);
    }

    void writeLong(long value) {
        cursor.writeLong(value);
    }

    void writeNumber(long value) {
        cursor.writeStopBit(value);
    }

    void writeString(byte[] bytes, int offset, int length) {
        cursor.writeStopBit(length);
        cursor.write(bytes, offset, length);
    }

    void writeNoFields() {
        cursor.writeStopBit(0);
    }

    /** Starts to read the bytes from {@code offset} up to {@code end}. */
    void readAt(int offset, int end) {
        cursor.readPositionRemaining(offset, end - offset);
    }

    int remaining() {
        return (int) cursor.readRemaining();
    }

    long readLong() throws MalformedRecordException {
        require(Long.BYTES);
        return cursor.readLong();
    }

    long readNumber() throws MalformedRecordException {
        // The library trusts a number to end, so find its last byte first.
        int start = (int) cursor.readPosition();
        int length = 0;
        do {
            require(++length);
            if (length > MAX_NUMBER_BYTES) {
                throw new MalformedRecordException("a number is longer than " + MAX_NUMBER_BYTES + " bytes");
            }
        } while (array[start + length - 1] < 0);
        try {
            return cursor.readStopBit();
        } catch (IORuntimeException e) {
            throw new MalformedRecordException("a number has more than 64 bits");
        }
    }

    int readSmallNumber() throws MalformedRecordException {
        long number = readNumber();
        if (number != (int) number) {
            throw new MalformedRecordException("the number " + number + " has more than 32 bits");
        }
        return (int) number;
    }

    byte[] readString() throws MalformedRecordException {
        byte[] bytes = new byte[require(readNumber())];
        int start = (int) cursor.readPosition();
        System.arraycopy(array, start, bytes, 0, bytes.length);
        cursor.readSkip(bytes.length);
        return bytes;
    }

    /** No tag is assigned in this version of the format, so all are skipped. */
    void skipFields() throws MalformedRecordException {
        while (readNumber() != 0) {
            cursor.readSkip(require(readNumber()));
        }
    }

    private int require(long bytes) throws MalformedRecordException {
        if (bytes < 0 || bytes > remaining()) {
            throw new MalformedRecordException("an element of " + bytes + " bytes does not fit in its record");
        }
        return (int) bytes;
    }
}
