package io.thermocline.sql.spill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.type.SqlType;
import io.thermocline.swizzling.Frames;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpillTest {
    private static final List<SqlType> TEXT = List.of(SqlType.TEXT);

    private static RowTape tapeOf(Spill spill, int rows) {
        RowTape tape = new RowTape(spill, TEXT);
        for (int i = 0; i < rows; i++) {
            tape.add(new Object[] {"x".repeat(1000) + i});
        }
        return tape;
    }

    private static long takeAll(Workspace workspace) {
        long taken = 0;
        while (workspace.tryReserve(1024)) {
            taken += 1024;
        }
        return taken;
    }

    @Test
    void aFewRowsTouchNothingShared() {
        SpillRig rig = SpillRig.ample();

        assertThat(tapeOf(rig.spill, 10).size()).isEqualTo(10);
        assertThat(rig.spill.lentBytes()).isZero();
        assertThat(rig.blocksWritten()).isZero();
    }

    @Test
    void eachBorrowerLeavesSomeForTheNext() {
        SpillRig rig = new SpillRig(9 * Sizes.MIB, 1);
        Workspace first = rig.workspace();

        assertThat(takeAll(first)).isBetween(6000 * Sizes.KIB, 6200 * Sizes.KIB);
        assertThat(takeAll(rig.workspace())).isBetween(1950 * Sizes.KIB, 2100 * Sizes.KIB);
        assertThat(rig.spill.lentBytes()).isLessThan(9 * Sizes.MIB);
        first.clear();
        assertThat(takeAll(rig.workspace())).isGreaterThan(4 * Sizes.MIB);
    }

    @Test
    void workMemoryComesOutOfThePool() {
        Budget plain = Budget.of(64 * Sizes.MIB);
        Budget forSql = plain.withWorkMemory(Long.MAX_VALUE);

        assertThat(forSql.workBytes())
                .isEqualTo((long) (plain.poolFrames() - forSql.poolFrames()) * Frames.FRAME_BYTES)
                .isBetween(4 * Sizes.MIB, 5 * Sizes.MIB);
        assertThat(plain.withWorkMemory(Sizes.MIB).workBytes()).isBetween(1000 * Sizes.KIB, Sizes.MIB);
    }

    @Test
    void aDamagedBlockIsReported() {
        SpillRig rig = SpillRig.cramped();
        RowTape tape = tapeOf(rig.spill, 100);
        rig.disk.flipBit(rig.disk.filesUnder(Path.of("/db")).getFirst(), 100);

        assertThatThrownBy(() -> tape.reader().get(2))
                .isInstanceOf(DamageException.class)
                .hasMessageContaining("1.tmp");
    }

    @Test
    void closingDoesNotFailWithTheDisk() {
        SpillRig rig = SpillRig.cramped();
        RowTape tape = tapeOf(rig.spill, 100);
        rig.disk.failForeverAfter(0);
        tape.close();

        assertThat(rig.spill.lentBytes()).isZero();
        assertThat(rig.disk.openFiles()).isZero();
    }

    @Test
    void closingTheDatabaseDeletesTheFilesOfOpenStatements() {
        SpillRig rig = SpillRig.cramped();
        RowTape tape = tapeOf(rig.spill, 100);
        rig.spill.close();

        assertThat(rig.disk.filesUnder(Path.of("/db"))).isEmpty();
        tape.close();
        rig.assertNothingLeft();
    }

    @Test
    void filesOfARealDiskAreReadBackAndGoneAfterReopening(@TempDir Path directory) {
        Budget budget = Spill.withWorkMemory(Budget.of(Budget.MIN_BYTES));
        Path folder = directory.resolve("temp");
        Storage crashed = new Storage(directory, Platform.local(), budget, Sizes.GIB);
        try (Spill spill = new Spill(crashed)) {
            RowTape tape = tapeOf(spill, 1000);
            assertThat(tape.reader().get(500)).containsExactly("x".repeat(1000) + 500);
            assertThat(folder).isNotEmptyDirectory();
            crashed.abandon(new RuntimeException());

            new Storage(directory, Platform.local(), budget, Sizes.GIB).close();
            assertThat(folder).isEmptyDirectory();
        }
    }
}
