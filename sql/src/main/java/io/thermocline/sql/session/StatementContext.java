package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.admin.SystemSetting;
import io.thermocline.sql.bind.Compiler;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.bind.Surroundings;
import io.thermocline.sql.catalog.ObjectDirectory;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.spill.Spill;
import io.thermocline.sql.system.Instance;
import io.thermocline.sql.type.Oid;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What a statement has from its session while it runs. It keeps its own transaction, as its result may outlast it. */
class StatementContext implements Context, SessionEnvironment {
    final Session session;

    private @Nullable Txn txn;
    private @Nullable View view;
    private IsolationLevel isolation = IsolationLevel.READ_COMMITTED;
    private @Nullable Instant transactionTime;
    private @Nullable Instant statementTime;

    StatementContext(Session session) {
        this.session = session;
    }

    final void begin(Txn transaction, Instant now) {
        txn = transaction;
        isolation = session.transaction.settings().isolation();
        transactionTime = session.transaction.startTime();
        statementTime = now;
    }

    final void readThrough(View opened) {
        view = opened;
    }

    final void closeView() {
        if (view != null) {
            view.close();
            view = null;
        }
    }

    @Override
    public final Txn transaction() {
        return requireNonNull(txn, "no statement is running");
    }

    @Override
    public final IsolationLevel isolation() {
        return isolation;
    }

    @Override
    public final View view() {
        return requireNonNull(view, "the statement reads no rows");
    }

    @Override
    public final Spill spill() {
        return session.database.spill;
    }

    @Override
    public final ZoneId zone() {
        return session.zone();
    }

    @Override
    public final Instant transactionTime() {
        return transactionTime == null ? clockTime() : transactionTime.truncatedTo(ChronoUnit.MICROS);
    }

    @Override
    public final Instant statementTime() {
        return statementTime == null ? clockTime() : statementTime.truncatedTo(ChronoUnit.MICROS);
    }

    @Override
    public final Instant clockTime() {
        return session.database.clock.instant().truncatedTo(ChronoUnit.MICROS);
    }

    @Override
    public final RandomGenerator random() {
        return ThreadLocalRandom.current();
    }

    @Override
    public final void checkCancelled() {
        if (txn != null) {
            session.checkCancelled();
        }
    }

    @Override
    public final SchemaSession schema() {
        return session.schema;
    }

    @Override
    public final SearchPath searchPath() {
        return session.searchPath();
    }

    @Override
    public final void requireWritable(String command) {
        if (session.readOnly()) {
            throw new SqlException(
                    SqlState.READ_ONLY_TRANSACTION, "cannot execute " + command + " in a read-only transaction");
        }
    }

    @Override
    public final @Nullable String setting(String name) {
        SystemSetting shared = SystemSetting.find(name);
        if (shared != null) {
            return shared.show(session.database.engine.storage());
        }
        Setting own = Setting.find(name);
        return own == null ? session.transaction.settings().explicit(name) : valueOf(own);
    }

    private String valueOf(Setting setting) {
        return switch (setting) {
            case SESSION_AUTHORIZATION -> session.schema.dictionary().roleName(sessionRoleId());
            case IS_SUPERUSER -> authority().isAdministrator() ? "on" : "off";
            default -> {
                String value = session.transaction.settings().get(setting);
                yield session.client == null ? value : session.client.settings().getOrDefault(setting.key(), value);
            }
        };
    }

    @Override
    public final Map<String, String> settings() {
        Map<String, String> all = new TreeMap<>();
        for (SystemSetting setting : SystemSetting.values()) {
            all.put(setting.key(), setting.show(session.database.engine.storage()));
        }
        for (Setting setting : Setting.values()) {
            all.put(setting.key(), valueOf(setting));
        }
        return all;
    }

    @Override
    public final Authority authority() {
        return session.identity.authority();
    }

    @Override
    public final long sessionRoleId() {
        return session.identity.sessionRoleId();
    }

    @Override
    public final Instance instance() {
        return session.database.instance;
    }

    @Override
    public final Oid.Directory objects() {
        return new ObjectDirectory(this);
    }

    @Override
    public final Compiler readingCompiler() {
        return new Compiler(
                new Surroundings(
                        Authority.ofAdmin(session.schema.dictionary()),
                        searchPath(),
                        zone(),
                        session.database.tables,
                        _ -> {},
                        _ -> true),
                List.of());
    }

    @Override
    public final AdvisoryLocks.Holder advisoryLocks() {
        return session.advisoryLocks;
    }

    @Override
    public final Duration lockTimeout() {
        return session.transaction.settings().forTransaction().lockTimeout();
    }

    @Override
    public final void warn(SqlState state, String message) {
        session.warn(state, message);
    }

    @Override
    public final List<Listed> preparedStatements() {
        return session.statements().list();
    }

    @Override
    public final boolean signal(long sessionId, boolean terminates) {
        Session other = session.database.sessions.get(sessionId);
        if (other == null) {
            warn(SqlState.WARNING, "there is no session " + sessionId);
            return false;
        }
        if (other.identity.loginId != authority().roleId()) {
            authority().requireAdministrator("cancel or end the session of another role");
        }
        if (!terminates) {
            other.cancel();
        } else if (other.client != null) {
            other.client.terminate();
        } else {
            throw SqlException.unsupported("ending an embedded session")
                    .withHint("Cancel its statement with pg_cancel_backend.");
        }
        return true;
    }

    @Override
    public final long sessionId() {
        return session.id();
    }

    @Override
    public final String assign(String name, @Nullable String value, boolean local) {
        session.transaction.assign(name, value, local);
        return requireNonNullElse(setting(name), "");
    }

    @Override
    public final String version() {
        return "PostgreSQL " + Setting.SERVER_VERSION.initial + " (Thermocline " + SqlDatabase.version() + ")";
    }
}
