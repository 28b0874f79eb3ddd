package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DiskException;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class CrashTest {
    @Property(tries = 40, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
    void replayMatchesTheModelOverManyOpenings(@ForAll long seed) {
        Random random = new Random(seed);
        Workload workload = new Workload(seed, 8192L << random.nextInt(7));
        for (int opening = 0; opening < 8; opening++) {
            workload.open();
            workload.run(random.nextInt(150));
            switch (random.nextInt(3)) {
                case 0 -> workload.close();
                case 1 -> workload.fixture.kill(workload.log);
                default -> workload.fixture.losePower(workload.log, random.nextLong());
            }
        }
        workload.open();
        workload.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void powerLossAtAnyStepKeepsAllAcknowledgedCommits(long seed) {
        for (long step = 0; failsAt(seed, step, false); step++) {
            assertThat(step).isLessThan(1000);
        }
    }

    @Test
    void aSingleFailureAtAnyStepKeepsAllAcknowledgedCommits() {
        for (long step = 0; failsAt(3, step, true); step++) {
            assertThat(step).isLessThan(1000);
        }
    }

    @Tag("full")
    @Test
    void failuresAtAnyStepOfManyWorkloads() {
        for (long seed = 4; seed < 60; seed++) {
            for (long step = 0; failsAt(seed, step, seed % 2 == 0); step++) {
                assertThat(step).isLessThan(1000);
            }
        }
    }

    /** Returns false once the workload ends before {@code step}. */
    private static boolean failsAt(long seed, long step, boolean once) {
        for (int powerSeed = 0; powerSeed < 3; powerSeed++) {
            Workload workload = new Workload(seed, 12 * 1024);
            Fixture fixture = workload.fixture;
            if (once) {
                fixture.disk.failOnceAfter(step);
            } else {
                fixture.disk.failForeverAfter(step);
            }
            try {
                for (int opening = 0; opening < 2; opening++) {
                    workload.open();
                    workload.run(50);
                    workload.close();
                }
                assertThat(fixture.disk.hasFailed())
                        .as("a failure went unreported")
                        .isFalse();
                return false;
            } catch (DiskException e) {
                try {
                    recoverThroughMoreCrashes(workload, new Random(step * 31 + powerSeed), once);
                } catch (AssertionError | RuntimeException wrong) {
                    throw new AssertionError("seed " + seed + ", step " + step + ", power seed " + powerSeed, wrong);
                }
            }
        }
        return true;
    }

    private static void recoverThroughMoreCrashes(Workload workload, Random random, boolean keepCache) {
        Fixture fixture = workload.fixture;
        if (keepCache) {
            fixture.kill(workload.log);
        } else {
            fixture.losePower(workload.log, random.nextLong());
        }
        fixture.disk.failForeverAfter(random.nextInt(30));
        try {
            workload.open();
            workload.run(15);
        } catch (DiskException e) {
            assertThat(fixture.disk.hasFailed()).isTrue();
        }
        fixture.losePower(workload.log, random.nextLong());
        workload.open();
        workload.close();
    }

    @Test
    void tearingTheRewriteOfATailBlockSparesItsSyncedCommits() {
        for (int seed = 0; seed < 100; seed++) {
            Fixture fixture = new Fixture();
            RedoLog log = fixture.open();
            Fixture.commitEach(log, 0, 5, 100);
            Fixture.commit(log, 5, 2000);
            writeWithoutSync(fixture, log);
            fixture.losePower(log, seed * 7919L);
            assertThat(fixture.recover()).startsWith(Fixture.rows(0, 5, 100).toArray(String[]::new));
        }
    }

    @Test
    void recordsBehindATornOneNeverComeBack() {
        Fixture fixture = new Fixture();
        RedoLog log = fixture.open();
        // Records of exactly one sector, so that old and new ones line up.
        int valueBytes = Sector.PAYLOAD_BYTES - 32;
        for (int row = 0; row < 20; row++) {
            assertThat(Fixture.commit(log, row, valueBytes)).isEqualTo((row + 1L) * Sector.PAYLOAD_BYTES);
        }
        writeWithoutSync(fixture, log);
        fixture.kill(log);
        fixture.disk.flipBit(fixture.files().getLast(), FileHeader.BYTES + 7 * Sector.BYTES);

        log = fixture.open();
        Fixture.commitEach(log, 7, 8, valueBytes);
        fixture.kill(log);
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(0, 8, valueBytes));
    }

    @Test
    void aFailedSyncIsNeverRetried() {
        Fixture fixture = new Fixture();
        RedoLog log = fixture.open();
        Fixture.commitEach(log, 0, 3, 10);
        long confirmed = log.confirmedPosition();
        long end = Fixture.commit(log, 3, 10);
        fixture.disk.failOnceAfter(1);
        assertThatThrownBy(() -> log.awaitConfirmed(end)).hasMessageContaining("cannot sync");

        long steps = fixture.disk.steps();
        assertThatThrownBy(() -> log.awaitConfirmed(end))
                .isInstanceOf(DiskException.class)
                .hasMessageContaining("reopen");
        assertThatThrownBy(() -> Fixture.commit(log, 4, 10))
                .isInstanceOf(DiskException.class)
                .hasMessageContaining("reopen");
        log.awaitConfirmed(confirmed);
        fixture.scheduler.step("log-writer");
        log.close();
        assertThat(fixture.disk.steps()).isEqualTo(steps);
        assertThat(fixture.disk.openFiles()).isZero();

        // The cache still shows the fourth commit, so the opening has to make it durable.
        RedoLog reopened = fixture.open();
        assertThat(fixture.replayed).hasSize(4);
        fixture.losePower(reopened, 1);
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(0, 4, 10));
    }

    private static void writeWithoutSync(Fixture fixture, RedoLog log) {
        fixture.disk.failForeverAfter(1);
        assertThatThrownBy(() -> log.awaitConfirmed(log.endPosition())).hasMessageContaining("cannot sync");
    }
}
