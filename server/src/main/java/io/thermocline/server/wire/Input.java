package io.thermocline.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads a client's messages, one at a time and each whole. Memory follows the bytes that have arrived, never the length
 * that a message claims.
 *
 * <pre>
 * byte  type; the startup packet has none
 * int   length, counting itself
 *       body
 * </pre>
 *
 * A fault inside a body is an ordinary error. One in the frame is {@link Fatal}, since the next message cannot be found.
 */
public final class Input {
    public static final int END = -1;

    /** The buffer that a connection starts with, and so the most that a message may have before the login. */
    public static final int SMALL_BYTES = 10_000;

    /** Room for the longest statement or value. */
    public static final int MAX_MESSAGE_BYTES = 128 << 20;

    /** Where the bytes come from. It returns -1 at the end. */
    @FunctionalInterface
    public interface Source {
        int read(byte[] target, int offset, int length) throws IOException;
    }

    private final Source source;

    /** The bytes that all connections together may still take for large messages. */
    private final AtomicLong room;

    private byte[] buffer = new byte[SMALL_BYTES];
    private int position;
    private int messageEnd;
    private int limit;
    private int maxBytes = SMALL_BYTES - 1;
    private Charset charset = UTF_8;

    /** Why nothing more can be read. What is in the buffer must then not pass for a message. */
    private @Nullable IOException broken;

    public Input(Source source, AtomicLong room) {
        this.source = source;
        this.room = room;
    }

    public void allowLargeMessages() {
        maxBytes = MAX_MESSAGE_BYTES;
    }

    public void setCharset(Charset charset) {
        this.charset = charset;
    }

    public Charset charset() {
        return charset;
    }

    /** Moves to the next message and returns its type, or {@link #END}. */
    public int next() throws IOException {
        int type = peekType();
        if (type != END) {
            position++;
            readBody();
        }
        return type;
    }

    /** Moves to a packet that has no type. Returns false at the end. */
    public boolean nextPacket() throws IOException {
        if (peekType() == END) {
            return false;
        }
        readBody();
        return true;
    }

    /** Leaves the current message, and waits to learn the type of the next. */
    public int peekType() throws IOException {
        if (broken != null) {
            throw broken;
        }
        position = messageEnd;
        if (buffer.length > SMALL_BYTES && limit - position <= SMALL_BYTES) {
            resize(SMALL_BYTES);
        } else if (position == limit) {
            position = 0;
            limit = 0;
        }
        boolean more = fill(1);
        messageEnd = position;
        return more ? buffer[position] & 0xFF : END;
    }

    private void readBody() throws IOException {
        int length = fill(Integer.BYTES) ? ByteBuffer.wrap(buffer).getInt(position) : endedEarly();
        if (length < Integer.BYTES) {
            throw fail(SqlState.PROTOCOL_VIOLATION, "invalid message length " + Integer.toUnsignedString(length));
        }
        if (length > maxBytes) {
            throw fail(
                    maxBytes == MAX_MESSAGE_BYTES ? SqlState.LIMIT_EXCEEDED : SqlState.PROTOCOL_VIOLATION,
                    "a message of " + length + " bytes is longer than the limit of " + maxBytes);
        }
        if (!fill(length)) {
            endedEarly();
        }
        messageEnd = position + length;
        position += Integer.BYTES;
    }

    private int endedEarly() throws IOException {
        broken = new EOFException("the connection ended within a message");
        throw broken;
    }

    private Fatal fail(SqlState state, String message) {
        Fatal fatal = new Fatal(state, message);
        broken = fatal;
        return fatal;
    }

    private boolean fill(int bytes) throws IOException {
        while (limit - position < bytes) {
            if (limit == buffer.length) {
                resize(position > 0 ? buffer.length : Math.min(2 * buffer.length, bytes));
            }
            int count;
            try {
                count = source.read(buffer, limit, buffer.length - limit);
            } catch (IOException e) {
                broken = e;
                throw e;
            }
            if (count < 0) {
                return false;
            }
            limit += count;
        }
        return true;
    }

    /** Moves what is unread to the start of a buffer of this size. */
    private void resize(int bytes) throws Fatal {
        int growth = bytes - buffer.length;
        if (growth != 0 && room.addAndGet(-growth) < 0 && growth > 0) {
            room.addAndGet(growth);
            throw fail(
                    SqlState.OUT_OF_MEMORY,
                    "the server has no memory left for a message of this size; send it again later, or in parts");
        }
        byte[] target = growth == 0 ? buffer : new byte[bytes];
        System.arraycopy(buffer, position, target, 0, limit - position);
        buffer = target;
        limit -= position;
        position = 0;
    }

    /** Gives back what a large message had taken. Nothing is read afterwards. */
    public void release() {
        room.addAndGet(buffer.length - SMALL_BYTES);
        buffer = new byte[SMALL_BYTES];
    }

    /** Whether anything has arrived beyond the current message. */
    public boolean hasMore() {
        return limit > messageEnd;
    }

    /** Takes in what a source that does not wait has, and returns false if that has ended. */
    public boolean absorb(Source ready) throws IOException {
        if (limit == buffer.length && position > 0) {
            messageEnd -= position;
            resize(buffer.length);
        }
        int count = limit == buffer.length ? 0 : ready.read(buffer, limit, buffer.length - limit);
        limit += Math.max(0, count);
        return count >= 0;
    }

    /** The unread bytes of the current message. */
    public int remaining() {
        return messageEnd - position;
    }

    public int int8() {
        return buffer[take(1)] & 0xFF;
    }

    /** Without a sign, as counts are. */
    public int int16() {
        return int8() << Byte.SIZE | int8();
    }

    public int int32() {
        return int16() << Short.SIZE | int16();
    }

    /** One that ends with a NUL. */
    public String string() {
        int end = position;
        while (end < messageEnd && buffer[end] != 0) {
            end++;
        }
        int length = end - position;
        return decode(buffer, take(length + 1), length, charset);
    }

    public String text(int length) {
        return decode(buffer, take(length), length, charset);
    }

    /** Good until the next message. */
    public ByteBuffer bytes(int length) {
        return ByteBuffer.wrap(buffer, take(length), length);
    }

    public void requireEnd() {
        if (position != messageEnd) {
            throw violation("invalid message format");
        }
    }

    private int take(int length) {
        if (length < 0 || length > remaining()) {
            throw violation("insufficient data left in message");
        }
        position += length;
        return position - length;
    }

    static String decode(byte[] bytes, int offset, int length, Charset charset) {
        String text = length == 0 ? "" : new String(bytes, offset, length, charset);
        if (text.indexOf('\uFFFD') >= 0) {
            try {
                var _ = charset.newDecoder().decode(ByteBuffer.wrap(bytes, offset, length));
            } catch (CharacterCodingException _) {
                throw new SqlException(
                        SqlState.INVALID_CHARACTER, "invalid byte sequence for encoding \"" + charset + "\"");
            }
        }
        return text;
    }

    public static SqlException violation(String message) {
        return new SqlException(SqlState.PROTOCOL_VIOLATION, message);
    }
}
