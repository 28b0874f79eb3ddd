package io.thermocline.sql.ddl;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Internals;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.table.IndexCheck;
import io.thermocline.transaction.StoreState;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A database on a simulated disk, which can be reopened or lose its power. Background work is done when asked for. */
public final class Bench implements AutoCloseable {
    private static final long MEMORY_BYTES = 16 << 20;

    public SimulatedDisk disk;
    public ManualScheduler scheduler;
    private final InstantSource clock;
    private SqlDatabase database;
    private Session main;

    public Bench() {
        this(new SimulatedDisk(), InstantSource.system());
    }

    public Bench(SimulatedDisk disk, InstantSource clock) {
        this.disk = disk;
        this.clock = clock;
        open();
    }

    private void open() {
        SimulatedDisk current = disk;
        scheduler = new ManualScheduler();
        database = SqlDatabase.open(
                Path.of("/db"),
                MEMORY_BYTES,
                new Platform(current, path -> SimulatedControlStore.open(current, path), scheduler, clock, 1));
        main = database.connect();
    }

    public void reopen() {
        database.close();
        open();
    }

    public void crash(Random random) {
        restartOn(disk.afterPowerLoss(random));
    }

    /** Goes on with what a loss of power has left of the disk. */
    public void restartOn(SimulatedDisk survivor) {
        disk = survivor;
        assertThatThrownBy(database::close).isInstanceOf(SqlException.class);
        open();
    }

    @Override
    public void close() {
        database.close();
    }

    public Session connect() {
        return database.connect();
    }

    public SqlDatabase database() {
        return database;
    }

    public Storage storage() {
        return Internals.storageOf(database);
    }

    Dictionary dictionary() {
        return main.dictionary();
    }

    public TableDef table(String name) {
        return (TableDef) main.searchPath().require(dictionary(), Parser.parseName(name));
    }

    public List<String> run(String sql) {
        return run(main, sql);
    }

    public String failure(String sql) {
        return failure(main, sql);
    }

    /** Runs statements with semicolons between them, and gives the rows of the last. */
    static List<String> run(Session session, String sql) {
        List<String> rows = new ArrayList<>();
        for (String statement : sql.split(";", -1)) {
            rows.clear();
            try (Result result = session.execute(statement)) {
                while (result.hasRows() && result.next()) {
                    rows.add(IntStream.range(0, result.columns().size())
                            .mapToObj(column -> String.valueOf(result.get(column)))
                            .collect(joining("|")));
                }
            }
        }
        return rows;
    }

    /** The SQLSTATE that the statements fail with, or "none". */
    static String failure(Session session, String sql) {
        try {
            run(session, sql);
            return "none";
        } catch (SqlException e) {
            return e.state().code();
        }
    }

    /** Starts work on another thread, and returns once that waits for a lock. */
    public <T> Future<T> blocked(Callable<T> work) {
        int before = storage().transactions().counters().lockWaiters();
        FutureTask<T> task = new FutureTask<>(work);
        Thread.ofPlatform().daemon().start(task);
        while (storage().transactions().counters().lockWaiters() == before) {
            assertThat(task).as("it should wait").isNotDone();
            Thread.onSpinWait();
        }
        return task;
    }

    /** Each index of the table has the entries of its rows, and no others. */
    public void assertIndexesAgree(String name) {
        IndexCheck.assertAgree(database, table(name));
    }

    /** Once the background work is done, no store is left but the catalog's and those of the tables. */
    public void assertNoStoreLeaked() {
        scheduler.settle();
        Dictionary dictionary = dictionary();
        List<Integer> wanted = dictionary.schemas().stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .flatMap(relation -> relation instanceof TableDef table ? table.stores().stream() : Stream.empty())
                .toList();
        assertThat(storage().transactions().state().stores().stream()
                        .map(StoreState::id)
                        .filter(id -> id != storage().catalogStore().id()))
                .containsExactlyInAnyOrderElementsOf(wanted);
    }
}
