package io.thermocline.sql.session;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.catalog.Engine;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.system.Instance;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.IsolationLevel;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One client's connection. Every error is a {@link SqlException}. Calls from several threads take turns, but {@link
 * #cancel} and {@link #close} reach a statement that is running.
 */
public final class Session implements AutoCloseable {
    /** The most notices that are kept until somebody takes them. */
    private static final int MAX_NOTICES = 1_000;

    final SqlDatabase database;
    final SchemaSession schema;
    final OpenResults results = new OpenResults();
    final SessionTransaction transaction;
    final Executor executor;
    final Identity identity;
    final AdvisoryLocks.Holder advisoryLocks;
    final Cursors cursors = new Cursors(this);

    /** Null for an embedded session. */
    final @Nullable Client client;

    /** The text of the statement that is running, or ran last. Other threads may see an older one. */
    @Nullable
    String statementText;

    private final long id;
    private final ReentrantLock turn = new ReentrantLock();
    private final Watch ownWatch = new Watch();
    private final List<Notice> notices = new ArrayList<>();
    private final NamedStatements statements = new NamedStatements(this);
    private final Instant start;
    private @Nullable CopyChannel copyChannel;
    private volatile boolean hasNotices;
    private final StatementContext idle;
    private volatile Watch watch = ownWatch;
    private volatile boolean closed;

    Session(SqlDatabase database, long id, RoleDef user, @Nullable Client client) {
        this.id = id;
        this.client = client;
        this.start = database.clock.instant();
        this.identity = new Identity(this, user.id());
        this.advisoryLocks = database.instance.advisoryLocks().new Holder(id);
        this.database = database;
        this.schema = database.schemas.newSession();
        this.transaction = new SessionTransaction(this);
        this.executor = new Executor(this);
        this.idle = new StatementContext(this);
    }

    /** Its number in {@code sys.sessions}. */
    public long id() {
        return id;
    }

    /** Its running jobs, oldest first. Any thread may ask. */
    public List<Jobs.Progress> jobs() {
        return database.jobs.list().stream()
                .filter(job -> job.sessionId() == id)
                .toList();
    }

    /** By the numbers that definitions know them by. */
    public Map<Integer, String> tablespaceNames() {
        return database.instance.tablespaceNames();
    }

    /** For other threads, which take no turn: all that it reads is immutable, if perhaps a little old. */
    Instance.SessionState state() {
        return new Instance.SessionState(
                id,
                identity.loginId,
                client == null ? null : client.address(),
                start,
                transaction.settings().get(Setting.APPLICATION_NAME),
                turn.isLocked(),
                statementText,
                transaction.isOpen() ? transaction.startTime() : null);
    }

    /** Parses one statement, whose parameters are {@code $1} and so on. Its names are looked up when it runs. */
    public Prepared prepare(String sql) {
        requireOpen();
        return new Prepared(this, database.plans.get(sql));
    }

    public Result execute(String sql) {
        return prepare(sql).execute(new SqlType[0], new Object[0]);
    }

    /** Runs a statement that is part of another, whose text stays the one that is shown. */
    Result execute(Statement part) {
        return new Prepared(this, new PlanCache.Entry(requireNonNullElse(statementText, ""), part, 0))
                .execute(new SqlType[0], new Object[0]);
    }

    public NamedStatements statements() {
        return statements;
    }

    /** The columns of a cursor that {@code DECLARE} has made, if there is one of that name. */
    public @Nullable List<Column> columnsOfCursor(String name) {
        return cursors.columnsOf(name);
    }

    public void setCopyChannel(CopyChannel channel) {
        copyChannel = channel;
    }

    CopyChannel copyChannel() {
        if (copyChannel == null) {
            throw SqlException.unsupported("COPY with STDIN or STDOUT on this connection")
                    .withHint("Name a file, or use the shell or the server.");
        }
        return copyChannel;
    }

    /** What a server needs to give its client PostgreSQL's transactions. */
    public Block block() {
        return new Block(this);
    }

    public boolean autoCommit() {
        return transaction.autoCommit();
    }

    /** Turning it on commits. While it is off, every statement is in a transaction block. */
    public void setAutoCommit(boolean on) {
        run(() -> transaction.setAutoCommit(on));
    }

    public boolean inTransaction() {
        return transaction.isOpen();
    }

    public void commit() {
        run(transaction::commit);
    }

    public void rollback() {
        run(transaction::rollback);
    }

    public void savepoint(String name) {
        run(() -> transaction.savepoint(name));
    }

    public void rollbackTo(String name) {
        run(() -> transaction.rollbackTo(name));
    }

    public void release(String name) {
        run(() -> transaction.release(name));
    }

    public IsolationLevel isolation() {
        return transaction.settings().isolation();
    }

    /** Sets the level of this transaction, unless it has run a query, and of those that follow. */
    public void setIsolation(IsolationLevel level) {
        run(() -> transaction.configure(Setting.DEFAULT_TRANSACTION_ISOLATION.key(), Setting.nameOf(level)));
    }

    public boolean readOnly() {
        return transaction.settings().readOnly();
    }

    public void setReadOnly(boolean on) {
        run(() -> transaction.configure(Setting.DEFAULT_TRANSACTION_READ_ONLY.key(), String.valueOf(on)));
    }

    /** Changes a setting for good: unlike {@code SET}, no rollback takes it back. */
    public void set(String name, String value) {
        run(() -> transaction.configure(name, value));
    }

    public String show(String name) {
        String value = idle.setting(name);
        if (value == null) {
            throw Setting.unknown(name);
        }
        return value;
    }

    public ZoneId zone() {
        return transaction.settings().zone();
    }

    public SearchPath searchPath() {
        return identity.searchPath();
    }

    public ClientEncoding encoding() {
        return transaction.settings().encoding();
    }

    /** An object that is another once any setting may have changed. */
    public Object settingsVersion() {
        return identity.authority();
    }

    public Dictionary dictionary() {
        return call(ownWatch, Duration.ZERO, schema::dictionary);
    }

    /** For conversions outside a statement. */
    public Environment environment() {
        return idle;
    }

    /** A place for more rows than fit in memory. The caller closes it. */
    public RowTape newTape(List<SqlType> types) {
        return new RowTape(database.spill, types);
    }

    public List<String> takeNotices() {
        return hasNotices ? takeFullNotices().stream().map(Notice::message).toList() : List.of();
    }

    public List<Notice> takeFullNotices() {
        if (!hasNotices) {
            return List.of();
        }
        turn.lock();
        try {
            List<Notice> taken = List.copyOf(notices);
            notices.clear();
            hasNotices = false;
            return taken;
        } finally {
            turn.unlock();
        }
    }

    /** Ends the running statement with 57014. */
    public void cancel() {
        watch.cancel();
    }

    public boolean isClosed() {
        return closed;
    }

    /** Rolls back, and drops what is temporary. Closing again does nothing. */
    @Override
    public void close() {
        closed = true;
        database.sessions.remove(id);
        cleanUp(() -> {
            try {
                results.closeAll();
                transaction.abandon();
                schema.close();
            } finally {
                advisoryLocks.unlockAll();
            }
        });
    }

    /** Gives something up. That cannot fail but for a conflict, since a database that has stopped holds nothing. */
    void cleanUp(Runnable work) {
        turn.lock();
        try {
            inEngine(() -> {
                work.run();
                return true;
            });
        } catch (SqlException e) {
            if (SessionTransaction.isFatal(e)) {
                throw e;
            }
        } finally {
            turn.unlock();
        }
    }

    void notice(String message) {
        report(new Notice(null, message));
    }

    void warn(SqlState state, String message) {
        report(new Notice(state, message));
    }

    private void report(Notice notice) {
        if (transaction.settings().shows(notice) && notices.size() < MAX_NOTICES) {
            notices.add(notice);
            hasNotices = true;
        }
    }

    void checkCancelled() {
        watch.check();
        if (closed || database.isClosing()) {
            throw Watch.stop("the connection being closed");
        }
        if (client != null) {
            client.requirePresent();
        }
    }

    void run(Runnable work) {
        call(ownWatch, Duration.ZERO, () -> {
            ownWatch.reset();
            work.run();
            return true;
        });
    }

    /** The way in for all that touches the engine. */
    <T> T call(Watch callWatch, Duration limit, Supplier<T> work) {
        turn.lock();
        try {
            requireOpen();
            callWatch.start(limit, transaction.settings().statementTimeout());
            if (!watch.equals(callWatch)) {
                watch = callWatch;
            }
            return inEngine(work);
        } finally {
            callWatch.pause();
            turn.unlock();
        }
    }

    private <T> T inEngine(Supplier<T> work) {
        Engine engine = database.engine;
        try {
            int ticket = engine.enter();
            try {
                return work.get();
            } catch (Error e) {
                engine.storage().fuse().blow(e);
                throw e;
            } finally {
                engine.leave(ticket);
            }
        } catch (RuntimeException e) {
            throw SqlException.of(e);
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new SqlException(SqlState.CLOSED, "the connection is closed");
        }
    }
}
