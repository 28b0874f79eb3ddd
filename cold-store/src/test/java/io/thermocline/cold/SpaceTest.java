package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTest {
    private static final int SEGMENT_BYTES = 256 << 10;

    /** A few segments' slack, and the three that are growing. */
    private static final int CONSTANT_BYTES = 5 * SEGMENT_BYTES;

    private final Rig rig = new Rig(new SimulatedDisk(), new ColdStoreOptions(4 << 20, SEGMENT_BYTES));
    private final Random random = new Random(1);
    private long peakExcess = Long.MIN_VALUE;
    private long checkpoints;

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void steadyRewritesKeepTheFilesWithinTheirBound(boolean backgroundRuns) {
        long[] cold = rig.add(6000, Lifetime.LONG, 3600);
        long[] hot = rig.add(800, Lifetime.SHORT, 2200);
        rig.checkpoint();
        byte[] image = new byte[3600];
        long written = rig.store.counters().bytesWritten();

        int rewrites = cold.length;
        for (int i = 0; i < rewrites; i++) {
            rig.write(cold[random.nextInt(cold.length)], Lifetime.LONG, image);
            if (backgroundRuns) {
                rig.scheduler.step("cleaner");
                if (rig.store.wantsCheckpoint()) {
                    checkpointRewriting(hot);
                }
            }
            while (rig.store.isOverBudget()) {
                if (!rig.store.clean()) {
                    checkpointRewriting(hot);
                }
                measure();
            }
            measure();
        }

        assertThat(peakExcess).isLessThan(CONSTANT_BYTES);
        assertThat(rig.disk.bytesUnder(Rig.PAGES)).isEqualTo(rig.store.space().fileBytes());
        long coldBytes = rig.store.counters().bytesWritten() - written - checkpoints * hot.length * 2224;
        assertThat((double) coldBytes / rewrites / image.length).isLessThan(3.7);
    }

    private void checkpointRewriting(long[] hot) {
        for (long pageId : hot) {
            rig.write(pageId, Lifetime.SHORT, new byte[2200]);
        }
        rig.store.flush();
        measure();
        rig.checkpoint();
        checkpoints++;
    }

    private void measure() {
        ColdStore.Space space = rig.store.space();
        peakExcess = Math.max(peakExcess, space.fileBytes() - space.liveBytes() * 3 / 2);
    }

    @Test
    void pagesThatEveryCheckpointRewritesAreNeverCleanedAndHoldNoWriterBack() {
        List<Long> hot = new ArrayList<>(
                Arrays.stream(rig.add(2000, Lifetime.SHORT, 2000)).boxed().toList());
        for (int round = 0; round < 4; round++) {
            rig.checkpoint();
            Collections.shuffle(hot, random);
            for (long pageId : hot) {
                rig.write(pageId, Lifetime.SHORT, new byte[2000]);
                rig.scheduler.settle();
                assertThat(rig.store.isOverBudget()).isFalse();
            }
        }
        rig.checkpoint();

        assertThat(rig.store.counters().cleanerReads()).isZero();
        assertThat(rig.store.space().fileBytes()).isLessThan(2000 * 2200 + SEGMENT_BYTES);
    }

    @Test
    void spaceComesBackAfterAMassFree() {
        long[] pages = rig.add(4000, Lifetime.LONG, 4000);
        rig.checkpoint();
        IntStream.range(0, pages.length).filter(i -> i % 10 != 0).forEach(i -> rig.store.free(pages[i], 2));

        rig.scheduler.settle();
        assertThat(rig.store.wantsCheckpoint()).isTrue();
        rig.checkpoint();
        rig.obeyBudget();
        assertThat(rig.disk.bytesUnder(Rig.PAGES)).isLessThan(400 * 4032 * 3 / 2 + CONSTANT_BYTES);

        IntStream.range(0, pages.length / 10).forEach(i -> rig.store.free(pages[10 * i], rig.epoch()));
        rig.checkpoint();
        assertThat(rig.store.space()).isEqualTo(new ColdStore.Space(0, 0, 0));
        assertThat(rig.segmentFiles()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 60, 2030, 3500, 3820})
    void cleaningEndsHoweverBadlyThePagesPack(int length) {
        try (Rig small = new Rig()) {
            long[] pages = small.add(300, Lifetime.LONG, length);
            for (int i = 0; i < 600; i++) {
                small.write(pages[random.nextInt(pages.length)], Lifetime.LONG, new byte[length]);
                small.store.flush();
                small.obeyBudget();
            }
            small.scheduler.settle();
            small.checkpoint();

            ColdStore.Space space = small.store.space();
            assertThat(space.fileBytes()).isLessThan(space.liveBytes() * 3 / 2 + 5 * Rig.SEGMENT_BYTES);
        }
    }

    @Test
    void garbageAmongShortLivedPagesIsNotMadeUpForByCleaningFullSegments() {
        long[] cold = rig.add(3000, Lifetime.LONG, 4000);
        long[] hot = rig.add(3000, Lifetime.SHORT, 4000);
        IntStream.range(0, 3).forEach(_ -> rig.checkpoint());
        long written = rig.store.counters().bytesWritten();
        IntStream.range(0, hot.length).filter(i -> i % 10 < 7).forEach(i -> rig.store.free(hot[i], 4));
        IntStream.range(0, cold.length).filter(i -> i % 7 == 0).forEach(i -> rig.store.free(cold[i], 4));
        rig.scheduler.settle();
        assertThat(rig.store.counters().bytesWritten() - written).isBetween(1L, 900L * 4096);
    }
}
