package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.SystemSetting;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.spill.Spill;
import io.thermocline.sql.system.Instance;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What a statement has from its session while it runs. It keeps its own transaction, as its result may outlast it. */
class StatementContext implements Context, SessionEnvironment, Instance.Observer {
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
        return shared != null
                ? shared.show(session.database.engine.storage())
                : session.transaction.settings().find(name);
    }

    @Override
    public final Map<String, String> settings() {
        Map<String, String> all = new TreeMap<>();
        for (SystemSetting setting : SystemSetting.values()) {
            all.put(setting.key(), setting.show(session.database.engine.storage()));
        }
        for (Setting setting : Setting.values()) {
            all.put(setting.key(), session.transaction.settings().get(setting));
        }
        return all;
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
