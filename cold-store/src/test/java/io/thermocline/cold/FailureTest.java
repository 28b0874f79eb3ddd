package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DiskException;
import io.thermocline.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Fails step 1 of a workload, then step 2, until none is left. */
class FailureTest {
    @Test
    void powerLossAtAnyStepLeavesAWholeCheckpoint() {
        assertThat(everyStep(step -> crashAt(step, false))).isGreaterThan(150);
    }

    @Test
    void oneFailedStepLosesNothing() {
        assertThat(everyStep(step -> failAt(step, false))).isGreaterThan(150);
    }

    @Test
    @Tag("full")
    void theSameHoldsWhileTheDirectorySpills() {
        assertThat(everyStep(step -> crashAt(step, true))).isGreaterThan(500);
        assertThat(everyStep(step -> failAt(step, true))).isGreaterThan(500);
    }

    @Test
    void aFailedSyncStopsCheckpointsUntilReopening() {
        Rig rig = new Rig();
        long[] pages = rig.add(3, Lifetime.LONG, 1000);
        rig.store.flush();
        rig.disk.failOnceAfter(0);

        assertThatThrownBy(rig::checkpoint).hasMessageContaining("cannot sync");
        assertThatThrownBy(rig::checkpoint).isInstanceOf(DiskException.class).hasMessageContaining("reopened");
        assertThat(rig.read(pages[0])).isEqualTo(Rig.image(pages[0], 0, 1000));
        try (Rig reopened = rig.reopen()) {
            reopened.checkpoint();
            assertThat(reopened.store.checkpointNumber()).isEqualTo(1);
        }
    }

    /** Returns the number of steps. */
    private static int everyStep(IntPredicate hitsFailure) {
        for (int step = 0; ; step++) {
            try {
                if (!hitsFailure.test(step)) {
                    return step;
                }
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("with a failure after step " + step, e);
            }
        }
    }

    private static boolean crashAt(int step, boolean spilling) {
        SimulatedDisk disk = new SimulatedDisk();
        Workload workload = new Workload(1, spilling ? 300 : PageStore.MAX_IMAGE_BYTES);
        disk.failForeverAfter(step);
        try {
            script(workload, disk, spilling, Runnable::run);
        } catch (DiskException e) {
            assertThat(disk.hasFailed()).isTrue();
        }
        return recover(workload, disk, step);
    }

    private static boolean failAt(int step, boolean spilling) {
        SimulatedDisk disk = new SimulatedDisk();
        Workload workload = new Workload(1, spilling ? 300 : PageStore.MAX_IMAGE_BYTES);
        disk.failOnceAfter(step);
        try {
            script(workload, disk, spilling, action -> {
                try {
                    action.run();
                } catch (DiskException e) {
                    action.run();
                }
            });
        } catch (DiskException e) {
            assertThat(e).hasMessageContaining("until the database is reopened: cannot sync");
        }
        return recover(workload, disk, step);
    }

    private static boolean recover(Workload workload, SimulatedDisk disk, int step) {
        boolean failed = disk.hasFailed();
        if (workload.rig() != null) {
            workload.rig().close();
        }
        assertThat(disk.openFiles()).isZero();
        workload.open(disk.afterPowerLoss(new Random(step)));
        try (Rig rig = workload.rig()) {
            assertThat(rig.segmentFiles().stream()
                            .mapToLong(rig.disk::bytesUnder)
                            .sum())
                    .isEqualTo(rig.store.space().fileBytes());
        }
        return failed;
    }

    private static void script(Workload workload, SimulatedDisk disk, boolean spilling, Consumer<Runnable> run) {
        run.accept(() -> workload.open(disk));
        List<Long> skipped = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            for (int page = 0; page < (spilling ? 40 : 1); page++) {
                run.accept(() -> workload.add(1));
            }
            if (spilling) {
                skipped.addAll(workload.skipChunk());
            }
        }
        skipped.forEach(pageId -> workload.rig().store.free(pageId, 1));
        for (int round = 0; round < 3; round++) {
            int nextEpochSteps = spilling && round == 1 ? 2400 : 50;
            for (int i = 0; i < 60 + nextEpochSteps; i++) {
                if (i == 60) {
                    workload.beginNextEpoch();
                }
                run.accept(workload::step);
            }
            run.accept(workload.rig().scheduler::settle);
            run.accept(workload::publish);
        }
        assertThat(workload.rig().store.counters().cleanerReads()).isPositive();
    }
}
