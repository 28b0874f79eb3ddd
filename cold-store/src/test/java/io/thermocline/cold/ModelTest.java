package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SimulatedDisk;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ModelTest {
    @Property(tries = 6, seed = "1")
    void fewLargePagesMatchTheModelThroughCleaningAndRestarts(@ForAll long seed) {
        Workload workload = run(seed, PageStore.MAX_IMAGE_BYTES, 100, 300);

        assertThat(workload.rig().store.counters().cleanerReads()).isPositive();
    }

    @Property(tries = 1, seed = "2")
    void manySmallPagesMatchTheModelWhileTheDirectorySpills(@ForAll long seed) {
        Workload workload = run(seed, 100, Rig.MANY_PAGES, 2500);

        assertThat(workload.rig().disk.exists(Rig.PAGES.resolve("directory.scratch")))
                .isTrue();
    }

    @Property(tries = 30, seed = "3")
    @net.jqwik.api.Tag("full")
    void pagesOfMiddlingSizeMatchTheModelWhileBothHappen(@ForAll long seed) {
        Workload workload = run(seed, 400, Rig.MANY_PAGES, 6000);

        assertThat(workload.rig().store.counters().cleanerReads()).isPositive();
    }

    private static Workload run(long seed, int maxLength, int pages, int stepsPerPhase) {
        Random random = new Random(seed);
        Workload workload = new Workload(seed, maxLength);
        workload.open(new SimulatedDisk());
        for (int i = 0; i < pages; i++) {
            workload.add(1);
        }
        for (int round = 1; round <= 8; round++) {
            steps(workload, random.nextInt(stepsPerPhase));
            workload.beginNextEpoch();
            steps(workload, stepsPerPhase);
            workload.publish();
            if (round == 2 || round == 5) {
                steps(workload, random.nextInt(stepsPerPhase));
                restart(workload, random);
            }
        }
        workload.verify();
        workload.rig().close();
        assertThat(workload.rig().disk.openFiles()).isZero();
        return workload;
    }

    private static void steps(Workload workload, int count) {
        for (int i = 0; i < count; i++) {
            workload.step();
        }
    }

    private static void restart(Workload workload, Random random) {
        Rig rig = workload.rig();
        rig.close();
        workload.open(random.nextBoolean() ? rig.disk : rig.disk.afterPowerLoss(random));
    }
}
