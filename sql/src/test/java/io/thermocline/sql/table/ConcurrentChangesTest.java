package io.thermocline.sql.table;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.transaction.IsolationLevel;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConcurrentChangesTest {
    private static final int WORKERS = 4;
    private static final int TRANSACTIONS = Integer.getInteger("transactions", 120);
    private static final Set<String> EXPECTED = Set.of("23503", "23505", "25P02", "40001", "40P01");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "READ_COMMITTED",
                "REPEATABLE_READ",
                "SERIALIZABLE",
                "READ_COMMITTED REPEATABLE_READ SERIALIZABLE"
            })
    void keysAndIndexesStaySoundThroughConflictsCancelsAndIndexBuilds(String levels, @TempDir Path directory) {
        List<IsolationLevel> mix = Pattern.compile(" ")
                .splitAsStream(levels)
                .map(IsolationLevel::valueOf)
                .toList();
        try (ExecutorService threads = Executors.newCachedThreadPool();
                SqlDatabase database = SqlDatabase.open(directory, Sql.MEMORY_BYTES);
                Session observer = Sql.connect(database)) {
            Workload.createTables(observer);
            List<Session> sessions =
                    Stream.generate(() -> Sql.connect(database)).limit(WORKERS).toList();
            List<CompletableFuture<Integer>> workers = IntStream.range(0, WORKERS)
                    .mapToObj(seed -> CompletableFuture.supplyAsync(
                            () -> work(sessions.get(seed), mix.get(seed % mix.size()), seed), threads))
                    .toList();
            for (int round = 0; !workers.stream().allMatch(CompletableFuture::isDone); round++) {
                Workload.assertSound(database, observer);
                sessions.get(round % WORKERS).cancel();
                if (round % 8 == 0) {
                    attempt(
                            observer,
                            round % 16 == 0
                                    ? "CREATE INDEX IF NOT EXISTS extra ON note (c)"
                                    : "DROP INDEX IF EXISTS extra");
                }
            }
            assertThat(workers.stream().mapToInt(CompletableFuture::join).sum())
                    .as("commits")
                    .isPositive();
            Workload.assertSound(database, observer);
            run(observer, "BEGIN");
            assertThat(stateOf(observer, "LOCK parent, child, note NOWAIT"))
                    .as("no lock is left")
                    .isEqualTo("00000");
        }
    }

    /** Returns how many transactions committed. */
    private static int work(Session session, IsolationLevel level, int seed) {
        Random random = new Random(seed);
        int commits = 0;
        try (session) {
            session.setIsolation(level);
            session.setAutoCommit(false);
            // Ends a statement that would wait, or go round, for ever.
            session.set("statement_timeout", "30s");
            for (int i = 0; i < TRANSACTIONS; i++) {
                Workload.transaction(random).forEach(statement -> attempt(session, statement));
                if (random.nextInt(8) == 0) {
                    session.rollback();
                } else if (stateOf(session::commit).equals("00000")) {
                    commits++;
                }
            }
        }
        return commits;
    }

    private static void attempt(Session session, String statement) {
        try {
            run(session, statement);
        } catch (SqlException e) {
            if (!EXPECTED.contains(e.state().code())
                    && !String.valueOf(e.getMessage()).endsWith("user request")) {
                throw new AssertionError(statement, e);
            }
        }
    }
}
