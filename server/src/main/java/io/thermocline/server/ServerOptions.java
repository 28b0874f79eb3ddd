package io.thermocline.server;

import io.thermocline.server.login.Tls;
import java.net.InetAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a server listens. A port of 0 is any free one.
 *
 * @param allowsPlain whether clients may do without TLS although the host is not a loopback address
 * @param loginTimeout from connecting to having logged in
 * @param patience how long a client may take nothing of its result while others wait for its locks
 */
public record ServerOptions(
        InetAddress host,
        int port,
        int httpPort,
        @Nullable Tls tls,
        boolean allowsPlain,
        int maxConnections,
        Duration loginTimeout,
        Duration patience) {
    public static final int DEFAULT_MAX_CONNECTIONS = 2_000;

    /** Each is a thread, and may have two transactions open. */
    public static final int MOST_CONNECTIONS = 10_000;

    public static final Duration LOGIN_TIMEOUT = Duration.ofSeconds(10);
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    public boolean requiresTls() {
        return !host.isLoopbackAddress() && !allowsPlain;
    }
}
