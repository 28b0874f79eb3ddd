package io.thermocline;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.Engine;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.backup.Backups;
import io.thermocline.recovery.backup.Monitor;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An open database: a directory that one process uses at a time, shared by all its threads.
 *
 * {@snippet :
 * try (Database db = Database.open(Path.of("shop"))) {
 *     Table orders = db.findTable("orders").orElseGet(() -> db.createTable("orders"));
 *     try (Transaction tx = db.begin()) {
 *         tx.put(orders, Keys.of(1), "two teas".getBytes(UTF_8));
 *         tx.commit();
 *     }
 * }
 * }
 *
 * <p>Creating a tablespace or table is a transaction of its own, and is always synced.
 */
public final class Database implements AutoCloseable {
    final Engine engine;
    private final Storage storage;
    private final Catalog catalog;
    private final TransactionSettings settings;
    private final long checkpointAtOpening;

    Database(Path directory, Options options, Platform platform, Budget budget) {
        try {
            this.engine = new Engine(directory, platform, budget, options.undoLimitBytes);
        } catch (StoreException e) {
            throw ThermoclineException.of(e);
        }
        this.storage = engine.storage();
        this.catalog = engine.catalog();
        this.settings = new TransactionSettings(
                IsolationLevel.READ_COMMITTED, options.durability == Durability.SYNC, options.lockTimeout);
        this.checkpointAtOpening = storage.pages().checkpointNumber();
    }

    /** Opens a database with the {@linkplain Options#defaults default options}. */
    public static Database open(Path directory) {
        return open(directory, Options.defaults());
    }

    /** Opens the database in a directory, recovering it after a crash; or creates one, if that is missing or empty. */
    public static Database open(Path directory, Options options) {
        return new Database(directory, options, Platform.local(), Budget.of(options.memoryBytes));
    }

    public Tablespace createTablespace(String name, TablespaceKind kind) {
        return createTablespace(name, kind, TablespaceDefinition.UNLIMITED);
    }

    /** Creates a tablespace that refuses puts once its pages take {@code maxBytes}. */
    public Tablespace createTablespace(String name, TablespaceKind kind, long maxBytes) {

        return guarded(() -> new Tablespace(catalog.createTablespace(name, StoreKind.valueOf(kind.name()), maxBytes)));
    }

    /** All tablespaces by name, the built-in tiered one called {@code main} among them. */
    public List<Tablespace> tablespaces() {
        return guarded(() -> catalog.tablespaces().stream().map(Tablespace::new).toList());
    }

    /** Creates a table in the tablespace {@code main}. */
    public Table createTable(String name) {
        return createTable(name, TablespaceDefinition.MAIN.name());
    }

    public Table createTable(String name, String tablespace) {
        return createTable(name, Partitioning.byRange(Partition.otherwise(name).in(tablespace)));
    }

    public Table createTable(String name, Partitioning partitioning) {
        return guarded(() -> new Table(this, catalog.createTable(partitioning.define(name))));
    }

    public Optional<Table> findTable(String name) {
        return guarded(() -> Optional.ofNullable(catalog.findTable(name)).map(table -> new Table(this, table)));
    }

    /** The table of that name, which must exist. */
    public Table table(String name) {
        return findTable(name)
                .orElseThrow(() ->
                        new ThermoclineException(SqlState.UNDEFINED_TABLE, "table \"" + name + "\" does not exist"));
    }

    /** All tables, by name. */
    public List<Table> tables() {
        return guarded(() ->
                catalog.tables().stream().map(table -> new Table(this, table)).toList());
    }

    /** Begins a transaction at {@link Isolation#READ_COMMITTED}. */
    public Transaction begin() {
        return begin(Isolation.READ_COMMITTED);
    }

    /** Begins a transaction. Up to 32,768 may be open at once. */
    public Transaction begin(Isolation isolation) {
        IsolationLevel level = switch (isolation) {
            case READ_COMMITTED -> IsolationLevel.READ_COMMITTED;
            case SNAPSHOT -> IsolationLevel.REPEATABLE_READ;
            case SERIALIZABLE -> IsolationLevel.SERIALIZABLE;
        };
        return guarded(() -> {
            Txn transaction = storage.transactions().begin(settings);
            if (level != IsolationLevel.READ_COMMITTED) {
                transaction.setIsolation(level);
                transaction.view().close(); // Takes the snapshot now, not at the first read.
            }
            return new Transaction(this, transaction);
        });
    }

    /** Makes all commits so far durable without the log, so that a restart need not replay them. Also happens by itself. */
    public void checkpoint() {
        guarded(() -> {
            storage.checkpoint();
            return true;
        });
    }

    /**
     * Adds a backup to a directory, which is created if need be, while transactions go on. It holds every commit that was
     * made before this call. The command {@code thermocline restore} brings it back.
     */
    public void backup(Path target) {
        guarded(() -> engine.backup(target, Backups.KEEP_ALL, Monitor.LOGGING));
    }

    public Statistics statistics() {
        return guarded(() -> new Statistics(storage, catalog, checkpointAtOpening));
    }

    /**
     * Waits for the calls in progress, makes every commit durable, and releases memory and files. Transactions that are
     * still open count as rolled back. Closing again does nothing.
     */
    @Override
    public void close() {
        try {
            engine.close();
        } catch (StoreException e) {
            throw ThermoclineException.of(e);
        }
    }

    /** Runs one step of a transaction, and returns its result once no crash can take back what that has read. */
    <T extends @Nullable Object> T call(Txn transaction, Function<Txn, T> work) {
        return guarded(() -> {
            T result = work.apply(transaction);
            transaction.confirmReads();
            return result;
        });
    }

    <T extends @Nullable Object> T autocommit(Function<Txn, T> work) {
        return guarded(() -> {
            Txn transaction = storage.transactions().begin(settings);
            try {
                T result = work.apply(transaction);
                transaction.commit();
                transaction.confirmReads();
                return result;
            } catch (RuntimeException e) {
                transaction.rollback();
                throw e;
            }
        });
    }

    /** Rolls back, unless the database has stopped, which comes to the same. */
    void rollback(Txn transaction) {
        try {
            guarded(() -> {
                transaction.rollback();
                return true;
            });
        } catch (ThermoclineException stopped) {
            return; // A rollback has no failure of its own.
        }
    }

    private <T extends @Nullable Object> T guarded(Supplier<T> work) {
        try {
            int ticket = engine.enter();
            try {
                return work.get();
            } catch (Error e) {
                storage.fuse().blow(e);
                throw e;
            } finally {
                engine.leave(ticket);
            }
        } catch (StoreException e) {
            throw ThermoclineException.of(e);
        }
    }
}
