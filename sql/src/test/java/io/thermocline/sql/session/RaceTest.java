package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.rows;
import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Interleavings in which a key changes hands, or a transaction is ended from outside. */
class RaceTest extends TwoSessions {
    @BeforeEach
    void fill() {
        run(
                one,
                "CREATE TABLE t (id int PRIMARY KEY, u int UNIQUE, v int)",
                "INSERT INTO t VALUES (1, 1, 10), (2, 2, 20)");
        // Ends a statement that would go round for ever.
        two.set("statement_timeout", "5s");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "id; DELETE FROM t WHERE id = 1", "u; DELETE FROM t WHERE id = 1",
                "id; UPDATE t SET id = 7, u = 7 WHERE id = 1", "u; UPDATE t SET id = 7, u = 7 WHERE id = 1"
            })
    void anUpsertUpdatesTheRowThatTookTheKeyWhileItWaited(String arbiter, String freeing) {
        run(one, "BEGIN", freeing, "INSERT INTO t VALUES (1, 1, 50)");
        CompletableFuture<String> upsert = blocked(() -> value(
                two,
                "INSERT INTO t VALUES (1, 1, 0) ON CONFLICT (" + arbiter + ") DO UPDATE SET v = t.v + 1 RETURNING v"));
        one.commit();
        assertThat(upsert.join()).isEqualTo("51");
    }

    @Test
    void aSnapshotDoesNotYieldToAUniqueValueThatItCannotSee() {
        run(two, "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT 1");
        run(one, "UPDATE t SET u = 5 WHERE id = 1");
        assertThat(stateOf(two, "INSERT INTO t VALUES (3, 2, 0) ON CONFLICT DO NOTHING"))
                .isEqualTo("00000");
        assertThat(stateOf(two, "INSERT INTO t VALUES (3, 5, 0) ON CONFLICT DO NOTHING"))
                .isEqualTo("40001");
    }

    @Test
    void aChainKeepsTheLevelOfATransactionThatWasAborted() {
        run(two, "BEGIN ISOLATION LEVEL SERIALIZABLE", "SET LOCAL application_name = 'first'", "SELECT 1");
        run(one, "UPDATE t SET v = 0");
        assertThat(stateOf(two, "UPDATE t SET v = 1")).isEqualTo("40001");
        run(two, "ROLLBACK AND CHAIN");
        assertThat(value(two, "SHOW transaction_isolation")).isEqualTo("serializable");
        assertThat(value(two, "SHOW application_name")).isEmpty();
        run(two, "ROLLBACK");
        assertThat(value(two, "SHOW transaction_isolation")).isEqualTo("read committed");
    }

    @Test
    void closingASessionEndsItsWaitAndFreesItsRows() {
        run(one, "BEGIN", "DELETE FROM t WHERE id = 1");
        run(two, "BEGIN", "DELETE FROM t WHERE id = 2");
        CompletableFuture<String> waiting = blocked(() -> stateOf(two, "DELETE FROM t WHERE id = 1"));
        two.close();
        assertThat(waiting.join()).isEqualTo("57014");
        assertThat(rows(one, "SELECT id FROM t FOR UPDATE NOWAIT")).containsExactly("2");
    }

    @Test
    void closingTheDatabaseEndsAWait() {
        run(one, "BEGIN", "DELETE FROM t");
        CompletableFuture<String> waiting = blocked(() -> stateOf(two, "DELETE FROM t"));
        database.close();
        assertThat(waiting.join()).isEqualTo("57014");
    }

    @Test
    void anInterruptUndoesOnlyTheStatementThatWaits() {
        run(one, "BEGIN", "DELETE FROM t WHERE id = 2");
        run(two, "BEGIN", "INSERT INTO t VALUES (3, 3, 30)");
        AtomicReference<Thread> thread = new AtomicReference<>();
        CompletableFuture<List<String>> waiting = blocked(() -> {
            thread.set(Thread.currentThread());
            return List.of(stateOf(two, "UPDATE t SET v = 0"), stateOf(two::commit));
        });
        requireNonNull(thread.get()).interrupt();
        assertThat(waiting.join()).containsExactly("57014", "00000");
        one.rollback();
        assertThat(rows(one, "SELECT v FROM t ORDER BY id")).containsExactly("10", "20", "30");
    }
}
