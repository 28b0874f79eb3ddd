package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

final class RedoBufferTest {
    private final RedoBuffer redo = new RedoBuffer();

    @Test
    void aBufferIsEmptyOnlyIfTheLogKnowsNothingOfIt() {
        redo.delete(1, new byte[1]);
        assertThat(redo.isEmpty()).isFalse();
        redo.rollbackTo(0);
        assertThat(redo.isEmpty()).isTrue();

        Fixture fixture = new Fixture();
        try (RedoLog log = fixture.open()) {
            long start = Fixture.commit(log, 1, 10);
            redo.delete(1, new byte[1]);
            Fixture.append(log, redo, 99, false);
            redo.rollbackTo(0);
            assertThat(redo.isEmpty()).isFalse();
            assertThat(redo.firstChunkPosition()).isEqualTo(start);
            redo.reset();
            assertThat(redo.isEmpty()).isTrue();
            assertThat(redo.firstChunkPosition()).isEqualTo(-1);
        }
        try (RedoLog log = fixture.open()) {
            assertThat(log.highestTransactionId()).as("a loser's id").isEqualTo(99);
        }
    }

    @Test
    void limitsAreEnforcedBeforeAnythingChanges() {
        assertThatThrownBy(() -> redo.delete(1, new byte[1001])).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> redo.put(1, new byte[1], new byte[4097])).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> redo.rollbackTo(1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(redo.isEmpty()).isTrue();

        for (int i = 0; i < 15; i++) {
            assertThat(redo.isFull()).isEqualTo(i >= 8);
            redo.put(1, new byte[1], new byte[4096]);
        }
        assertThatThrownBy(() -> redo.put(1, new byte[1], new byte[4096])).isInstanceOf(IllegalStateException.class);
    }
}
