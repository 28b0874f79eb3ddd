package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;

/** The streams and bounds of large values. Each is held whole in the heap, up to {@link Texts#MAX_LENGTH}. */
final class Lobs {
    /** The length of a stream that is to be read to its end. */
    static final long TO_THE_END = Long.MIN_VALUE;

    private static final int BUFFER_CHARS = 8192;

    private Lobs() {}

    static byte[] read(InputStream stream, long length) throws SQLException {
        try {
            byte[] bytes = stream.readNBytes(wanted(length));
            checkRead(bytes.length, length);
            return bytes;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static String readAscii(InputStream stream, long length) throws SQLException {
        byte[] bytes = read(stream, length);
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] < 0) {
                throw Errors.of(
                        SqlState.INVALID_CHARACTER,
                        "byte " + (i + 1) + " of the stream is not ASCII; use setCharacterStream");
            }
        }
        return new String(bytes, StandardCharsets.US_ASCII);
    }

    static String read(Reader reader, long length) throws SQLException {
        int wanted = wanted(length);
        var text = new StringBuilder();
        char[] buffer = new char[Math.min(wanted, BUFFER_CHARS)];
        try {
            while (text.length() < wanted) {
                int count = reader.read(buffer, 0, Math.min(buffer.length, wanted - text.length()));
                if (count < 0) {
                    break;
                }
                text.append(buffer, 0, count);
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        checkRead(text.length(), length);
        return text.toString();
    }

    /** One more than a value may hold is enough to know that a stream is too long. */
    private static int wanted(long length) throws SQLException {
        if (length == TO_THE_END) {
            return Texts.MAX_LENGTH + 1;
        }
        Errors.requireNotNegative(length, "stream's length");
        return checkedLength(length);
    }

    private static void checkRead(int count, long length) throws SQLException {
        if (length != TO_THE_END && count < length) {
            throw Errors.invalid("the stream ended after " + count + " of the " + length + " that were announced");
        }
        checkedLength(count);
    }

    private static SQLException unreadable(IOException cause) {
        boolean interrupted = cause instanceof java.nio.channels.ClosedByInterruptException;
        return Errors.of(
                interrupted ? SqlState.CANCELED : SqlState.IO_ERROR, "cannot read the stream: " + cause, cause);
    }

    static int checkedLength(long length) throws SQLException {
        try {
            Texts.checkLength(length);
            return (int) length;
        } catch (SqlException e) {
            throw Errors.translate(e);
        }
    }

    /** The index for a position, which counts from 1 and may lie just past the end. */
    static int offset(long position, int length) throws SQLException {
        if (position < 1 || position > length + 1L) {
            throw Errors.invalid("position " + position + " is not within 1 to " + (length + 1));
        }
        return (int) position - 1;
    }

    /** The end of a part of at most {@code count}. */
    static int end(int offset, long count, int length) throws SQLException {
        Errors.requireNotNegative(count, "length");
        return offset + (int) Math.min(count, length - offset);
    }

    /** The end of a part of exactly {@code count}. */
    static int exactEnd(int offset, long count, int length) throws SQLException {
        if (offset < 0 || count < 0 || count > length - offset) {
            throw Errors.invalid("a length of " + count + " at offset " + offset + " does not lie within " + length);
        }
        return offset + (int) count;
    }

    static SQLException freed() {
        return Errors.of(SqlState.NOT_IN_PREREQUISITE_STATE, "the large object has been freed");
    }
}
