package io.thermocline.sql.reshape;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.ddl.Bench;
import io.thermocline.sql.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random online operations on a hybrid table, under writers and with a full pool. */
@Timeout(300)
class ReshapingModelTest {
    private static final int WRITERS = 3;

    /** Each makes the planner read another tree. */
    private static final List<String> PATHS = List.of(
            "",
            "ORDER BY id",
            "WHERE u > 0 ORDER BY u",
            "WHERE v >= 0 ORDER BY v",
            "WHERE g >= 0 ORDER BY g",
            "WHERE n >= 0 ORDER BY n",
            "WHERE k < 20 UNION ALL SELECT " + ModelWriter.COLUMNS + " FROM t WHERE k >= 20");

    @AutoClose
    private final Bench bench = new Bench();

    private final AtomicBoolean stop = new AtomicBoolean();

    @ParameterizedTest
    @EnumSource
    void writersNeitherFailNorMissARowAndOldSnapshotsKeepTheirs(RandomReshapings.Method method) {
        reshape(method, 1, 5);
    }

    @Tag("full")
    @ParameterizedTest
    @EnumSource
    void theSameForLonger(RandomReshapings.Method method) {
        reshape(method, Long.getLong("seed", 2), Integer.getInteger("operations", 60));
    }

    private void reshape(RandomReshapings.Method method, long seed, int operations) {
        create(method);
        List<ModelWriter> writers = IntStream.range(0, WRITERS)
                .mapToObj(i -> new ModelWriter(connect(), i, seed * WRITERS + i))
                .toList();
        Random random = new Random(seed);
        Random jobs = new Random(seed);
        List<Runnable> loops = new ArrayList<>(
                writers.stream().<Runnable>map(writer -> writer::step).toList());
        Session reader = connect();
        loops.add(() -> {
            bench.scheduler.stepAny(jobs);
            assertThat(value(reader, "SELECT count(*) FROM t WHERE v = 999")).isEqualTo("" + ModelWriter.SHARED);
            run(reader, "SELECT length(pad) FROM ballast WHERE id = " + jobs.nextInt(4000));
        });
        List<String> done = new ArrayList<>();
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            List<CompletableFuture<Void>> running = loops.stream()
                    .map(loop -> CompletableFuture.runAsync(() -> repeat(loop), threads))
                    .toList();
            try {
                RandomReshapings reshapings = new RandomReshapings(method, random);
                while (done.size() < operations && !stop.get()) {
                    operate(reshapings, random, done);
                }
            } finally {
                stop.set(true);
            }
            running.forEach(CompletableFuture::join);
            assertAgrees(writers);
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError("seed " + seed + ", after " + done, e);
        }
    }

    private void create(RandomReshapings.Method method) {
        bench.run("CREATE DISK TABLESPACE slow; CREATE MEMORY TABLESPACE fast; CREATE VOLATILE TABLESPACE scratch;"
                + "CREATE TABLE t (id int PRIMARY KEY, k int, u int UNIQUE, v int, g int, n int, pad text) PARTITION BY "
                + method + " (k) " + method.partitions
                + "; CREATE INDEX ON t (v); CREATE INDEX ON t (g) GLOBAL;"
                + "INSERT INTO t SELECT " + ModelWriter.FIRST_SHARED
                + " + i, i, i + 1, 999, 0, 0, '' FROM generate_series(0, " + (ModelWriter.SHARED - 1) + ") i;"
                + "CREATE TABLE ballast (id int PRIMARY KEY, pad text);"
                + "INSERT INTO ballast SELECT i, repeat('x', 1900) FROM generate_series(0, 7999) i");
        assertThat(bench.run("SELECT used_bytes > 0.9 * pool_bytes FROM sys.buffer_pool"))
                .containsExactly("true");
    }

    private Session connect() {
        Session session = bench.connect();
        session.set("synchronous_commit", "off");
        return session;
    }

    /** The first to fail stops the others, and leaves no lock for them to wait at. */
    private void repeat(Runnable step) {
        try {
            while (!stop.get()) {
                step.run();
            }
        } catch (RuntimeException | AssertionError e) {
            stop.set(true);
            bench.storage().transactions().cancelLockWaits();
            throw e;
        }
    }

    /** A snapshot from before one or two operations is read after them. */
    private void operate(RandomReshapings reshapings, Random random, List<String> done) {
        try (Session old = connect()) {
            run(old, "BEGIN ISOLATION LEVEL REPEATABLE READ");
            List<String> before = contents(old, "");
            for (int i = random.nextInt(2); i >= 0; i--) {
                done.add(reshapings.next(bench.table("t")));
                String state = bench.failure(done.getLast());
                assertThat(stop.get() ? "none" : state).isEqualTo("none");
            }
            PATHS.forEach(path -> assertThat(contents(old, path)).as(path).isEqualTo(before));
        }
        if (random.nextInt(3) == 0 && !stop.get()) {
            bench.assertIndexesAgree("t");
            bench.run("DROP INDEX IF EXISTS extra");
        }
    }

    private void assertAgrees(List<ModelWriter> writers) {
        Session session = connect();
        String shared = " FROM t WHERE id >= " + ModelWriter.FIRST_SHARED;
        assertThat(value(session, "SELECT sum(n)" + shared))
                .isEqualTo(
                        "" + writers.stream().mapToInt(ModelWriter::increments).sum());
        List<String> model = Stream.concat(
                        writers.stream().flatMap(writer -> writer.rows().stream()),
                        rows(session, "SELECT " + ModelWriter.COLUMNS + shared).stream())
                .sorted()
                .toList();
        PATHS.forEach(path -> assertThat(contents(session, path)).as(path).isEqualTo(model));
        bench.assertNoStoreLeaked();
        bench.assertIndexesAgree("t");
    }

    private static List<String> contents(Session session, String path) {
        return rows(session, "SELECT " + ModelWriter.COLUMNS + " FROM t " + path).stream()
                .sorted()
                .toList();
    }
}
