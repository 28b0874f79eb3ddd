package io.thermocline.log;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.Checksums;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class DamageTest {
    private final Fixture fixture = new Fixture();

    @Test
    void damageBelowARecordedSyncIsAnErrorAndAboveItIsTheEnd() {
        RedoLog log = fixture.open();
        Fixture.commitEach(log, 0, 3, 2000);
        fixture.kill(log);
        Path file = fixture.files().getLast();

        fixture.disk.flipBit(file, 4096 + 2600);
        assertThatThrownBy(fixture::open)
                .isInstanceOf(DamageException.class)
                .hasMessageContaining(file + " is damaged at byte " + (4096 + 2560));
        assertThat(fixture.disk.openFiles()).isZero();
        fixture.disk.flipBit(file, 4096 + 2600);

        fixture.disk.flipBit(file, 4096 + 5200);
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(0, 2, 2000));
    }

    @Test
    void afterACleanCloseEveryFlippedBitIsFound() {
        try (RedoLog log = fixture.open()) {
            Fixture.commitEach(log, 0, 5, 200);
        }
        Path file = fixture.files().getFirst();
        for (int offset = 0; offset < 4096 + 3 * 512; offset += 7) {
            fixture.disk.flipBit(file, offset);
            assertThatThrownBy(fixture::open)
                    .isInstanceOf(DamageException.class)
                    .hasMessageContaining(file.toString());
            fixture.disk.flipBit(file, offset);
        }
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(0, 5, 200));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aMissingFileIsDamage(int index) {
        try (RedoLog log = fixture.open()) {
            Fixture.commitEach(log, 0, 50, 4000);
        }
        fixture.disk.delete(fixture.files().get(index));
        assertThatThrownBy(fixture::open).isInstanceOf(DamageException.class).hasMessageContaining("is missing");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, Sector.PAYLOAD_BYTES, 1_000_000})
    void aLogThatEndsBeforeTheCheckpointIsDamage(long beyond) {
        RedoLog log = fixture.open();
        Fixture.commitEach(log, 0, 1, 10);
        log.close();
        fixture.checkpointAt(new LogPoint(log.endPosition() + beyond, 2));
        assertThatThrownBy(fixture::open).isInstanceOf(DamageException.class).hasMessageContaining("was synced up to");
    }

    @Test
    void aGapInCommitNumbersIsDamage() {
        try (RedoLog log = fixture.open()) {
            Fixture.commitEach(log, 0, 1, 10);
            fixture.checkpointAt(new LogPoint(log.endPosition(), 7));
            Fixture.commitEach(log, 1, 2, 10);
        }
        assertThatThrownBy(fixture::open)
                .isInstanceOf(DamageException.class)
                .hasMessageContaining("commit 2 follows commit 7");
    }

    @Test
    void halfATransactionIsNeverReplayed() {
        try (RedoLog log = fixture.open()) {
            RedoBuffer redo = new RedoBuffer();
            redo.delete(1, new byte[1]);
            Fixture.append(log, redo, 5, false);
            fixture.checkpointAt(log.end());
            Fixture.append(log, redo, 5, true);
        }
        assertThatThrownBy(fixture::open)
                .isInstanceOf(DamageException.class)
                .hasMessageContaining("transaction 5 began");
    }

    @Test
    void theLogOfAnotherDatabaseOrTimelineIsRefused() {
        fixture.recover();
        assertThatThrownBy(() -> fixture.open(new UUID(9, 9), 1))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("belongs to database " + Fixture.DATABASE);
        assertThatThrownBy(() -> fixture.open(Fixture.DATABASE, 2))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("belongs to timeline 1");
    }

    @Test
    void aNewerFormatIsRefused() {
        fixture.recover();
        try (DiskFile file = fixture.disk.open(fixture.files().getFirst());
                Arena arena = Arena.ofShared()) {
            MemorySegment block = arena.allocate(4096, 4096);
            file.read(0, block);
            block.set(JAVA_INT, 12, 2);
            block.set(JAVA_INT, 0, Checksums.of(block, 4, 4092));
            file.write(0, block);
        }
        assertThatThrownBy(fixture::open).isInstanceOf(RefusedException.class).hasMessageContaining("log format 2");
    }
}
