package io.thermocline.sql.table;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Layout;
import io.thermocline.transaction.View;
import java.util.List;
import java.util.function.Predicate;

/** The partitions that a table has retired, and that older snapshots read in place of those born since. */
final class History {
    /** {@code bounds} has just this partition. */
    private record Retired(Partition partition, long retiredBy, PartitionMap bounds) {}

    private final StoredTable table;
    private final List<Retired> retired;

    History(StoredTable table) {
        this.table = table;
        this.retired =
                table.definition().layout().retired().stream().map(this::open).toList();
    }

    private Retired open(Layout.Retired each) {
        return new Retired(
                new Partition(table, each.partition(), -1),
                each.retiredBy(),
                new PartitionMap(table, List.of(each.partition())));
    }

    /**
     * Turns the partitions that have some keys now into those that had them for the view.
     *
     * @param hasKeys whether any partition of a map may have those keys
     */
    void rewind(List<Partition> partitions, View view, Predicate<PartitionMap> hasKeys) {
        boolean replaced = partitions.removeIf(partition -> partition.isNewerThan(view));
        if (replaced) {
            view.noteBlindSpot();
        }
        // Whatever an old default partition had is now in a newer one, unless the table has none to take it.
        boolean needsDefault = replaced || table.partitions.fallback == null;
        for (Retired each : retired) {
            if (view.predates(each.retiredBy)
                    && !each.partition.isNewerThan(view)
                    && (needsDefault || each.bounds.fallback == null)
                    && hasKeys.test(each.bounds)) {
                partitions.add(requireKept(each.partition));
            }
        }
    }

    /** No snapshot holds off the drop of a tablespace. */
    private Partition requireKept(Partition partition) {
        if (table.tables.transactions().stores().find(partition.definition.store()) == null) {
            throw new SqlException(
                            SqlState.SNAPSHOT_TOO_OLD,
                            "snapshot too old: " + partition
                                    + " was replaced after this transaction began, and its old rows are gone")
                    .withHint("Run the transaction again.");
        }
        return partition;
    }
}
