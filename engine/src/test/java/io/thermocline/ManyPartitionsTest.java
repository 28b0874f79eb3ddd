package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Counts what ten thousand partitions cost, in I/O, files and frames. */
class ManyPartitionsTest {
    private static final int PARTITIONS = 10_000;

    private final Machine machine = new Machine();

    private static Table create(Database database, int partitions) {
        Partition[] parts = IntStream.range(0, partitions)
                .mapToObj(index -> Partition.lessThan("p" + index, Keys.of(index + 1)))
                .toArray(Partition[]::new);
        Table table = database.createTable("t", Partitioning.byRange(parts));
        try (Transaction transaction = database.begin()) {
            IntStream.range(0, partitions).forEach(key -> transaction.put(table, Keys.of(key), Rows.value(key, 20)));
            transaction.commit();
        }
        return table;
    }

    @Test
    void anOpeningReadsNoneOfThemAndTheirHotPagesMakeWay() {
        machine.frames = 1000;
        try (Database database = machine.open()) {
            create(database, PARTITIONS);
            machine.scheduler.settle();
            assertThat(database.statistics().hotBytes()).isLessThan(machine.frames * 4096L);
        }

        try (Database database = machine.open()) {
            // The table's definition, at under 40 bytes a partition.
            assertThat(database.statistics().diskReads()).isLessThan(PARTITIONS * 40 / 4000 + 50);
            assertThat(machine.disk.openFiles()).isLessThan(20);
            long written = database.statistics().diskBytesWritten();
            database.checkpoint();
            assertThat(database.statistics().diskBytesWritten() - written).isLessThan(PARTITIONS * 45L);
            assertThat(Rows.all(database, database.table("t"))).hasSize(PARTITIONS);
        }
    }
}
