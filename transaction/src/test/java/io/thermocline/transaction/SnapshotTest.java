package io.thermocline.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.ValueBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SnapshotTest {
    @Property(tries = 200, seed = "1")
    void aSnapshotSeesExactlyTheTransactionsThatHadFinished(@ForAll long seed) {
        List<Long> order = LongStream.rangeClosed(1, 40).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(order, new Random(seed));
        List<Snapshot> history = new ArrayList<>(List.of(Snapshot.quiet(0, 1)));
        order.forEach(id -> history.add(history.getLast().afterFinish(id, 0)));

        for (int finished = 0; finished <= order.size(); finished++) {
            assertThat(order.stream().filter(history.get(finished)::sees))
                    .containsExactlyElementsOf(order.subList(0, finished));
        }
    }

    @Property(tries = 200, seed = "2")
    void aRowKeepsItsValueWhenItIsLockedAndWhenItsHeaderGoes(@ForAll byte[] value, @ForAll @IntRange(min = 1) int id) {
        long writer = (long) id << 16;
        ValueBuffer row = new ValueBuffer();
        RowVersion.setInline(row, writer, value);
        RowVersion.setUndoPointer(row, -1);
        assertThat(RowVersion.writer(row)).isEqualTo(writer);

        ValueBuffer locked = new ValueBuffer();
        RowVersion.setLocked(locked, writer + 1, row);
        assertThat(RowVersion.isLockOnly(locked)).isTrue();
        locked.drop(RowVersion.removeHeader(locked.bytes()));

        assertThat(RowVersion.writer(locked)).isEqualTo(RowVersion.NO_WRITER);
        assertThat(RowVersion.isLockOnly(locked)).isFalse();
        assertThat(RowVersion.inlineValue(locked)).isEqualTo(value);
    }
}
