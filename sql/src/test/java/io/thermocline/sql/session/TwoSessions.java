package io.thermocline.sql.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A database with two sessions, and a way to let one of them wait for the other. */
abstract class TwoSessions {
    SqlDatabase database;
    Session one;
    Session two;

    private final ExecutorService threads = Executors.newCachedThreadPool();

    @BeforeEach
    void open(@TempDir Path directory) {
        database = SqlDatabase.open(directory, Sql.MEMORY_BYTES);
        one = Sql.connect(database);
        two = Sql.connect(database);
    }

    @AfterEach
    void close() {
        one.close();
        two.close();
        database.close();
        threads.close();
    }

    /** Starts some work, and returns once that waits for a lock. */
    <T> CompletableFuture<T> blocked(Supplier<T> work) {
        int before = waiters();
        CompletableFuture<T> future = start(work);
        while (waiters() == before) {
            assertThat(future).as("the work should have waited").isNotDone();
            Thread.onSpinWait();
        }
        return future;
    }

    <T> CompletableFuture<T> start(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, threads);
    }

    private int waiters() {
        return database.engine.storage().transactions().counters().lockWaiters();
    }
}
