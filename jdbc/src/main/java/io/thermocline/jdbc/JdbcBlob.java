package io.thermocline.jdbc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.thermocline.sql.type.Texts;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A copy of a {@code bytea} value. Changing it changes no row. */
final class JdbcBlob implements Blob {
    private byte @Nullable [] bytes;
    private int length;

    /** Keeps the array. */
    JdbcBlob(byte[] bytes) {
        this.bytes = bytes;
        this.length = bytes.length;
    }

    private byte[] bytes() throws SQLException {
        if (bytes == null) {
            throw Lobs.freed();
        }
        return bytes;
    }

    @Override
    public long length() throws SQLException {
        bytes();
        return length;
    }

    @Override
    public byte[] getBytes(long position, int count) throws SQLException {
        int from = Lobs.offset(position, length);
        return Arrays.copyOfRange(bytes(), from, Lobs.end(from, count, length));
    }

    @Override
    public InputStream getBinaryStream() throws SQLException {
        return getBinaryStream(1, length);
    }

    @Override
    public InputStream getBinaryStream(long position, long count) throws SQLException {
        int from = Lobs.offset(position, length);
        return new ByteArrayInputStream(bytes(), from, Lobs.exactEnd(from, count, length) - from);
    }

    @Override
    public long position(byte[] pattern, long start) throws SQLException {
        // In this encoding each byte is one char.
        return new JdbcClob(new String(bytes(), 0, length, ISO_8859_1))
                .position(new String(pattern, ISO_8859_1), start);
    }

    @Override
    public long position(Blob pattern, long start) throws SQLException {
        return position(pattern.getBytes(1, Lobs.checkedLength(pattern.length())), start);
    }

    @Override
    public int setBytes(long position, byte[] source) throws SQLException {
        return setBytes(position, source, 0, source.length);
    }

    @Override
    public int setBytes(long position, byte[] source, int offset, int count) throws SQLException {
        Lobs.exactEnd(offset, count, source.length);
        int from = Lobs.offset(position, length);
        int end = Lobs.checkedLength((long) from + count);
        if (end > bytes().length) {
            bytes = Arrays.copyOf(bytes(), Math.clamp(2L * length, end, Texts.MAX_LENGTH));
        }
        System.arraycopy(source, offset, bytes(), from, count);
        length = Math.max(length, end);
        return count;
    }

    @Override
    public OutputStream setBinaryStream(long position) throws SQLException {
        Lobs.offset(position, (int) length());
        return new OutputStream() {
            private long next = position;

            @Override
            public void write(int b) throws IOException {
                write(new byte[] {(byte) b});
            }

            @Override
            public void write(byte[] source, int offset, int count) throws IOException {
                try {
                    next += setBytes(next, source, offset, count);
                } catch (SQLException e) {
                    throw new IOException(e.getMessage(), e);
                }
            }
        };
    }

    @Override
    public void truncate(long newLength) throws SQLException {
        length = Lobs.exactEnd(0, newLength, (int) length());
    }

    @Override
    public void free() {
        bytes = null;
    }
}
