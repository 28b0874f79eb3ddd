package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class SpaceTest {
    private final Fixture fixture = new Fixture();

    @Test
    void truncationStopsAtTheLowestHolder() {
        try (RedoLog log = fixture.open()) {
            Holder slow = log.hold("slow", 0);
            Fixture.commitEach(log, 0, 40, 4000);
            long middle = log.endPosition();
            Fixture.commitEach(log, 40, 80, 4000);
            fixture.checkpointAt(log.end());
            log.hold("checkpoint", log.endPosition());
            Fixture.commitEach(log, 80, 120, 4000);
            List<Path> all = fixture.files();

            log.truncate();
            assertThat(fixture.files()).isEqualTo(all);
            slow.advance(middle);
            log.truncate();
            assertThat(fixture.files()).isEqualTo(all.subList(2, all.size()));
            assertThatThrownBy(() -> slow.advance(0)).hasMessageContaining("\"slow\"");
            slow.close();
            log.truncate();
            assertThat(fixture.files()).isEqualTo(all.subList(5, all.size()));
            assertThat(log.counters().fileBytes()).isEqualTo(fixture.disk.bytesUnder(Fixture.DIRECTORY));
        }
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(80, 120, 4000));
    }

    @Test
    void recycledFilesDoNotGrowAndTheirOldRecordsAreDead() {
        RedoLog log = fixture.open();
        Fixture.commitEach(log, 0, 60, 4000);
        fixture.checkpointAt(log.end());
        log.truncate();
        Fixture.commitEach(log, 60, 70, 4000);
        long bytes = log.counters().fileBytes();
        Fixture.commitEach(log, 70, 100, 4000);
        assertThat(log.counters().fileBytes()).isEqualTo(bytes);
        fixture.losePower(log, 1);
        assertThat(fixture.recover()).isEqualTo(Fixture.rows(60, 100, 4000));
    }

    @Test
    void aSmallDatabaseTakesThreeBlocksHoweverOftenItIsOpened() {
        try (RedoLog log = fixture.open()) {
            Fixture.commitEach(log, 0, 5, 100);
        }
        fixture.recover();
        fixture.recover();
        assertThat(fixture.disk.bytesUnder(Fixture.DIRECTORY)).isEqualTo(3 * 4096);
    }

    @Test
    void fewOfManySmallSyncsGrowTheFile() {
        fixture.fileBytes = 16 * Sizes.MIB;
        try (RedoLog log = fixture.open()) {
            Set<Long> sizes = new HashSet<>();
            for (int row = 0; row < 1000; row++) {
                Fixture.commitEach(log, row, row + 1, 1000);
                sizes.add(log.counters().fileBytes());
            }
            assertThat(sizes).hasSizeLessThan(30);
        }
    }

    @Test
    void bulkWritingWritesEachByteOnce() {
        fixture.fileBytes = Sizes.MIB;
        try (RedoLog log = fixture.open()) {
            Fixture.commitEach(log, 0, 20, 10);
            IntStream.range(0, 2000).forEach(row -> Fixture.commit(log, row, 2000));
            log.awaitConfirmed(log.endPosition());
            assertThat(log.counters().bytesWritten()).isLessThan(log.endPosition() * 115 / 100);
        }
    }
}
