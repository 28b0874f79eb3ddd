package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.DiskException;
import io.thermocline.io.SimulatedDisk;
import java.nio.ByteBuffer;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fails I/O step 1 of a small workload, then step 2, until none is left. */
class CrashTest {
    private static final int TRANSACTIONS = 36;

    /** One of the few that get as far as promoting a row in so short a run. */
    private static final long BUSY_SEED = 26;

    /** One run of the workload, from the creation of the database to its close. */
    private static final class Run {
        final Machine machine = new Machine();
        final Random random;
        final RandomClient client;
        Database database;

        Run(long seed) {
            machine.frames = 40;
            random = new Random(seed);
            client = new RandomClient(random, 0, 1, this::inBackground);
        }

        private void inBackground() {
            int choice = random.nextInt(100);
            try {
                if (choice == 0) {
                    database.checkpoint();
                } else if (choice < 20) {
                    machine.scheduler.stepAny(random);
                }
            } catch (DiskException | ThermoclineException e) {
                assertThat(machine.disk.hasFailed()).as("unprovoked: %s", e).isTrue();
            }
        }

        /** Returns whether the injected failure happened. */
        boolean work(int transactions) {
            try {
                database = machine.open();
                Table table = Rows.hybridTable(database, "t");
                for (int i = 0; i < transactions; i++) {
                    client.transact(database, table);
                }
            } catch (ThermoclineException e) {
                assertThat(e.sqlState()).as("%s", e).isEqualTo("58030");
            }
            return machine.disk.hasFailed();
        }

        void close() {
            try {
                if (database != null) {
                    database.close();
                }
            } catch (ThermoclineException e) {
                assertThat(e.sqlState()).as("%s", e).isEqualTo("58030");
            }
            database = null;
        }

        void cutPower(long seed) {
            SimulatedDisk survivor = machine.disk.afterPowerLoss(new Random(seed));
            close();
            machine.disk = survivor;
        }

        void assertEveryAcknowledgedCommitIsWhole(String when) {
            try (Database reopened = machine.open()) {
                Table table = Rows.hybridTable(reopened, "t");
                NavigableMap<Long, ByteBuffer> rows = Rows.all(reopened, table);
                assertThat(rows.equals(client.committed) || rows.equals(client.committing))
                        .as(when)
                        .isTrue();

                try (Transaction transaction = reopened.begin()) {
                    rows.keySet().forEach(key -> transaction.delete(table, Keys.of(key)));
                    transaction.commit();
                }
                machine.scheduler.settle();
                long leaked = reopened.tablespaces().stream()
                        .mapToLong(Tablespace::usedBytes)
                        .sum();
                assertThat(leaked + reopened.statistics().undoBytes())
                        .as("bytes leaked " + when)
                        .isZero();
            } catch (ThermoclineException e) {
                throw new AssertionError(when, e);
            }
        }
    }

    @Test
    void theWorkloadReachesEveryKindOfBackgroundWork() {
        Run run = new Run(BUSY_SEED);
        run.work(TRANSACTIONS);
        Rows.assertEverythingHappened(run.database.statistics());
        run.close();
    }

    @ParameterizedTest
    @ValueSource(longs = BUSY_SEED)
    void powerLossAtAnyStepKeepsEveryAcknowledgedCommitWhole(long seed) {
        int step = 0;
        for (boolean failed = true; failed; step++) {
            Run run = new Run(seed);
            run.machine.disk.failForeverAfter(step);
            run.work(TRANSACTIONS);
            run.close();
            failed = run.machine.disk.hasFailed();
            run.cutPower(step);
            run.assertEveryAcknowledgedCommitIsWhole("after power loss at step " + step + " of seed " + seed);
        }
        assertThat(step).isGreaterThan(200);
    }

    @ParameterizedTest
    @ValueSource(longs = BUSY_SEED)
    void oneFailedOperationAtAnyStepLosesNothing(long seed) {
        for (int step = 0; ; step++) {
            Run run = new Run(seed);
            run.machine.disk.failOnceAfter(step);
            boolean failed = run.work(TRANSACTIONS);
            run.close();
            run.machine.disk.heal();
            if (step % 2 == 0) {
                run.cutPower(step);
            }
            run.assertEveryAcknowledgedCommitIsWhole("after a failure at step " + step + " of seed " + seed);
            if (!failed) {
                assertThat(step).isGreaterThan(200);
                return;
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = 3)
    void powerLossAtAnyStepOfRecoveryOnlyStartsItAgain(long seed) {
        for (int step = 0; ; step++) {
            Run run = new Run(seed);
            run.work(TRANSACTIONS);
            Transaction open = run.database.begin();
            LongStream.range(0, 200)
                    .forEach(key -> open.put(run.database.table("t"), Keys.of(20 * key - 2000), Rows.value(key, 900)));
            run.database.checkpoint();
            run.cutPower(seed);

            run.machine.disk.failForeverAfter(step);
            run.work(0);
            run.close();
            boolean failed = run.machine.disk.hasFailed();
            run.cutPower(step);
            run.assertEveryAcknowledgedCommitIsWhole("after power loss at step " + step + " of recovery, seed " + seed);
            if (!failed) {
                assertThat(step).isGreaterThan(30);
                return;
            }
        }
    }

    @Tag("full")
    @ParameterizedTest
    @ValueSource(longs = {4, 5, 6, 7})
    void otherWorkloadsSurviveTheSame(long seed) {
        powerLossAtAnyStepKeepsEveryAcknowledgedCommitWhole(seed);
        oneFailedOperationAtAnyStepLosesNothing(seed);
        powerLossAtAnyStepOfRecoveryOnlyStartsItAgain(seed);
    }

    @Test
    void withoutSyncACrashLosesOnlyTheLatestCommits() {
        Machine machine = new Machine();
        machine.options = machine.options.withDurability(Durability.ASYNC);
        Random random = new Random(1);
        for (int round = 0; round < 10; round++) {
            Database database = machine.open();
            Table table = Rows.hybridTable(database, "t" + round);
            LongStream.range(0, 500).forEach(key -> table.put(Keys.of(key), Rows.value(key, 200)));
            machine.scheduler.settle();
            LongStream.range(500, 3000).forEach(key -> table.put(Keys.of(key), Rows.value(key, 200)));
            machine.crash(database, random);
            try (Database reopened = machine.open()) {
                NavigableMap<Long, ByteBuffer> rows = Rows.all(reopened, reopened.table("t" + round));
                assertThat(rows)
                        .hasSizeGreaterThanOrEqualTo(500)
                        .hasSize(rows.lastKey().intValue() + 1);
            }
        }
    }
}
