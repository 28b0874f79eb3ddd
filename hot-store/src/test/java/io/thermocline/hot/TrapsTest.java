package io.thermocline.hot;

import static io.thermocline.hot.Rig.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.Intent;
import io.thermocline.buffer.Residency;
import io.thermocline.io.DamageException;
import io.thermocline.swizzling.Swip;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Forces the interleavings in which a row that moves between two trees is most easily lost. */
class TrapsTest {
    private static final int FRAMES = 64;

    private final Rig rig = new Rig(FRAMES);
    private final RowAccess other = new RowAccess(rig.pool);

    enum Meanwhile {
        UPDATED,
        UPDATED_AND_DEMOTED,
        REMOVED
    }

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @EnumSource
    void aLatePromotionOfAStaleCopyIsDropped(Meanwhile meanwhile) {
        rig.loadCold(100);
        RowAccess reader = rig.access;
        assertThat(rig.store.hot.find(reader.upper, key(5), Intent.READ, reader.row))
                .isFalse();
        assertThat(rig.store.cold.find(reader.cold, key(5), Intent.READ, reader.row))
                .isTrue();

        rig.put(other, 5, 1);
        if (meanwhile == Meanwhile.UPDATED_AND_DEMOTED) {
            rig.store.demote(other, key(5));
        } else if (meanwhile == Meanwhile.REMOVED) {
            rig.remove(other, 5);
        }
        rig.tier.promoter.offer(rig.store, reader, key(5), HeatSketch.MAX_HEAT);

        assertThat(rig.tier.promotions()).isZero();
        assertThat(rig.read(other, 5)).isEqualTo(meanwhile == Meanwhile.REMOVED ? null : 1);
    }

    @Test
    void aWriterWhoSawTheColdRowStartsOverIfItHasBeenPromoted() {
        rig.loadCold(100);
        assertThat(rig.store.locate(rig.access, key(5))).isTrue();
        rig.read(other, 5);
        assertThat(rig.isHot(5)).isTrue();

        assertThat(rig.store.putIfUnchanged(rig.access.cold, rig.access.upper, key(5), Rig.row(1), 0, () -> {}))
                .isFalse();
        assertThat(rig.store.tryRemove(rig.access, key(5), 0, () -> {})).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void aScanLosesNoRowThatMovesBetweenTheTrees(boolean descending, boolean promote) {
        // One cold leaf spans many hot ones, so the scan holds a copy of it long before it needs the rest.
        for (int number = 0; number < 600; number++) {
            rig.put(other, number, number);
            if (number % 40 == 0) {
                rig.store.demote(other, key(number));
            }
        }
        RowCursor cursor = rig.store.scan(rig.access, null, null, descending);
        NavigableMap<Integer, Integer> seen = Rig.drain(cursor, 10, descending);
        for (int number = 0; number < 600; number++) {
            if (promote) {
                rig.read(other, number);
            } else {
                rig.store.demote(other, key(number));
            }
        }
        NavigableMap<Integer, Integer> rest = Rig.drain(cursor, Integer.MAX_VALUE, descending);

        assertThat(rest).hasSize(590);
        seen.putAll(rest);
        assertThat(seen)
                .hasSize(600)
                .allSatisfy((number, version) -> assertThat(version).isEqualTo(number));
    }

    @Test
    void aTombstoneIsNotDroppedBeforeItsColdRow() {
        int tombstone = -1;
        rig.loadCold(10_000);
        rig.put(other, 5, tombstone);
        assertThat(rig.isHot(5)).isTrue();
        for (int pass = 0; pass < 5; pass++) {
            IntStream.range(10, 330).forEach(leaf -> rig.store.locate(other, key(30 * leaf)));
        }

        List<Integer> seenDuringFault = new ArrayList<>();
        rig.pages.beforeRead(() -> {
            seenDuringFault.add(rig.isHot(5) ? rig.read(other, 5) : null);
            throw new DamageException("unreadable");
        });
        assertThatThrownBy(() -> rig.remove(rig.access, 5)).hasMessage("unreadable");
        assertThatThrownBy(() -> rig.store.demote(rig.access, key(5))).hasMessage("unreadable");
        assertThat(seenDuringFault).containsExactly(tombstone, tombstone);

        rig.pages.beforeRead(() -> {});
        assertThat(rig.read(other, 5)).isEqualTo(tombstone);
        rig.remove(rig.access, 5);
        assertThat(rig.read(other, 5)).isNull();
    }

    @Test
    void demotionWorksWhenHotPagesHoldEveryFrame() {
        int rows = 0;
        // Straight into the tree, as if demotion had fallen behind.
        while (rig.pool.resident(Residency.HOT) < FRAMES - 2) {
            ValueBuffer row = Rig.row(rows);
            row.bytes()[0] = (byte) RowStore.RESERVED_BIT;
            rig.store.hot.tree().put(other.upper, key(rows++), row.bytes(), row.length());
        }
        rig.pool.newAnchor(Swip.NONE);
        int lastFrame = rig.pool.takeFrame();
        assertThat(rig.pool.frames().count()).isEqualTo(FRAMES);
        assertThat(rig.pool.evictions()).isZero();

        rig.scheduler.settle();

        rig.pool.returnFrame(lastFrame);
        assertThat(rig.pool.evictions()).isPositive();
        assertThat(rig.tier.demotions()).isPositive();
        assertThat(rig.tier.isOverLimit()).isFalse();
        for (int number = 0; number < rows; number++) {
            assertThat(rig.read(other, number)).isEqualTo(number);
        }
    }
}
