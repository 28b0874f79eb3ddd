package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import io.thermocline.io.DiskException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
    private static final Path FIRST_SEGMENT = Rig.PAGES.resolve("1/0000000001.seg");
    private static final int LENGTH = PageStore.MAX_IMAGE_BYTES;

    private Rig rig = new Rig();
    private final long[] pages = rig.add(200, Lifetime.LONG, LENGTH);

    @BeforeEach
    void restart() {
        rig.checkpoint();
        rig = rig.reopen();
    }

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 5, 6, 8, 16, 24, 4095})
    void aFlippedBitInAPageNamesFileAndPosition(int offset) {
        rig.disk.flipBit(FIRST_SEGMENT, 8192 + offset);

        assertDamage(() -> rig.read(pages[1]), FIRST_SEGMENT + " is damaged at byte 8192: page 1:2");
        assertThat(rig.read(pages[0])).isEqualTo(Rig.image(pages[0], 0, LENGTH));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 8, 12, 16, 32, 36})
    void aFlippedBitInASegmentHeaderIsFound(int position) {
        rig.disk.flipBit(FIRST_SEGMENT, position);

        assertDamage(() -> rig.read(pages[0]), FIRST_SEGMENT + " is damaged at byte");
        assertThat(rig.disk.openFiles()).isZero();
    }

    @Test
    void aMissingSegmentFailsOnlyItsOwnPages() {
        rig.disk.delete(FIRST_SEGMENT);
        rig = rig.reopen();

        assertDamage(() -> rig.read(pages[0]), FIRST_SEGMENT + " is damaged at byte 4096: the file is missing");
        assertThat(rig.read(pages[199])).isEqualTo(Rig.image(pages[199], 0, LENGTH));
    }

    @Test
    void aSegmentUnderAnotherNameIsFound() {
        rig.disk.rename(FIRST_SEGMENT.resolveSibling("0000000002.seg"), FIRST_SEGMENT);

        assertDamage(() -> rig.read(pages[0]), "it is segment 2 of space 1");
    }

    @Test
    void anIntactPageInTheWrongPlaceIsFound() {
        rig.disk.copyBlock(FIRST_SEGMENT, 8192, FIRST_SEGMENT, 4096);

        assertDamage(() -> rig.read(pages[0]), "at byte 4096: page 1:1 fails its checksum");
    }

    @Test
    void anOlderImageOfThePageInPlaceOfTheNewestIsFound() {
        rig.write(pages[0], Lifetime.LONG, Rig.image(pages[0], 1, LENGTH));
        rig.checkpoint();
        Path newest = rig.segmentFiles().getLast();
        rig.disk.copyBlock(FIRST_SEGMENT, 4096, newest, 4096);

        assertDamage(() -> rig.read(pages[0]), newest + " is damaged at byte 4096");
    }

    @Test
    void theCleanerGivesUpOnASegmentThatCannotBeReadAndGoesOn() {
        freeAllButEveryEighth();
        rig.disk.observe((action, path) -> {
            if (action.equals("read") && path.equals(FIRST_SEGMENT)) {
                throw new DiskException(SqlState.IO_ERROR, "bad sector", null);
            }
        });
        for (int attempt = 0; attempt < 3; attempt++) {
            assertThatThrownBy(rig.scheduler::settle).hasMessage("bad sector");
        }
        rig.scheduler.settle();
        rig.checkpoint();
        assertThat(rig.store.space().fileBytes()).isLessThan(8 * Rig.SEGMENT_BYTES);
    }

    @Test
    void theCleanerStepsOverDamageToADeadPage() {
        rig.disk.flipBit(FIRST_SEGMENT, 8192 + 5);
        freeAllButEveryEighth();
        rig.scheduler.settle();
        rig.checkpoint();

        assertThat(rig.disk.exists(FIRST_SEGMENT)).isFalse();
        assertThat(rig.read(pages[8])).isEqualTo(Rig.image(pages[8], 0, LENGTH));
    }

    @Test
    void theCleanerReportsADamagedLivePageOnceAndGoesOn() {
        rig.disk.flipBit(FIRST_SEGMENT, 4096 + 100);
        freeAllButEveryEighth();

        assertDamage(rig.scheduler::settle, FIRST_SEGMENT + " is damaged at byte 4096");
        rig.scheduler.settle();
        rig.checkpoint();
        rig.obeyBudget();
        rig.checkpoint();
        assertThat(rig.store.space().fileBytes()).isLessThan(8 * Rig.SEGMENT_BYTES);
        assertDamage(() -> rig.read(pages[0]), FIRST_SEGMENT + " is damaged at byte 4096");
        assertThat(rig.read(pages[8])).isEqualTo(Rig.image(pages[8], 0, LENGTH));
    }

    @Test
    void aLostControlStoreIsNotTakenForAnEmptyOne() {
        List<Path> segments = rig.segmentFiles();
        rig.disk.filesUnder(Rig.CONTROL).forEach(rig.disk::delete);

        assertDamage(rig::reopen, "is empty, although");
        assertThat(rig.segmentFiles()).isEqualTo(segments);
    }

    @Test
    void theControlStoreOfAnotherDatabaseIsRefused() {
        var control = SimulatedControlStore.open(rig.disk, Rig.CONTROL);

        assertDamage(
                () -> ColdStore.open(rig.disk, Rig.PAGES, control, new UUID(1, 2), Rig.SMALLEST, rig.scheduler),
                "belongs to database " + Rig.DATABASE);
    }

    @Test
    void aNewerFormatIsRefused() {
        var control = SimulatedControlStore.open(rig.disk, Rig.CONTROL);
        control.commit(changes -> changes.put(ControlKey.ROOT, new byte[] {2, 0, 0, 0}));

        assertThatThrownBy(rig::reopen).isInstanceOf(RefusedException.class).hasMessageContaining("format version 2");
    }

    private void freeAllButEveryEighth() {
        IntStream.range(0, pages.length).filter(i -> i % 8 != 0).forEach(i -> rig.store.free(pages[i], rig.epoch()));
        rig.store.flush();
    }

    private static void assertDamage(Runnable action, String message) {
        assertThatThrownBy(action::run).isInstanceOf(DamageException.class).hasMessageContaining(message);
    }
}
