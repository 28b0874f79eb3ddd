package io.thermocline.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;

/** Gathers the server's messages, and writes them out when enough have come together or the client waits for them. */
public final class Output {
    private static final int SMALL_BYTES = 2048;
    private static final int FLUSH_BYTES = 32 * 1024;
    private static final int MAX_LONG_CHARS = 20;

    /** Where the bytes go. It waits until the client has room for them. */
    @FunctionalInterface
    public interface Sink {
        void write(byte[] source, int offset, int length) throws IOException;
    }

    private final Sink sink;
    private ByteBuffer buffer = ByteBuffer.allocate(SMALL_BYTES);
    private Charset charset = UTF_8;

    /** Where the last whole message ends. */
    private int complete;

    public Output(Sink sink) {
        this.sink = sink;
    }

    public void setCharset(Charset charset) {
        this.charset = charset;
    }

    /** Starts a message, and drops one that an error has left unfinished. */
    public Output begin(char type) {
        buffer.position(complete);
        return int8(type).int32(0);
    }

    public void end() throws IOException {
        buffer.putInt(complete + 1, buffer.position() - complete - 1);
        complete = buffer.position();
        if (complete >= FLUSH_BYTES) {
            send();
        }
    }

    /** The answer to a request for encryption, which is no message. */
    public void answer(char letter) throws IOException {
        complete = int8(letter).buffer.position();
        flush();
    }

    public void flush() throws IOException {
        send();
        if (buffer.capacity() > SMALL_BYTES) {
            buffer = ByteBuffer.allocate(SMALL_BYTES);
        }
    }

    private void send() throws IOException {
        int length = complete;
        complete = 0;
        sink.write(buffer.clear().array(), 0, length);
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            long wanted = (long) buffer.position() + bytes;
            if (wanted > 2L * Input.MAX_MESSAGE_BYTES) {
                throw new SqlException(
                        SqlState.LIMIT_EXCEEDED, "a row is longer than " + 2L * Input.MAX_MESSAGE_BYTES + " bytes");
            }
            buffer = ByteBuffer.allocate((int) (wanted + Math.min(wanted, FLUSH_BYTES * 32)))
                    .put(buffer.flip());
        }
        return buffer;
    }

    public Output int8(int value) {
        room(1).put((byte) value);
        return this;
    }

    public Output int16(int value) {
        room(Short.BYTES).putShort((short) value);
        return this;
    }

    public Output int32(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    public Output int64(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    public Output bytes(byte[] value) {
        room(value.length).put(value);
        return this;
    }

    /** A label or a message, ended by a NUL. What the client's encoding lacks becomes a question mark. */
    public Output string(String value) {
        return bytes(value.replace('\0', '?').getBytes(charset)).int8(0);
    }

    /** Data, which must arrive unchanged. */
    public Output text(String value) {
        if (!charset.equals(UTF_8) && !charset.newEncoder().canEncode(value)) {
            throw new SqlException(
                    SqlState.UNTRANSLATABLE_CHARACTER, "a character has no equivalent in encoding \"" + charset + "\"");
        }
        return bytes(value.getBytes(charset));
    }

    /** In decimal. */
    public Output digits(long value) {
        byte[] bytes = room(MAX_LONG_CHARS).array();
        int end = buffer.position() + MAX_LONG_CHARS;
        int start = end;
        for (long rest = value; rest != 0 || start == end; rest /= 10) {
            bytes[--start] = (byte) ('0' + Math.abs(rest % 10));
        }
        if (value < 0) {
            bytes[--start] = '-';
        }
        buffer.put(bytes, start, end - start);
        return this;
    }

    /** Leaves room for a value's length, and returns what {@link #endValue} needs to fill it in. */
    public int beginValue() {
        return int32(0).buffer.position();
    }

    public void endValue(int start) {
        buffer.putInt(start - Integer.BYTES, buffer.position() - start);
    }
}
