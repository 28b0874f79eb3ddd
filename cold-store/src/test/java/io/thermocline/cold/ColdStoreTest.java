package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ColdStoreTest {
    private Rig rig = new Rig();

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void aPageCostsOneReadAndANearlyFullOneASingleBlock() {
        Map<Long, Integer> lengths = new HashMap<>();
        for (int length : new int[] {0, 3000, 4072, 17, 3900, 2000, 2000, 4000}) {
            lengths.put(rig.add(1, Lifetime.LONG, length)[0], length);
        }
        rig.store.flush();

        lengths.forEach((pageId, length) -> {
            long steps = rig.disk.steps();
            long bytes = rig.store.counters().bytesRead();
            assertThat(rig.read(pageId)).isEqualTo(Rig.image(pageId, 0, length));
            assertThat(rig.disk.steps() - steps).isEqualTo(1);
            assertThat(rig.store.counters().bytesRead() - bytes).isLessThanOrEqualTo(length >= 3900 ? 4096 : 8192);
        });
        assertThat(rig.store.counters().pageReads()).isEqualTo(lengths.size());
    }

    @Test
    void stagingDoesNoIoAndIsRefusedOnceBothBatchesAreFull() {
        long steps = rig.disk.steps();
        byte[] image = new byte[4000];
        while (!rig.store.isFull()) {
            assertThat(rig.store.tryStage(rig.store.allocate(1), 1, Lifetime.LONG, image, 4000))
                    .isTrue();
        }

        assertThat(rig.store.tryStage(rig.store.allocate(1), 1, Lifetime.LONG, image, 1))
                .isFalse();
        assertThat(rig.disk.steps()).isEqualTo(steps);
        rig.scheduler.step("page-writer");
        assertThat(rig.store.isFull()).isFalse();
    }

    @Test
    void openingReadsNoSegmentAndAppendsToNoOldOne() {
        rig.add(1, Lifetime.LONG, 100);
        rig.checkpoint();
        Path old = rig.segmentFiles().getFirst();
        rig.add(1, Lifetime.SHORT, 100);
        rig.store.flush();
        rig.disk.observe((_, path) -> assertThat(path).isNotEqualTo(old));

        rig = rig.reopen();
        assertThat(rig.segmentFiles()).containsExactly(old);
        rig.add(1, Lifetime.LONG, 100);
        rig.checkpoint();
        assertThat(rig.segmentFiles()).hasSize(2);
    }

    @Test
    void pagesThatAreNeverStagedLeaveNothingBehind() {
        rig.store.allocate(5);
        long steps = rig.disk.steps();
        for (int i = 0; i < 100_000; i++) {
            long pageId = rig.store.allocate(5);
            assertThat(pageId).isEqualTo(PageId.of(5, 2));
            rig.store.free(pageId, 1 + i / 50_000);
        }
        rig.store.flush();
        assertThat(rig.disk.steps()).isEqualTo(steps);

        rig.checkpoint();
        rig = rig.reopen();
        assertThat(rig.disk.list(Rig.PAGES)).isEmpty();
        assertThat(rig.store.allocate(5)).isEqualTo(PageId.of(5, 1));
    }

    @Test
    void freeNumbersAreFoundAgainAfterARestart() {
        long[] pages = rig.add(Rig.MANY_PAGES, Lifetime.LONG, 8);
        Set<Long> freed = new HashSet<>();
        for (int i = 0; i < pages.length; i += 3) {
            rig.store.free(pages[i], 1);
            freed.add(pages[i]);
        }
        rig.checkpoint();
        rig = rig.reopen();

        assertThat(Arrays.stream(rig.add(freed.size(), Lifetime.LONG, 8)).allMatch(freed::remove))
                .isTrue();
    }

    @Test
    void crashesLeakNoNumbers() {
        Workload workload = new Workload(3, 50);
        workload.open(new SimulatedDisk());
        for (int round = 0; round < 20; round++) {
            IntStream.range(0, 10).forEach(_ -> workload.add(1));
            workload.beginNextEpoch();
            IntStream.range(0, 300).forEach(_ -> workload.add(1));
            workload.publish();
            workload.rig().close();
            workload.open(workload.rig().disk.afterPowerLoss(new Random(round)));
        }
        workload.rig().close();

        assertThat(workload.highestNumber()).isEqualTo(20 * 10 + 300);
    }

    @Test
    void aNumberReusedInTheNextEpochKeepsItsOldImageInTheCheckpoint() {
        long pageId = rig.add(1, Lifetime.LONG, 500)[0];
        rig.store.free(pageId, 2);
        assertThat(rig.store.allocate(1)).isEqualTo(pageId);
        Rig.stage(rig.store, pageId, 2, Lifetime.SHORT, new byte[9]);
        rig.checkpoint();

        assertThat(rig.read(pageId)).hasSize(9);
        rig = rig.reopen();
        assertThat(rig.read(pageId)).isEqualTo(Rig.image(pageId, 0, 500));
    }

    @Test
    void openFilesAreBounded() {
        List<Long> pages = new ArrayList<>();
        for (int space = 0; space < SegmentFiles.MAX_OPEN + 50; space++) {
            pages.add(rig.store.allocate(space));
            rig.write(pages.getLast(), Lifetime.LONG, Rig.image(pages.getLast(), 0, 10));
        }
        rig.checkpoint();
        rig = rig.reopen();

        pages.forEach(pageId -> assertThat(rig.read(pageId)).isEqualTo(Rig.image(pageId, 0, 10)));
        assertThat(rig.disk.openFiles()).isEqualTo(SegmentFiles.MAX_OPEN);
    }

    @Test
    void theDirectoryOf400000PagesFitsBesideTheBuffers() {
        var plan = MemoryPlan.of(new ColdStoreOptions(6_400_000, 8 << 20));

        assertThat(plan.frames() * Chunk.ENTRIES).isGreaterThan(440_000);
        assertThat(MemoryPlan.of(new ColdStoreOptions(1L << 40, 8 << 20)).bufferBytes())
                .isEqualTo(1 << 20);
    }

    @Test
    void misuseIsCaught() {
        long pageId = rig.add(1, Lifetime.LONG, 1)[0];

        assertThatThrownBy(() -> rig.write(pageId, Lifetime.LONG, new byte[4073]))
                .hasMessageContaining("4073 bytes");
        assertThatThrownBy(() -> rig.store.free(pageId, 3)).hasMessageContaining("epoch 3");
        assertThatThrownBy(() -> rig.store.publish(2, new byte[0])).hasMessageContaining("cannot follow 0");
        assertThatThrownBy(() -> new ColdStoreOptions(1000, 1 << 20)).hasMessageContaining("needs 256 KiB");
        rig.store.free(pageId, 1);
        assertThatThrownBy(() -> rig.store.free(pageId, 1)).hasMessageContaining("1:1 is not allocated");
        assertThatThrownBy(() -> rig.read(pageId)).hasMessageContaining("1:1 is not in the page directory");
        rig.close();
        assertThatThrownBy(() -> rig.read(pageId)).hasMessageContaining("closed");
        assertThatThrownBy(rig.store::flush).hasMessageContaining("closed");
        assertThatThrownBy(rig::checkpoint).hasMessageContaining("closed");
    }
}
