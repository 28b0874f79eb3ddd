package io.thermocline.server;

import io.thermocline.io.SqlState;
import io.thermocline.server.login.Greeting;
import io.thermocline.server.login.Handshake;
import io.thermocline.server.query.Conversation;
import io.thermocline.server.wire.Fatal;
import io.thermocline.server.wire.Input;
import io.thermocline.server.wire.Link;
import io.thermocline.server.wire.Output;
import io.thermocline.server.wire.Replies;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.access.Verifier;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.session.Block;
import io.thermocline.sql.session.Client;
import io.thermocline.sql.session.Session;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One client, from its first byte to the rollback of whatever it leaves open. */
final class Connection implements Client {
    /** The socket is looked at only in a statement that has lasted through a whole tick. */
    private static final int TICKS_BEFORE_PROBE = 2;

    /** The client has so long to take the news that it is being disconnected. */
    private static final int TICKS_OF_GRACE = 4;

    private static final long NEVER = Long.MAX_VALUE;

    final Thread thread =
            Thread.ofPlatform().name("thermocline-connection").daemon().unstarted(this::run);

    private final Server server;
    private final Link link;
    private final Input in;
    private final Output out;
    private final int secret =
            ByteBuffer.wrap(Verifier.randomBytes(Integer.BYTES)).getInt();
    private Map<String, String> settings = Map.of();
    private @Nullable String user;
    private volatile @Nullable Session session;

    /** Why the connection is being ended from outside. */
    private volatile @Nullable SqlException fate;

    /** The watchdog's ticks since the last message, and how many it allows. */
    private final AtomicLong ticks = new AtomicLong();

    private volatile long ticksAllowed;
    private volatile boolean withinMessage;

    // The watchdog's own.
    private long watchedWrite;
    private long ticksStalled;
    private long ticksDoomed;

    Connection(Server server, Link link) {
        this.server = server;
        this.link = link;
        this.in = new Input(this::read, server.messageRoom);
        this.out = new Output(link::write);
        this.ticksAllowed = ticksIn(server.options.loginTimeout());
    }

    private static long ticksIn(Duration time) {
        return Math.ceilDiv(time.toMillis(), Server.TICK.toMillis());
    }

    private void run() {
        SqlException last = null;
        try {
            greet();
        } catch (Fatal e) {
            last = e.error();
        } catch (IOException _) {
            // The client has gone, or the socket was shut.
        } catch (RuntimeException e) {
            last = SqlException.of(e);
        } finally {
            in.release();
            turnAway(fate != null ? fate : last);
            server.forget(this);
        }
    }

    /** Closes the socket, after saying why if there is a reason. */
    void turnAway(@Nullable SqlException reason) {
        try {
            if (reason != null) {
                Server.Service service = server.service();
                if (session == null && service != null) {
                    service.audit().refusedLogin(new AuditLog.Actor(link.address(), user, null), reason);
                }
                new Replies(out).fatal(reason);
            }
        } catch (IOException _) {
            // It no longer listens.
        } finally {
            link.finish();
        }
    }

    private void greet() throws IOException {
        Handshake handshake = new Handshake(link, in, out, server.options.tls());
        switch (handshake.greet()) {
            case Greeting.Cancel request -> server.cancel(request);
            case Greeting.Startup startup -> {
                user = startup.user();
                if (server.options.requiresTls() && !link.isEncrypted()) {
                    throw new SqlException(
                                    SqlState.INVALID_AUTHORIZATION, "this server takes only connections with TLS")
                            .withHint("Connect with sslmode=verify-full, or at least sslmode=require.");
                }
                Server.Service service = server.requireRoom();
                RoleDef role = handshake.authenticate(startup.user(), service.accounts());
                if (!startup.database().equals(Dictionary.DATABASE)) {
                    throw new SqlException(
                                    SqlState.NOT_A_DATABASE, "database \"" + startup.database() + "\" does not exist")
                            .withHint("The one database is \"" + Dictionary.DATABASE + "\".");
                }
                server.takePlace(role);
                try (Session opened = service.database().connect(role, this)) {
                    configure(opened, startup);
                    converse(opened, service.audit());
                } finally {
                    server.leavePlace(role);
                }
            }
        }
    }

    private void configure(Session opened, Greeting.Startup startup) {
        settings = Map.of(
                "port",
                Integer.toString(server.port()),
                "listen_addresses",
                server.options.host().getHostAddress(),
                "max_connections",
                Integer.toString(server.options.maxConnections()),
                "ssl",
                server.options.tls() == null ? "off" : "on");
        opened.set("search_path", "\"$user\", public");
        startup.settings().forEach(setting -> opened.set(setting.getKey(), setting.getValue()));
    }

    private void converse(Session opened, AuditLog audit) throws IOException {
        ticksAllowed = NEVER;
        session = opened;
        Block block = opened.block();
        AuditLog.Actor actor = new AuditLog.Actor(link.address(), user, opened.id());
        audit.login(actor, link.isEncrypted());
        in.allowLargeMessages();
        Conversation conversation = new Conversation(opened, in, out, audit.witness(actor, block::isOpen));
        conversation.open(secret);
        Supplier<@Nullable SqlException> reason = () -> fate;
        boolean goesOn = true;
        while (goesOn && fate == null) {
            goesOn = conversation.answer(nextMessage(block), reason);
        }
    }

    /** The memory for a large message is everybody's, so its sender may not stop halfway. */
    private int read(byte[] target, int offset, int length) throws IOException {
        if (target.length == Input.SMALL_BYTES) {
            return link.read(target, offset, length);
        }
        long before = ticksAllowed;
        ticks.set(0);
        withinMessage = true;
        ticksAllowed = ticksIn(server.options.loginTimeout());
        try {
            return link.read(target, offset, length);
        } finally {
            ticksAllowed = before;
            withinMessage = false;
        }
    }

    private int nextMessage(Block block) throws IOException {
        boolean timed = !block.idleTimeout().isZero() && block.status() != Block.Status.IDLE;
        if (timed) {
            ticks.set(0);
            ticksAllowed = ticksIn(block.idleTimeout());
        }
        int type = in.next();
        if (timed) {
            ticksAllowed = NEVER;
        }
        if (ticks.get() != 0) {
            ticks.set(0);
        }
        return type;
    }

    @Override
    public String address() {
        return link.address();
    }

    @Override
    public Map<String, String> settings() {
        return settings;
    }

    @Override
    public void requirePresent() {
        if (ticks.get() >= TICKS_BEFORE_PROBE && session != null && thread.equals(Thread.currentThread())) {
            ticks.set(0);
            probe();
        }
        SqlException reason = fate;
        if (reason != null) {
            throw new SqlException(reason.state(), String.valueOf(reason.getMessage()));
        }
    }

    private void probe() {
        try {
            if (in.absorb(link::poll)) {
                return;
            }
        } catch (IOException _) {
            // As good as its end.
        }
        end(new SqlException(SqlState.CONNECTION_FAILURE, "connection to client lost"));
    }

    @Override
    public void terminate() {
        end(byAdministrator());
    }

    static SqlException byAdministrator() {
        return new SqlException(SqlState.ADMIN_SHUTDOWN, "terminating connection due to administrator command");
    }

    /** Has its thread stop what it is doing, tell the client the first reason given, and clean up. */
    synchronized void end(SqlException reason) {
        if (fate == null) {
            fate = reason;
            link.stopReading();
        }
    }

    void cancelIfMeant(Greeting.Cancel request) {
        Session open = session;
        if (open != null && (int) open.id() == request.sessionId() && secret == request.secret()) {
            open.cancel();
        }
    }

    /** For the watchdog. */
    void tick(LongPredicate isWaitedFor) {
        long allowed = ticksAllowed;
        if (ticks.incrementAndGet() > allowed && allowed == ticksAllowed) {
            end(
                    session == null
                            ? new SqlException(SqlState.CANCELED, "canceling authentication due to timeout")
                            : withinMessage
                                    ? new SqlException(
                                            SqlState.CONNECTION_FAILURE, "the rest of a large message did not come")
                                    : new SqlException(
                                            SqlState.IDLE_IN_TRANSACTION,
                                            "terminating connection due to idle-in-transaction timeout"));
        }
        long write = link.pendingWrite();
        ticksStalled = write != 0 && write == watchedWrite ? ticksStalled + 1 : 0;
        watchedWrite = write;
        Session open = session;
        if (ticksStalled >= ticksIn(server.options.patience()) && open != null && isWaitedFor.test(open.id())) {
            end(new SqlException(
                    SqlState.CONNECTION_FAILURE,
                    "terminating a connection that reads nothing while others wait for its locks"));
        }
        if (fate != null && ++ticksDoomed > TICKS_OF_GRACE) {
            link.close();
        }
    }
}
