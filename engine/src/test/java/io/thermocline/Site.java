package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceAdmin;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/** A database on a simulated machine, as its administrator sees it. Table {@code t} lies in {@code s}, if that is made. */
final class Site implements AutoCloseable {
    static final Runnable NO_CANCEL = () -> {};
    static final Path A = Path.of("/mnt/a");
    static final Path B = Path.of("/mnt/b");
    static final Path C = Path.of("/mnt/c");

    final Machine machine;
    Database database;

    Site() {
        this(new Machine());
    }

    Site(Machine machine) {
        this.machine = machine;
        this.database = machine.open();
    }

    TablespaceAdmin admin() {
        return database.engine.catalog().admin();
    }

    OpenTablespace s() {
        return database.engine.catalog().tablespace("s");
    }

    boolean has(String tablespace) {
        return database.engine.catalog().findTablespace(tablespace) != null;
    }

    Table t() {
        return database.table("t");
    }

    OpenTablespace create(String name, Path location) {
        return admin().create(name, StoreKind.TIERED, TablespaceDefinition.UNLIMITED, location.toString(), false);
    }

    /** Makes {@code s} in {@link #A}, and {@code t} with rows 0 to {@code rows - 1}. */
    Site with(StoreKind kind, int rows) {
        admin().create("s", kind, TablespaceDefinition.UNLIMITED, A.toString(), false);
        database.createTable("t", "s");
        put(0, rows, 0);
        return this;
    }

    /** Every fiftieth row is large. */
    void put(int from, int to, int version) {
        try (Transaction transaction = database.begin()) {
            put(transaction, from, to, version);
            transaction.commit();
        }
    }

    void put(Transaction transaction, int from, int to, int version) {
        for (int key = from; key < to; key++) {
            transaction.put(t(), Keys.of(key), Rows.value(key * 31L + version, key % 50 == 7 ? 9000 : 300));
        }
    }

    NavigableMap<Long, ByteBuffer> rows() {
        return Rows.all(database, t());
    }

    Txn begin() {
        return database.engine
                .storage()
                .transactions()
                .begin(new TransactionSettings(IsolationLevel.READ_COMMITTED, true, Duration.ofMinutes(1)));
    }

    void drop(boolean includingContents) {
        Txn transaction = begin();
        try {
            admin().drop(transaction, s(), includingContents);
            transaction.commit();
        } finally {
            transaction.rollback();
        }
    }

    List<Path> files(Path directory) {
        return machine.disk.filesUnder(directory);
    }

    List<Path> segments(Path directory) {
        return files(directory).stream()
                .filter(file -> file.toString().endsWith(".seg"))
                .toList();
    }

    void crash(long seed) {
        machine.crash(database, new Random(seed));
    }

    void open() {
        database = machine.open();
    }

    void reopen() {
        database.close();
        open();
    }

    long backlogPages() {
        return database.engine.storage().transactions().state().backlog().tree().pages();
    }

    /** The pages that the page store holds, after all background work. */
    long liveBytes() {
        machine.scheduler.settle();
        database.checkpoint();
        return database.engine.storage().pages().space().liveBytes();
    }

    static void assertRefused(String sqlState, String cause, Runnable call) {
        assertThatThrownBy(call::run)
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        StoreException.class, e -> assertThat(e.state().code()).isEqualTo(sqlState));
    }

    /** A poll that cancels at its {@code count}-th call. */
    static Runnable cancelAt(int count) {
        AtomicInteger calls = new AtomicInteger();
        return () -> {
            if (calls.incrementAndGet() == count) {
                throw new RefusedException(SqlState.CANCELED, "canceled");
            }
        };
    }

    @Override
    public void close() {
        database.close();
    }
}
