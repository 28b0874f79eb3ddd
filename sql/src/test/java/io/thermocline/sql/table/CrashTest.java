package io.thermocline.sql.table;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.stateOf;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.recovery.Platform;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrashTest {
    private static final int CRASHES = 8;

    private SimulatedDisk disk = new SimulatedDisk();

    /** A second database, which never crashes, is given each transaction that counts. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aCrashKeepsEveryAcknowledgedCommitAndNoPartOfAnother(int seed) {
        Random random = new Random(seed);
        try (SqlDatabase twin = open(new SimulatedDisk());
                Session model = twin.connect()) {
            Workload.createTables(model);
            SqlDatabase database = open(disk);
            Workload.createTables(database.connect());
            for (int crash = 0; crash < CRASHES; crash++) {
                List<String> inDoubt = workUntilTheDiskFails(database.connect(), model, random);
                database = crash(database, random);
                try (Session session = database.connect()) {
                    if (!Workload.contents(session).equals(Workload.contents(model))) {
                        commit(model, inDoubt);
                    }
                    assertThat(Workload.contents(session)).as("crash %d", crash).isEqualTo(Workload.contents(model));
                    Workload.assertSound(database, session);
                }
            }
            database.close();
        }
    }

    @Test
    void aTableWithoutAKeyTakesNewRowsAfterEachCrash() {
        Random random = new Random(4);
        SqlDatabase database = open(disk);
        run(database.connect(), "CREATE TABLE t (a int)", "CREATE INDEX ON t (a)");
        for (int round = 1; round <= 4; round++) {
            Session session = database.connect();
            run(session, "INSERT INTO t SELECT generate_series(1, 200)", "DELETE FROM t WHERE a > 150");
            run(database.connect(), "BEGIN", "INSERT INTO t SELECT generate_series(1, 100)");
            if (round % 2 == 0) {
                run(session, "CHECKPOINT");
            }
            database = crash(database, random);
            assertThat(value(database.connect(), "SELECT count(*), (SELECT count(*) FROM t WHERE a = 7) FROM t"))
                    .isEqualTo(150 * round + "|" + round);
        }
        database.close();
    }

    /** Returns the transaction that was not acknowledged. */
    private List<String> workUntilTheDiskFails(Session session, Session model, Random random) {
        disk.failForeverAfter(random.nextInt(100));
        while (true) {
            List<String> statements = Workload.transaction(random);
            if (random.nextInt(20) == 0) {
                statements.add(random.nextInt(statements.size()), "CHECKPOINT");
            }
            if (!commit(session, statements)) {
                return statements;
            }
            assertThat(commit(model, statements)).isTrue();
        }
    }

    /** Goes on past a statement that breaks a key, and gives up at any other failure. */
    private static boolean commit(Session session, List<String> statements) {
        return Stream.of(List.of("BEGIN"), statements, List.of("COMMIT"))
                .flatMap(List::stream)
                .allMatch(statement -> Set.of("00000", "23503", "23505").contains(stateOf(session, statement)));
    }

    private SqlDatabase crash(SqlDatabase database, Random random) {
        disk = disk.afterPowerLoss(random);
        assertThat(stateOf(database::close)).isNotEqualTo("00000");
        return open(disk);
    }

    private static SqlDatabase open(SimulatedDisk on) {
        return SqlDatabase.open(
                Path.of("/db"),
                16 << 20,
                new Platform(
                        on,
                        path -> SimulatedControlStore.open(on, path),
                        new ManualScheduler(),
                        InstantSource.system(),
                        1));
    }
}
