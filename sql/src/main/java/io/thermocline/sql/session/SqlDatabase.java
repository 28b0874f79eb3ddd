package io.thermocline.sql.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.Engine;
import io.thermocline.io.Scheduler;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.reshape.Leftovers;
import io.thermocline.sql.reshape.PurgeJob;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.SchemaStore;
import io.thermocline.sql.spill.Spill;
import io.thermocline.sql.system.Instance;
import io.thermocline.sql.system.SystemCatalog;
import io.thermocline.sql.table.Tables;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An open database, as SQL sees it. Safe for many threads. */
public final class SqlDatabase implements AutoCloseable {
    /** How often it looks for lifecycles to apply and indexes to purge. */
    private static final Duration BACKGROUND_PERIOD = Duration.ofSeconds(5);

    final Engine engine;
    final InstantSource clock;
    final SchemaStore schemas;
    final Tables tables;
    final Spill spill;
    final Jobs jobs;
    final Instance instance;
    final Map<Long, Session> sessions = new ConcurrentSkipListMap<>();
    final PurgeJob indexPurger;
    final PlanCache plans = new PlanCache();

    private final List<Scheduler.Handle> background;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicLong lastSessionId = new AtomicLong();

    private SqlDatabase(Path directory, Platform platform, Budget budget) {
        this.engine = new Engine(directory, platform, budget, Engine.DEFAULT_UNDO_LIMIT_BYTES);
        this.clock = platform.clock();
        this.jobs = new Jobs(clock);
        try {
            this.spill = new Spill(engine.storage());
            this.instance = new Instance(
                    engine,
                    spill,
                    jobs,
                    new AdvisoryLocks(engine.storage().transactions()::activities),
                    clock.instant(),
                    () -> sessions.values().stream().map(Session::state).toList());
            this.schemas = new SchemaStore(engine, SystemCatalog.schemas(), SystemCatalog.tables(instance));
            this.tables = new Tables(engine, schemas::newRowNumber);
            Leftovers.removeAll(schemas, tables);
            schemas.losses().noteRestart(schemas.tables(), tables::isVolatile);
        } catch (RuntimeException e) {
            engine.storage().abandon(e);
            throw e;
        }
        this.indexPurger = new PurgeJob(engine, schemas, tables, jobs);
        Scheduler scheduler = platform.scheduler();
        this.background = List.of(
                scheduler.start(LifecycleJob.NAME, BACKGROUND_PERIOD, new LifecycleJob(this)),
                scheduler.start(PurgeJob.NAME, BACKGROUND_PERIOD, indexPurger));
    }

    /** Opens the database in a directory, recovering it after a crash; or creates one, if that is missing or empty. */
    public static SqlDatabase open(Path directory, long memoryBytes) {
        return open(directory, memoryBytes, Platform.local());
    }

    public static SqlDatabase open(Path directory, long memoryBytes, Platform platform) {
        return open(directory, platform, () -> Spill.withWorkMemory(Budget.of(memoryBytes)));
    }

    /** Takes any sizes, for simulations in which a little data must fill the pool and many files. */
    public static SqlDatabase open(Path directory, Budget budget, Platform platform) {
        return open(directory, platform, () -> budget);
    }

    private static SqlDatabase open(Path directory, Platform platform, Supplier<Budget> budget) {
        try {
            return new SqlDatabase(directory, platform, budget.get());
        } catch (StoreException e) {
            throw new SqlException(e);
        }
    }

    public static String version() {
        try (InputStream in = requireNonNull(SqlDatabase.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The definitions that are committed now. */
    public Dictionary dictionary() {
        return schemas.committed();
    }

    /** False once it is closed, or has stopped after a failure. */
    public boolean isRunning() {
        try {
            engine.leave(engine.enter());
            return !closed.get();
        } catch (StoreException _) {
            return false;
        }
    }

    /** The sessions that hold a lock which another is waiting for. */
    public Set<Long> sessionsWaitedFor() {
        return Stream.concat(
                        instance.advisoryLocks().waitedFor().stream(),
                        engine.storage().transactions().activities().stream()
                                .flatMap(activity -> activity.blockers().stream()))
                .collect(Collectors.toSet());
    }

    /** A session of the program that embeds the database, and so of the first user. */
    public Session connect() {
        return connect(RoleDef.ADMIN, null);
    }

    /** The caller has made sure of who the client is. */
    public Session connect(RoleDef user, @Nullable Client client) {
        if (closed.get()) {
            throw new SqlException(SqlState.CLOSED, "the database is closed; open it again to use it");
        }
        Session session = new Session(this, lastSessionId.incrementAndGet(), user, client);
        sessions.put(session.id(), session);
        return session;
    }

    /** Transactions that are still open count as rolled back. Closing again does nothing. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try (spill;
                engine) {
            background.forEach(Scheduler.Handle::close);
            schemas.close();
        } catch (StoreException e) {
            throw new SqlException(e);
        }
    }

    /** Whether a running statement should give up, since closing waits for it. */
    boolean isClosing() {
        return closed.get();
    }
}
