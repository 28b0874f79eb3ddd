package io.thermocline.jdbc;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.io.Uninterruptibly;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.IsolationLevel;
import java.sql.Array;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Savepoint;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A session on a shared database. */
final class JdbcConnection extends ConnectionBase {
    static final String APPLICATION_NAME = "ApplicationName";

    /** A cancellation reaches only a call in progress, so an abort repeats it this often. */
    private static final long CANCEL_PERIOD_NANOS = Duration.ofMillis(5).toNanos();

    private final String url;
    private final SharedDatabase database;
    private final Session session;
    /** Keeps other threads out of what takes several calls of the session, such as a batch. */
    private final ReentrantLock turn = new ReentrantLock();
    /** These hold work memory or files until they are closed, which the application may forget. */
    private final Set<TapeCursor> tapes = ConcurrentHashMap.newKeySet();

    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicInteger savepointIds = new AtomicInteger();
    private volatile @Nullable SQLWarning warnings;

    /** What runs as one transaction. */
    @FunctionalInterface
    interface Work {
        void run() throws SQLException;
    }

    private JdbcConnection(String url, SharedDatabase database, Session session) {
        this.url = url;
        this.database = database;
        this.session = session;
    }

    static JdbcConnection open(String url, Properties properties) throws SQLException {
        return Errors.call(() -> {
            Address address = Address.parse(url, properties);
            SharedDatabase database = SharedDatabase.acquire(address);
            try {
                Session session = database.connect();
                session.set("synchronous_commit", address.sync() ? "on" : "off");
                return new JdbcConnection(url, database, session);
            } catch (RuntimeException | Error e) {
                database.release();
                throw e;
            }
        });
    }

    Session session() {
        return session;
    }

    Environment environment() {
        return session.environment();
    }

    Dictionary dictionary() throws SQLException {
        return ask(Session::dictionary);
    }

    @Override
    void checkOpen() throws SQLException {
        if (closed.get()) {
            throw Errors.of(SqlState.CLOSED, "the connection is closed");
        }
    }

    /** The caller must {@link #endTurn}, unless this throws. */
    void takeTurn() throws SQLException {
        checkOpen();
        if (!turn.tryLock()) {
            try {
                turn.lockInterruptibly();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw Errors.of(SqlState.CANCELED, "interrupted while another thread used the connection", e);
            }
        }
    }

    void endTurn() {
        turn.unlock();
    }

    private <T extends @Nullable Object> T ask(Function<Session, T> question) throws SQLException {
        takeTurn();
        try {
            return question.apply(session);
        } catch (SqlException e) {
            throw Errors.translate(e);
        } finally {
            endTurn();
        }
    }

    private void tell(Consumer<Session> order) throws SQLException {
        ask(_ -> {
            order.accept(session);
            return true;
        });
    }

    /** Whether the next statement would be a transaction of its own. */
    boolean commitsEachStatement() throws SQLException {
        return ask(_ -> session.autoCommit() && !session.inTransaction());
    }

    /** Makes one transaction of what would be several. The caller has the turn. */
    void inOneTransaction(Work work) throws SQLException {
        tell(_ -> session.setAutoCommit(false));
        try {
            work.run();
            tell(Session::commit);
        } finally {
            // A connection that was closed meanwhile is about to roll back.
            if (!closed.get()) {
                tell(Session::rollback);
                tell(_ -> session.setAutoCommit(true));
            }
        }
    }

    TapeCursor newTape(List<Column> columns) {
        var tape = new TapeCursor(
                session.newTape(columns.stream().map(Column::type).toList()), tapes::remove);
        tapes.add(tape);
        return tape;
    }

    @Override
    Statement newStatement(boolean scrollable) throws SQLException {
        checkOpen();
        return new JdbcStatement(this, scrollable);
    }

    @Override
    PreparedStatement prepare(String sql, KeyRequest keys, boolean scrollable) throws SQLException {
        checkOpen();
        return new JdbcPreparedStatement(this, Script.parse(session, Escapes.translate(sql), keys), scrollable);
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcDatabaseMetaData(this, url);
    }

    @Override
    public Array createArrayOf(String typeName, @Nullable Object[] elements) throws SQLException {
        checkOpen();
        SqlType element = JdbcTypes.named(Errors.required(typeName, "type name"));
        Errors.required(elements, "array");
        return Errors.call(() ->
                new JdbcArray(SqlType.arrayOf(element), Argument.elements(elements, element, environment()), this));
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        return ask(Session::autoCommit);
    }

    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        tell(_ -> {
            if (on != session.autoCommit()) {
                session.setAutoCommit(on);
            }
        });
    }

    @Override
    public void commit() throws SQLException {
        tell(_ -> transactional("commit").commit());
    }

    @Override
    public void rollback() throws SQLException {
        tell(_ -> transactional("roll back").rollback());
    }

    private Session transactional(String action) {
        if (session.autoCommit() && !session.inTransaction()) {
            throw new SqlException(SqlState.NO_ACTIVE_TRANSACTION, "cannot " + action + " while auto-commit is on")
                    .withHint("Call setAutoCommit(false) first.");
        }
        return session;
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return set(new JdbcSavepoint(this, savepointIds.incrementAndGet(), null));
    }

    @Override
    public Savepoint setSavepoint(String name) throws SQLException {
        return set(new JdbcSavepoint(this, savepointIds.incrementAndGet(), Errors.required(name, "savepoint's name")));
    }

    private Savepoint set(JdbcSavepoint savepoint) throws SQLException {
        tell(_ -> transactional("set a savepoint").savepoint(savepoint.sqlName()));
        return savepoint;
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        tell(_ -> transactional("roll back").rollbackTo(nameOf(savepoint)));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        tell(_ -> transactional("release a savepoint").release(nameOf(savepoint)));
    }

    private String nameOf(Savepoint savepoint) {
        if (savepoint instanceof JdbcSavepoint own && own.connection().equals(this)) {
            return own.sqlName();
        }
        throw new SqlException(SqlState.INVALID_SAVEPOINT, "the savepoint is not one of this connection's");
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        return switch (ask(Session::isolation)) {
            case READ_COMMITTED -> TRANSACTION_READ_COMMITTED;
            case REPEATABLE_READ -> TRANSACTION_REPEATABLE_READ;
            case SERIALIZABLE -> TRANSACTION_SERIALIZABLE;
        };
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        IsolationLevel isolation = switch (level) {
            case TRANSACTION_READ_UNCOMMITTED, TRANSACTION_READ_COMMITTED -> IsolationLevel.READ_COMMITTED;
            case TRANSACTION_REPEATABLE_READ -> IsolationLevel.REPEATABLE_READ;
            case TRANSACTION_SERIALIZABLE -> IsolationLevel.SERIALIZABLE;
            default -> throw Errors.invalid("unknown isolation level " + level);
        };
        tell(_ -> session.setIsolation(isolation));
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return ask(Session::readOnly);
    }

    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        tell(_ -> session.setReadOnly(readOnly));
    }

    @Override
    public @Nullable String getSchema() throws SQLException {
        List<SchemaDef> path = ask(_ -> session.searchPath().existing(session.dictionary()));
        return path.isEmpty() ? null : path.getFirst().name();
    }

    /** Null restores the default, which is how a pool undoes this. */
    @Override
    public void setSchema(@Nullable String schema) throws SQLException {
        List<String> path = schema == null ? SearchPath.DEFAULT.schemas() : List.of(schema);
        tell(_ ->
                session.set("search_path", path.stream().map(Identifiers::quote).collect(Collectors.joining(", "))));
    }

    @Override
    public @Nullable String getClientInfo(String name) throws SQLException {
        return getClientInfo().getProperty(Errors.required(name, "property's name"));
    }

    @Override
    public Properties getClientInfo() throws SQLException {
        var info = new Properties();
        info.setProperty(APPLICATION_NAME, ask(_ -> session.show("application_name")));
        return info;
    }

    @Override
    public void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
        try {
            checkOpen();
            if (APPLICATION_NAME.equals(name)) {
                tell(_ -> session.set("application_name", requireNonNullElse(value, "")));
            } else {
                warnings = Errors.chain(warnings, "unknown client info property \"" + name + "\"");
            }
        } catch (SQLException e) {
            throw new SQLClientInfoException(e.getMessage(), e.getSQLState(), Map.of(), e);
        }
    }

    @Override
    public void setClientInfo(Properties info) throws SQLClientInfoException {
        setClientInfo(APPLICATION_NAME, null);
        for (String name : info.stringPropertyNames()) {
            setClientInfo(name, info.getProperty(name));
        }
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return warnings;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
        warnings = null;
    }

    @Override
    public boolean isValid(int timeoutSeconds) throws SQLException {
        Errors.requireNotNegative(timeoutSeconds, "timeout");
        return !closed.get() && !session.isClosed();
    }

    @Override
    public boolean isClosed() {
        return closed.get();
    }

    @Override
    public void close() throws SQLException {
        if (closed.compareAndSet(false, true)) {
            try {
                release();
            } catch (SqlException e) {
                throw Errors.translate(e);
            }
        }
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        Errors.required(executor, "executor");
        if (closed.compareAndSet(false, true)) {
            try {
                executor.execute(this::release);
            } catch (RejectedExecutionException _) {
                release();
            }
        }
    }

    /** Ends what another thread may be running, since that might otherwise wait for a lock for ever. */
    private void release() {
        session.cancel();
        while (!turn.tryLock()) {
            Uninterruptibly.sleep(CANCEL_PERIOD_NANOS);
            session.cancel();
        }
        try {
            tapes.forEach(TapeCursor::close);
            session.close();
        } finally {
            turn.unlock();
            database.release();
        }
    }
}
