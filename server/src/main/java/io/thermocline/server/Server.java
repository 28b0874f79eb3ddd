package io.thermocline.server;

import io.thermocline.io.SqlState;
import io.thermocline.server.login.Accounts;
import io.thermocline.server.login.Greeting;
import io.thermocline.server.wire.Link;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Listens, gives each client a {@link Connection}, and keeps them within their limits. */
public final class Server implements AutoCloseable {
    static final Duration TICK = Duration.ofMillis(250);

    /** Beyond the sessions, for those who are logging in, cancelling, or about to be told that there is no room. */
    private static final int SPARE_CONNECTIONS = 500;

    /** For superusers, so that they can get in to end the others; but no more than a tenth of all. */
    private static final int RESERVED_SESSIONS = 3;

    private static final int BACKLOG = 1024;
    private static final Duration STOP_WAIT = Duration.ofSeconds(10);

    /** A message is copied several times on its way into a row, so all large ones together get a small part of the heap. */
    private static final int HEAP_SHARE = 8;

    /** What there is once the database is open. */
    record Service(SqlDatabase database, Accounts accounts, AuditLog audit) {}

    final ServerOptions options;
    final AtomicLong messageRoom = new AtomicLong(Runtime.getRuntime().maxMemory() / HEAP_SHARE);

    private final ServerSocketChannel listener;
    private final HttpPort http;
    private final Thread acceptor =
            Thread.ofPlatform().name("thermocline-acceptor").daemon().unstarted(this::acceptAll);
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("thermocline-watchdog").daemon().factory());
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();

    /** By role. Guarded by itself. */
    private final Map<Long, Integer> sessions = new HashMap<>();

    private volatile @Nullable Service service;
    private volatile boolean stopping;

    /** Takes the ports. Until {@link #serve}, clients are told that the database is starting. */
    public Server(ServerOptions options) throws IOException {
        if (options.requiresTls() && options.tls() == null) {
            throw new IllegalArgumentException("TLS is required beyond loopback");
        }
        this.options = options;
        this.listener = ServerSocketChannel.open();
        int port = options.port();
        try {
            listener.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(new InetSocketAddress(options.host(), port), BACKLOG);
            port = options.httpPort();
            this.http = new HttpPort(new InetSocketAddress(options.host(), port), options.tls(), this::isReady);
        } catch (IOException e) {
            listener.close();
            throw new IOException(
                    "cannot listen on " + options.host().getHostAddress() + ", port " + port + ": " + e.getMessage(),
                    e);
        }
        acceptor.start();
        var _ = watchdog.scheduleWithFixedDelay(this::watch, TICK.toMillis(), TICK.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Lets clients in. The database stays the caller's to close, after this server. */
    public void serve(SqlDatabase database, Path auditDirectory) throws IOException {
        service = new Service(
                database,
                new Accounts(database, InstantSource.system()),
                new AuditLog(auditDirectory, InstantSource.system()));
    }

    public int port() {
        return listener.socket().getLocalPort();
    }

    public HttpPort http() {
        return http;
    }

    public boolean isReady() {
        Service open = service;
        return !stopping && open != null && open.database.isRunning();
    }

    private void acceptAll() {
        while (listener.isOpen()) {
            try {
                admit(listener.accept());
            } catch (IOException e) {
                // Out of file descriptors, most likely, which only time can mend.
                if (listener.isOpen()) {
                    System.getLogger("io.thermocline")
                            .log(System.Logger.Level.WARNING, "cannot accept a connection: " + e.getMessage());
                    LockSupport.parkNanos(TICK.toNanos());
                }
            }
        }
    }

    private void admit(SocketChannel channel) throws IOException {
        Connection connection;
        try {
            connection = new Connection(this, new Link(channel));
        } catch (IOException _) {
            // The client has left already.
            channel.close();
            return;
        }
        if (connections.size() >= options.maxConnections() + SPARE_CONNECTIONS) {
            connection.turnAway(tooMany());
            return;
        }
        connections.add(connection);
        try {
            connection.thread.start();
        } catch (OutOfMemoryError _) {
            // The system has no more threads to give.
            connections.remove(connection);
            connection.turnAway(tooMany());
        }
    }

    private SqlException tooMany() {
        return new SqlException(SqlState.TOO_MANY_TRANSACTIONS, "sorry, too many clients already")
                .withDetail("The server takes " + options.maxConnections() + " connections.");
    }

    @Nullable
    Service service() {
        return service;
    }

    /** Refuses a client that would have no place even if it knew its password. */
    Service requireRoom() {
        Service open = service;
        if (open == null || stopping) {
            throw new SqlException(
                    SqlState.CANNOT_CONNECT_NOW,
                    "the database system is " + (stopping ? "shutting down" : "starting up"));
        }
        synchronized (sessions) {
            if (sessionCount() >= options.maxConnections()) {
                throw tooMany();
            }
        }
        return open;
    }

    private int sessionCount() {
        return sessions.values().stream().mapToInt(Integer::intValue).sum();
    }

    void takePlace(RoleDef role) {
        synchronized (sessions) {
            requireRoom();
            if (!role.superuser()
                    && sessionCount()
                            >= options.maxConnections() - Math.min(RESERVED_SESSIONS, options.maxConnections() / 10)) {
                throw tooMany();
            }
            if (!role.superuser()
                    && role.connectionLimit() >= 0
                    && sessions.getOrDefault(role.id(), 0) >= role.connectionLimit()) {
                throw new SqlException(
                        SqlState.TOO_MANY_TRANSACTIONS, "too many connections for role \"" + role + "\"");
            }
            sessions.merge(role.id(), 1, Integer::sum);
        }
    }

    void leavePlace(RoleDef role) {
        synchronized (sessions) {
            sessions.computeIfPresent(role.id(), (_, count) -> count == 1 ? null : count - 1);
        }
    }

    void forget(Connection connection) {
        connections.remove(connection);
    }

    void cancel(Greeting.Cancel request) {
        connections.forEach(connection -> connection.cancelIfMeant(request));
    }

    private void watch() {
        Service open = service;
        connections.forEach(connection -> connection.tick(
                id -> open != null && open.database.sessionsWaitedFor().contains(id)));
    }

    /** Stops listening, ends every session with 57P01, and waits for their transactions to be rolled back. */
    @Override
    public void close() throws IOException {
        stopping = true;
        listener.close();
        try {
            acceptor.join();
            connections.forEach(connection -> connection.end(Connection.byAdministrator()));
            long deadline = System.nanoTime() + STOP_WAIT.toNanos();
            for (Connection connection : connections) {
                var _ = connection.thread.join(Duration.ofNanos(deadline - System.nanoTime()));
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } finally {
            watchdog.shutdown();
            http.close();
            Service open = service;
            if (open != null) {
                open.audit.close();
            }
        }
    }
}
