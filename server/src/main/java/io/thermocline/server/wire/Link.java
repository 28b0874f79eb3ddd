package io.thermocline.server.wire;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.*;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import jdk.net.ExtendedSocketOptions;

/** A client's socket, with or without TLS. One thread reads and writes; any may watch or shut it. */
public final class Link {
    /** The JDK keeps a buffer of this size for the thread, and a write of it that returns shows progress. */
    private static final int MAX_TRANSFER_BYTES = 32 * 1024;

    /** A peer whose machine is gone is found after the idle time and then so many probes. */
    private static final Map<SocketOption<Integer>, Integer> KEEP_ALIVE = Map.of(
            ExtendedSocketOptions.TCP_KEEPIDLE,
            30,
            ExtendedSocketOptions.TCP_KEEPINTERVAL,
            10,
            ExtendedSocketOptions.TCP_KEEPCOUNT,
            3);

    private final SocketChannel channel;
    private final InetAddress peer;
    private Socket socket;
    private InputStream in;
    private OutputStream out;

    /** Odd during a write. */
    private final AtomicLong writeSteps = new AtomicLong();

    public Link(SocketChannel channel) throws IOException {
        this.channel = channel;
        this.socket = channel.socket();
        this.peer = ((InetSocketAddress) channel.getRemoteAddress()).getAddress();
        this.in = socket.getInputStream();
        this.out = socket.getOutputStream();
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        for (Map.Entry<SocketOption<Integer>, Integer> option : KEEP_ALIVE.entrySet()) {
            if (channel.supportedOptions().contains(option.getKey())) {
                channel.setOption(option.getKey(), option.getValue());
            }
        }
    }

    public String address() {
        return peer.getHostAddress();
    }

    public void encrypt(SSLContext context) throws IOException {
        SSLSocket secure = (SSLSocket) context.getSocketFactory().createSocket(socket, null, false);
        secure.startHandshake();
        socket = secure;
        in = secure.getInputStream();
        out = secure.getOutputStream();
    }

    public boolean isEncrypted() {
        return socket instanceof SSLSocket;
    }

    /** Waits for at least one byte, or returns -1 at the end. */
    public int read(byte[] target, int offset, int length) throws IOException {
        return in.read(target, offset, Math.min(length, MAX_TRANSFER_BYTES));
    }

    /** As {@link #read}, but returns 0 if nothing has come. */
    public int poll(byte[] target, int offset, int length) throws IOException {
        socket.setSoTimeout(1);
        try {
            return read(target, offset, length);
        } catch (SocketTimeoutException _) {
            return 0;
        } finally {
            socket.setSoTimeout(0);
        }
    }

    public void write(byte[] source, int offset, int length) throws IOException {
        for (int done = 0; done < length; done += MAX_TRANSFER_BYTES) {
            writeSteps.setRelease(writeSteps.getPlain() + 1);
            try {
                out.write(source, offset + done, Math.min(length - done, MAX_TRANSFER_BYTES));
            } finally {
                writeSteps.setRelease(writeSteps.getPlain() + 1);
            }
        }
    }

    /** A number that stays the same for as long as one write is waiting for the client, and is 0 if none is. */
    public long pendingWrite() {
        long steps = writeSteps.get();
        return steps % 2 == 1 ? steps : 0;
    }

    /** Makes reading come to its end. A last message can still be written. */
    public void stopReading() {
        quietly(channel::shutdownInput);
    }

    /** For its own thread, since TLS writes a farewell. */
    public void finish() {
        quietly(socket::shutdownOutput);
        close();
    }

    public void close() {
        quietly(channel);
    }

    private static void quietly(Closeable step) {
        try {
            step.close();
        } catch (IOException _) {
            // The socket is gone already, which is all that was wanted.
        }
    }
}
