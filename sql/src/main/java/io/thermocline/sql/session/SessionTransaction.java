package io.thermocline.sql.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.table.Restart;
import io.thermocline.transaction.Txn;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A session's transaction: when it begins and ends, its savepoints, and the settings that end with it. */
final class SessionTransaction {
    /** The most savepoints that may be open at once. */
    private static final int MAX_SAVEPOINTS = 100_000;

    /** A state to go back to. */
    record Mark(Txn.Savepoint rows, SchemaSession.Mark schema, int advisoryLocks, Settings current, Settings lasting) {}

    private record Named(String name, Mark mark) {}

    private final Session session;
    private final List<Named> savepoints = new ArrayList<>();
    private final Runnable whileWaiting = this::whileWaiting;

    /** Null until a statement needs it. */
    private @Nullable Txn txn;

    private boolean autoCommit = true;
    private boolean begun;

    /** Whether the statements of one message or pipeline are being kept together. */
    boolean implicit;

    /** Why the transaction failed, until the client has ended it. It is rolled back at once, unless a savepoint may save it. */
    private @Nullable SqlException failure;

    private Instant startTime = Instant.EPOCH;

    /** The settings in force, those that a commit leaves, and those that a rollback leaves. */
    private Settings current = Settings.defaults();

    private Settings lasting = current;
    private Settings committed = current;

    /** What the client has set outside SQL, and what {@code RESET} goes back to. */
    private Settings configured = current;

    SessionTransaction(Session session) {
        this.session = session;
    }

    boolean autoCommit() {
        return autoCommit;
    }

    void setAutoCommit(boolean on) {
        if (on && !autoCommit) {
            commit();
        }
        autoCommit = on;
    }

    /** Whether a statement is part of something larger. */
    boolean inBlock() {
        return begun || implicit || !autoCommit;
    }

    boolean isExplicit() {
        return begun || !autoCommit;
    }

    boolean hasFailed() {
        return failure != null;
    }

    boolean isOpen() {
        return begun || txn != null || failure != null;
    }

    Settings settings() {
        return current;
    }

    Instant startTime() {
        return startTime;
    }

    void beginBlock() {
        requireUsable();
        if (isExplicit() && isOpen()) {
            session.warn(SqlState.ACTIVE_TRANSACTION, "there is already a transaction in progress");
        }
        begun = true;
        current(session.database.clock.instant());
    }

    /** The transaction for a statement that starts now. */
    Txn current(Instant now) {
        requireUsable();
        if (txn == null) {
            if (inBlock()) {
                session.results.spoolAll();
            }
            txn = session.database.engine.storage().transactions().begin(current.forTransaction());
            txn.whileWaiting(whileWaiting);
            txn.setOwner(session.id());
            startTime = now;
        }
        return txn;
    }

    void requireUsable() {
        if (failure != null) {
            throw new SqlException(
                            SqlState.FAILED_TRANSACTION,
                            "current transaction is aborted, commands ignored until end of transaction block")
                    .withDetail("It failed with: " + failure.getMessage());
        }
    }

    private void whileWaiting() {
        session.checkCancelled();
        // A half-read result holds locks in a transaction of its own. No search for deadlocks knows that it waits here.
        if (!inBlock() && session.results.anyStreaming()) {
            throw new Restart();
        }
    }

    /** Hands the transaction of a lone query over to its result. */
    Txn detach() {
        Txn lone = requireNonNull(txn);
        reset();
        return lone;
    }

    void confirmReads() {
        requireNonNull(txn).confirmReads();
    }

    void commit() {
        session.cursors.endTransaction(failure == null);
        if (inBlock()) {
            session.results.spoolAll();
        }
        SqlException earlier = failure;
        Txn ending = txn;
        try {
            if (earlier != null) {
                abandon();
                throw new SqlException(
                        earlier.state(),
                        "nothing was committed, as the transaction had failed: " + earlier.getMessage());
            }
            if (ending != null) {
                session.schema.commit(ending);
                ending.confirmReads();
            }
            committed = lasting;
        } finally {
            reset();
        }
    }

    void rollback() {
        session.cursors.endTransaction(false);
        if (inBlock()) {
            session.results.spoolAll();
        }
        abandon();
    }

    /** Rolls back without regard for open results. */
    void abandon() {
        try {
            if (txn != null) {
                txn.rollback();
            }
        } finally {
            session.schema.rolledBack();
            reset();
        }
    }

    private void reset() {
        txn = null;
        begun = false;
        failure = null;
        savepoints.clear();
        session.advisoryLocks.releaseTo(0);
        current = committed;
        lasting = committed;
    }

    /** Where a statement starts; null if undoing it ends the transaction. */
    @Nullable
    Mark markStatement() {
        return inBlock() ? mark() : null;
    }

    private Mark mark() {
        return new Mark(
                requireNonNull(txn).savepoint(),
                session.schema.mark(),
                session.advisoryLocks.countOfTransaction(),
                current,
                lasting);
    }

    void undo(@Nullable Mark mark) {
        if (mark == null) {
            abandon();
            return;
        }
        try {
            requireNonNull(txn).rollbackTo(mark.rows);
        } catch (RuntimeException e) {
            abort(SqlException.of(e));
            throw e;
        }
        session.schema.rollbackTo(mark.schema);
        session.advisoryLocks.releaseTo(mark.advisoryLocks);
        lasting = mark.lasting;
        apply(mark.current);
    }

    /** Undoes a failed statement, or the whole transaction if that cannot go on. */
    void fail(@Nullable Mark mark, SqlException cause) {
        if (mark != null && (isFatal(cause) || txn == null || txn.hasEnded())) {
            abort(cause);
        } else {
            undo(mark);
        }
    }

    static boolean isFatal(SqlException cause) {
        return cause.state() == SqlState.SERIALIZATION_FAILURE || cause.state() == SqlState.DEADLOCK;
    }

    /** Rolls back at once, so that others get the locks, and refuses statements until the client does too. */
    void abort(SqlException cause) {
        boolean wasBegun = begun;
        Settings inForce = current;
        session.results.failAll(cause);
        try {
            abandon();
        } finally {
            begun = wasBegun;
            current = inForce; // Until the client ends it, as AND CHAIN takes its modes from these.
            failure = cause;
        }
    }

    /** As in PostgreSQL, where any error fails the transaction, and not just its statement. */
    void failWhole(SqlException cause) {
        if (!isExplicit()) {
            session.results.failAll(cause);
            rollback();
        } else if (failure == null && savepoints.isEmpty()) {
            abort(cause);
        } else if (failure == null) {
            failure = cause;
        }
    }

    void savepoint(String name) {
        requireExplicit("SAVEPOINT");
        current(session.database.clock.instant());
        if (savepoints.size() == MAX_SAVEPOINTS) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "a transaction may have at most " + MAX_SAVEPOINTS + " open savepoints");
        }
        savepoints.add(new Named(name, mark()));
    }

    void rollbackTo(String name) {
        requireExplicit("ROLLBACK TO SAVEPOINT");
        if (txn == null) {
            requireUsable();
        }
        session.results.spoolAll();
        int index = indexOf(name);
        failure = null;
        savepoints.subList(index + 1, savepoints.size()).clear();
        undo(savepoints.getLast().mark);
    }

    void release(String name) {
        requireExplicit("RELEASE SAVEPOINT");
        requireUsable();
        savepoints.subList(indexOf(name), savepoints.size()).clear();
    }

    private int indexOf(String name) {
        for (int i = savepoints.size() - 1; i >= 0; i--) {
            if (savepoints.get(i).name.equals(name)) {
                return i;
            }
        }
        throw new SqlException(SqlState.INVALID_SAVEPOINT, "savepoint \"" + name + "\" does not exist");
    }

    void requireBlock(String command) {
        if (!implicit) {
            requireExplicit(command);
        }
    }

    void requireExplicit(String command) {
        if (!isExplicit()) {
            throw new SqlException(SqlState.NO_ACTIVE_TRANSACTION, command + " can only be used in transaction blocks");
        }
    }

    void requireNoBlock(String command) {
        requireUsable();
        if (inBlock()) {
            throw new SqlException(SqlState.ACTIVE_TRANSACTION, command + " cannot run inside a transaction block");
        }
    }

    /** {@code SET}, or with a null value {@code RESET}. */
    void assign(String name, @Nullable String given, boolean local) {
        String value = given != null ? given : configured.explicit(name);
        // Whatever a transaction's own mode is set to, the next starts from the default.
        boolean passing = local || Setting.isOfTransaction(name);
        apply(allowed(current.pinningModes(), name, value));
        if (!passing) {
            lasting = lasting.with(name, value);
        }
        if (Setting.find(name) == Setting.SESSION_AUTHORIZATION) {
            assign(Setting.ROLE.key(), Setting.ROLE.initial, local);
        }
    }

    /** The settings with one changed, if this session may do that. */
    private Settings allowed(Settings before, String name, @Nullable String value) {
        Settings after = before.with(name, value);
        Setting setting = Setting.find(name);
        if (setting == Setting.ROLE || setting == Setting.SESSION_AUTHORIZATION) {
            session.identity.requireOpen(setting, after.get(setting));
        }
        if (session.client == null
                && !(after.idleTimeout().isZero() && after.encoding().charset().equals(UTF_8))) {
            throw new SqlException(
                    SqlState.CANNOT_CHANGE_SETTING,
                    "parameter \"" + name + "\" can have this value only for the server's clients");
        }
        return after;
    }

    void resetAll() {
        apply(current.pinningModes().resetTo(configured));
        lasting = lasting.resetTo(configured);
    }

    /** Changes a setting in a way that no rollback undoes. */
    void configure(String name, String value) {
        session.results.spoolAll();
        apply(allowed(current, name, value));
        lasting = lasting.with(name, value);
        committed = committed.with(name, value);
        configured = configured.with(name, value);
        savepoints.replaceAll(each -> new Named(
                each.name,
                new Mark(
                        each.mark.rows,
                        each.mark.schema,
                        each.mark.advisoryLocks,
                        each.mark.current.with(name, value),
                        each.mark.lasting.with(name, value))));
    }

    private void apply(Settings settings) {
        if (txn != null && !settings.forTransaction().equals(current.forTransaction())) {
            if (settings.isolation() != current.isolation()) {
                if (txn.hasSnapshot() || txn.hasWritten() || !savepoints.isEmpty()) {
                    throw new SqlException(
                            SqlState.ACTIVE_TRANSACTION,
                            "the isolation level must be set before any query or savepoint of the transaction");
                }
                txn.setIsolation(settings.isolation());
            }
            txn.setSync(settings.forTransaction().sync());
            txn.setLockTimeout(settings.forTransaction().lockTimeout());
        }
        current = settings;
    }
}
