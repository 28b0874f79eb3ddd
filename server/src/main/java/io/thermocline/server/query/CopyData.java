package io.thermocline.server.query;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Input;
import io.thermocline.server.wire.Output;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.CopyChannel;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;

/** The text of {@code COPY}, as it travels in CopyData messages. */
record CopyData(Input in, Output out) implements CopyChannel {
    @Override
    public Reader receive(int columns) throws IOException {
        announce('G', columns);
        out.flush();
        return new InputStreamReader(new Incoming(), in.charset().newDecoder());
    }

    @Override
    public Writer send(int columns) throws IOException {
        announce('H', columns);
        return new Outgoing();
    }

    /** All is text. */
    private void announce(char type, int columns) throws IOException {
        out.begin(type)
                .int8(0)
                .int16(columns)
                .bytes(new byte[columns * Short.BYTES])
                .end();
    }

    private final class Incoming extends InputStream {
        private boolean done;

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            while (!done && in.remaining() == 0) {
                nextMessage();
            }
            if (done) {
                return -1;
            }
            int count = Math.min(length, in.remaining());
            in.bytes(count).get(target, offset, count);
            return count;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        private void nextMessage() throws IOException {
            int type = in.next();
            switch (type) {
                case 'd' -> {}
                // Some clients send these without knowing that the statement was a COPY.
                case 'H', 'S' -> in.requireEnd();
                case 'c' -> done = true;
                case 'f' -> throw new SqlException(SqlState.CANCELED, "COPY from stdin failed: " + in.string());
                case Input.END, 'X' -> throw new EOFException("the client left during COPY");
                default -> throw Input.violation("unexpected message type " + type + " during COPY from stdin");
            }
        }

        /** What follows an end marker does not count, but the client may still call the whole thing off. */
        @Override
        public void close() throws IOException {
            while (!done) {
                nextMessage();
            }
        }
    }

    private final class Outgoing extends Writer {
        @Override
        public void write(String row) throws IOException {
            out.begin('d').text(row).end();
        }

        @Override
        public void write(char[] row, int offset, int length) throws IOException {
            write(new String(row, offset, length));
        }

        @Override
        public void flush() throws IOException {
            out.flush();
        }

        @Override
        public void close() throws IOException {
            out.begin('c').end();
        }
    }
}
