package io.thermocline.jdbc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A copy of a text value. Changing it changes no row. Its positions count Java's {@code char}s. */
final class JdbcClob implements NClob {
    private @Nullable StringBuilder text;

    JdbcClob(String text) {
        this.text = new StringBuilder(text);
    }

    private StringBuilder text() throws SQLException {
        if (text == null) {
            throw Lobs.freed();
        }
        return text;
    }

    @Override
    public long length() throws SQLException {
        return text().length();
    }

    @Override
    public String getSubString(long position, int count) throws SQLException {
        int from = Lobs.offset(position, text().length());
        return text().substring(from, Lobs.end(from, count, text().length()));
    }

    @Override
    public Reader getCharacterStream() throws SQLException {
        return getCharacterStream(1, length());
    }

    @Override
    public Reader getCharacterStream(long position, long count) throws SQLException {
        int from = Lobs.offset(position, text().length());
        return new StringReader(text().substring(from, Lobs.exactEnd(from, count, text().length())));
    }

    @Override
    public InputStream getAsciiStream() throws SQLException {
        return new ByteArrayInputStream(text().toString().getBytes(US_ASCII));
    }

    @Override
    public long position(String pattern, long start) throws SQLException {
        if (start > length()) {
            return -1;
        }
        int index = text().indexOf(pattern, Lobs.offset(start, text().length()));
        return index < 0 ? -1 : index + 1;
    }

    @Override
    public long position(Clob pattern, long start) throws SQLException {
        return position(pattern.getSubString(1, Lobs.checkedLength(pattern.length())), start);
    }

    @Override
    public int setString(long position, String source) throws SQLException {
        int from = Lobs.offset(position, text().length());
        text().replace(from, Lobs.checkedLength((long) from + source.length()), source);
        return source.length();
    }

    @Override
    public int setString(long position, String source, int offset, int count) throws SQLException {
        return setString(position, source.substring(offset, Lobs.exactEnd(offset, count, source.length())));
    }

    @Override
    public Writer setCharacterStream(long position) throws SQLException {
        Lobs.offset(position, text().length());
        return new Writer() {
            private long next = position;

            @Override
            public void write(char[] source, int offset, int count) throws IOException {
                try {
                    next += setString(next, new String(source, offset, count));
                } catch (SQLException e) {
                    throw new IOException(e.getMessage(), e);
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public OutputStream setAsciiStream(long position) throws SQLException {
        Writer writer = setCharacterStream(position);
        return new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                write(new byte[] {(byte) b});
            }

            @Override
            public void write(byte[] source, int offset, int count) throws IOException {
                writer.write(new String(source, offset, count, US_ASCII));
            }
        };
    }

    @Override
    public void truncate(long newLength) throws SQLException {
        text().setLength(Lobs.exactEnd(0, newLength, text().length()));
    }

    @Override
    public void free() {
        text = null;
    }
}
